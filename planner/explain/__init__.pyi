from .other_weeks import booked_arrivals, booked_teu
from .resources import bottleneck, resource_losses
from .why import why_lines

__all__ = ["booked_arrivals", "booked_teu", "bottleneck", "resource_losses", "why_lines"]
