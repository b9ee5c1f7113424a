"""An announcement as an iCalendar file: one event for each window."""

from datetime import UTC, datetime, timedelta

from icalendar import Calendar, Event, Timezone, TimezoneStandard, vDuration

from app.announce.text import clock_time, one_line
from app.core.formats.announcement import Announcement, Window
from app.core.formats.bulletin import Bulletin, PublishedWindow

REFRESH = timedelta(hours=1)


def write_ics(announcement: Announcement) -> bytes:
    calendar = Calendar()
    calendar.add("prodid", "-//Quaygate//Receiving windows//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", f"{one_line(announcement.terminal)}: receiving windows")
    calendar.add("x-wr-timezone", announcement.timezone)
    if isinstance(announcement, Bulletin):
        calendar.add("refresh-interval", vDuration(REFRESH), parameters={"VALUE": "DURATION"})
        calendar.add("x-published-ttl", vDuration(REFRESH))
    for window in announcement.windows:
        calendar.add_component(_event(window, announcement))
    if not announcement.windows:
        calendar.add_component(_utc())
    return bytes(calendar.to_ical())


def _utc() -> Timezone:
    """RFC 5545 asks for at least one component, and this one shows nothing in a calendar."""
    rule = TimezoneStandard()
    rule.add("dtstart", datetime(1970, 1, 1))
    rule.add("tzoffsetfrom", timedelta())
    rule.add("tzoffsetto", timedelta())
    zone = Timezone()
    zone.add("tzid", "UTC")
    zone.add_component(rule)
    return zone


def _event(window: Window, announcement: Announcement) -> Event:
    event = Event()
    event.add("uid", str(window.uid))
    title, stamp, changes = "Receiving", announcement.issued, 0
    if isinstance(window, PublishedWindow):
        # Some calendars draw a cancelled event like any other.
        title, stamp = "CANCELLED" if window.cancelled else title, window.updated
        changes = window.sequence
        event.add("status", window.status.upper())
        event.add("last-modified", stamp.astimezone(UTC))
    event.add("sequence", announcement.sequence_base + changes)
    event.add("dtstamp", stamp.astimezone(UTC))
    # In UTC, because a local time cannot say which of two repeated hours it means.
    event.add("dtstart", window.receiving_opens.astimezone(UTC))
    event.add("dtend", window.cut_off.astimezone(UTC))
    event.add("summary", one_line(f"{title}: {window.vessel} {window.voyage}"))
    where = f"zone{'s' * bool(window.zones)} {', '.join(window.all_zones)}"
    event.add("location", one_line(f"{announcement.terminal}, {where}"))
    event.add("description", _description(window, announcement.timezone))
    # A window lasts for days, and must not mark its reader as busy.
    event.add("transp", "TRANSPARENT")
    return event


def _description(window: Window, timezone: str) -> str:
    facts = {
        "Vessel": window.vessel,
        "Voyage": window.voyage,
        "Service": window.service,
        "Receiving opens": clock_time(window.receiving_opens, timezone),
        "Cut-off": clock_time(window.cut_off, timezone),
        "Zones" if window.zones else "Zone": ", ".join(window.all_zones),
        "Time zone": timezone,
    }
    return "\n".join(f"{name}: {one_line(fact)}" for name, fact in facts.items() if fact)
