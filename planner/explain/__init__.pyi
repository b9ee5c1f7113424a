from .delays import ship_delays
from .driver import TruckWaits, truck_waits
from .gave_way import what_gave_way
from .other_weeks import booked_arrivals, booked_teu
from .quay_use import Waters, booked_hull
from .quotas import CallQuotas, hourly_quotas
from .resources import bottleneck, resource_losses
from .sharing import SharedZone, shared_zones
from .why import why_lines
from .wording import listing

__all__ = [
    "CallQuotas",
    "SharedZone",
    "TruckWaits",
    "Waters",
    "booked_arrivals",
    "booked_hull",
    "booked_teu",
    "bottleneck",
    "hourly_quotas",
    "listing",
    "resource_losses",
    "shared_zones",
    "ship_delays",
    "truck_waits",
    "what_gave_way",
    "why_lines",
]
