"""How far ahead and back the gate looks."""

from core.terms import Terms

# A truck that is overdue by more than this is not counted on at all.
LONGEST_OVERDUE_MIN = 60


def look_ahead_min(wait_left_min: int) -> int:
    """Reaches past the longest wait, since later trucks are rivals for those that come sooner."""
    return wait_left_min * 3 // 2 + 3


def counted_listed_minutes(now_min: int, wait_left_min: int, terms: Terms) -> range:
    """Returns the listed times of the trucks that matter to those who can wait this long."""
    first_min = now_min - terms.arrives_late_min - LONGEST_OVERDUE_MIN
    last_min = now_min + terms.arrives_early_min + look_ahead_min(wait_left_min)
    return range(first_min, last_min + 1)
