from .shifting import moved_by_weeks

__all__ = ["moved_by_weeks"]
