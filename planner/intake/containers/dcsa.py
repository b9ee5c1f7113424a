"""DCSA Operational Vessel Schedules 3.0 and Commercial Schedules 1.0: a record for each call."""

from collections.abc import Iterator
from typing import Any

Record = dict[str, Any]

# What happened, then the latest forecast, then the long-term plan.
CLASSIFIERS = ("ACT", "EST", "PLN", "REQ")
# A ship has arrived at the pilot station: what follows is the wait that we plan.
PILOT_FIRST, BERTH_FIRST, BERTH_ONLY = (
    ("PBPL", None, "ANCH", "BRTH"),
    ("BRTH", None, "PBPL"),
    ("BRTH",),
)
NO_VOYAGE = "9999R"


def is_dcsa(value: Any) -> bool:
    return any("vesselSchedules" in service for service in _records(value))


def transport_calls(services: Any) -> Iterator[Record]:
    for service in _records(services):
        for schedule in _records(service.get("vesselSchedules")):
            # A port schedule lists one place's ships, and each entry is itself a call.
            calls = [schedule] if "timestamps" in schedule else schedule.get("transportCalls")
            for call in _records(calls):
                yield _record(service, schedule, call)


def _record(service: Record, schedule: Record, call: Record) -> Record:
    ship = schedule | _first(schedule.get("vessel"))
    partner = _first(call.get("servicePartners"))
    place = _first(call.get("location") or service.get("location"))
    codes = (place.get("UNLocationCode"), place.get("facilitySMDGCode"))
    names = ("vesselName", "name", "vesselIMONumber", "MMSINumber", "vesselCallSign", "callSign")
    voyages = _take(partner | call, "carrierImportVoyageNumber", "carrierExportVoyageNumber")
    record = {
        "vesselName": next(filter(None, map(ship.get, names)), None),
        **_take(ship, "vesselIMONumber"),
        "vesselOperatorSMDGLinerCode": ship.get("vesselOperatorSMDGLinerCode")
        or ship.get("operatorCarrierCode"),
        **_take(partner | service, "carrierServiceCode"),
        **_take(call, "transportCallReference"),
        **{name: None if number == NO_VOYAGE else number for name, number in voyages.items()},
        "Terminal": " ".join(str(code) for code in codes if code) or place.get("locationName"),
        **_take(place, "UNLocationCode", "facilitySMDGCode"),
        # Even an empty list of codes overrules the older single code.
        "statusCode": call["statusCodes"]
        if call.get("statusCodes") is not None
        else call.get("statusCode"),
        "ETA": _time(call, "ARRI", PILOT_FIRST),
        "ETD": _time(call, "DEPA", BERTH_FIRST),
    }
    cut_offs = _records(call.get("cutOffTimes"))
    window = {str(each.get("cutOffDateTimeCode")): each.get("cutOffDateTime") for each in cut_offs}
    own_plan = {
        "ETB": _time(call, "ARRI", BERTH_ONLY),
        "Receiving opens": window.get("EFC"),
        "Cut-off": window.get("FCO"),
    }
    return record | {name: value for name, value in own_plan.items() if value}


def _records(value: Any) -> list[Record]:
    values = value if isinstance(value, list) else [value]
    return [each for each in values if isinstance(each, dict)]


def _first(value: Any) -> Record:
    return next(iter(_records(value)), {})


def _take(record: Record, *keys: str) -> Record:
    return {key: record.get(key) for key in keys}


def _time(call: Record, event: str, places: tuple[str | None, ...]) -> Any:
    """The surest time, at the first of these places that has one so sure. Of equals, the last."""
    stamps = [
        stamp
        for stamp in reversed(_records(call.get("timestamps")))
        if stamp.get("eventTypeCode") == event and stamp.get("eventDateTime")
        if stamp.get("eventClassifierCode") in CLASSIFIERS
        if stamp.get("facilityTypeCode") in places or None in places
    ]

    def rank(stamp: Record) -> tuple[int, int]:
        place = stamp.get("facilityTypeCode")
        order = places.index(place) if place in places else len(places)
        return CLASSIFIERS.index(stamp["eventClassifierCode"]), order

    return min(stamps, key=rank)["eventDateTime"] if stamps else None
