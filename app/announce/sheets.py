"""An announcement as a table."""

from app.announce.tables import Table, table_csv, table_xlsx
from app.core.formats.announcement import Announcement
from app.core.formats.bulletin import Bulletin, Notice, PublishedWindow

# CSV heading -> Excel heading and column width.
COLUMNS = {
    "vessel": ("Vessel", 28),
    "voyage": ("Voyage", 12),
    "service": ("Service", 14),
    "receiving_opens": ("Receiving opens", 24),
    "cut_off": ("Cut-off", 24),
    "zone": ("Zone", 12),
    "timezone": ("Time zone", 22),
}
STATUS = {"status": ("Status", 12)}
CHANGE = {
    "change": ("Change", 12),
    "previous_receiving_opens": ("Opened before", 24),
    "previous_cut_off": ("Cut-off before", 24),
    "previous_zone": ("Zone before", 12),
}
ZONES = {"zones": ("All zones", 22)}
ZONES_BEFORE = {"previous_zones": ("All zones before", 22)}
ETA = {"eta": ("ETA", 24), "first_eta": ("ETA at first", 24)}


def write_csv(announcement: Announcement) -> bytes:
    return table_csv(_table(announcement))


def write_xlsx(announcement: Announcement) -> bytes:
    return table_xlsx(_table(announcement))


def _table(announcement: Announcement) -> Table:
    """Programs may count columns, so those that few terminals use come last, and only if used."""
    records, is_split, is_notice = [], False, isinstance(announcement, Notice)
    for window in announcement.windows:
        record = dict(window, timezone=announcement.timezone, zones=window.all_zones)
        is_split |= bool(window.zones)
        if is_notice and isinstance(window, PublishedWindow) and (before := window.previous):
            record |= {f"previous_{name}": value for name, value in before}
            record["previous_zones"] = before.all_zones
            is_split |= bool(before.zones)
        records.append(record)
    wanted = (
        (STATUS, isinstance(announcement, Bulletin)),
        (CHANGE, is_notice),
        (ZONES, is_split),
        (ZONES_BEFORE, is_split and is_notice),
        (ETA, any(record.get("eta") for record in records)),
    )
    columns = COLUMNS | {
        name: look for more, is_so in wanted if is_so for name, look in more.items()
    }
    heading = (announcement.terminal, announcement.timezone, announcement.issued)
    return Table("Receiving windows", *heading, columns, records)
