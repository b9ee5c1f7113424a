"""What makes two moments a window at all, whatever the terminal's rules."""

from planner.model.limits import MAX_HOURS


def window_fault(opens: float, closes: float) -> str | None:
    """In hours from a plan's start. The words follow a call's name."""
    if opens % 1 or closes % 1:
        return "a window opens and closes on whole hours."
    if closes < opens:
        return "its window closes before it opens."
    if closes - opens > 2 * MAX_HOURS:
        return f"its window lasts {(closes - opens) // 24:,.0f} days: a typo?"
    return None
