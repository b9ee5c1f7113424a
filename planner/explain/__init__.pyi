from .other_weeks import booked_arrivals, booked_teu
from .quay_use import Waters, booked_hull
from .resources import bottleneck, resource_losses
from .why import why_lines

__all__ = [
    "Waters",
    "booked_arrivals",
    "booked_hull",
    "booked_teu",
    "bottleneck",
    "resource_losses",
    "why_lines",
]
