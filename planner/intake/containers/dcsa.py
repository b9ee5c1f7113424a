"""DCSA Operational Vessel Schedules 3.0, flattened to one record for each transport call."""

from collections.abc import Iterator
from typing import Any

Record = dict[str, Any]

# The latest forecast first, then the long-term plan.
EXPECTED = ("EST", "PLN", "REQ")


def is_dcsa(value: Any) -> bool:
    return any("vesselSchedules" in service for service in _records(value))


def transport_calls(services: Any) -> Iterator[Record]:
    for service in _records(services):
        for vessel in _records(service.get("vesselSchedules")):
            for call in _records(vessel.get("transportCalls")):
                place = next(iter(_records(call.get("location"))), {})
                codes = (place.get("UNLocationCode"), place.get("facilitySMDGCode"))
                site = " ".join(str(code) for code in codes if code) or place.get("locationName")
                yield {
                    "vesselName": vessel.get("vesselName") or vessel.get("vesselIMONumber"),
                    **_take(vessel, "vesselIMONumber", "vesselOperatorSMDGLinerCode"),
                    **_take(service, "carrierServiceCode"),
                    **_take(call, "transportCallReference"),
                    **_take(call, "carrierImportVoyageNumber", "carrierExportVoyageNumber"),
                    "Terminal": site,
                    **_take(place, "UNLocationCode", "facilitySMDGCode"),
                    "statusCode": call.get("statusCodes") or call.get("statusCode"),
                    "ETA": _time(call, "ARRI", EXPECTED),
                    "ATA": _time(call, "ARRI", ("ACT",)),
                    "ETD": _time(call, "DEPA", (*EXPECTED, "ACT")),
                }


def _records(value: Any) -> list[Record]:
    values = value if isinstance(value, list) else [value]
    return [each for each in values if isinstance(each, dict)]


def _take(record: Record, *keys: str) -> Record:
    return {key: record.get(key) for key in keys}


def _time(call: Record, event: str, classifiers: tuple[str, ...]) -> Any:
    for classifier in classifiers:
        for stamp in reversed(_records(call.get("timestamps"))):
            if (stamp.get("eventTypeCode"), stamp.get("eventClassifierCode")) == (
                event,
                classifier,
            ):
                return stamp.get("eventDateTime")
    return None
