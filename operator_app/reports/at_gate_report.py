"""What the Plan view says of a truck that is at the gate."""

from core.gate.state import CheckIn
from core.standing import Standing
from core.times import clock_text
from operator_app.reports.driver_report import Answer


def gate_answer(standing: Standing, check_in: CheckIn, *, has_slip: bool) -> Answer:
    """Returns the hatch's answer to a driver who has checked in: the call, or the longest wait."""

    def clock(minute: int) -> str:
        return clock_text(minute, standing.terms.timezone, standing.day.date)

    since = f"Checked in at the gate at {clock(check_in.minute)}."
    if has_slip:
        since += " The slip from the plan no longer holds."
    call = standing.gate.call_of(check_in.row.truck)
    if call is None:
        return Answer(
            "At the gate", f"Wait, until {clock(check_in.until_min)} at the latest", since
        )
    departure = call.departure
    called = f"Called {clock(departure.time_min)}"
    if not departure.is_platoon:
        return Answer(f"{called} · alone", "In no platoon", since)
    index = [trip.id for trip in departure.trips].index(check_in.id)
    order = f"behind {departure.trips[index - 1].truck}" if index else "in the lead"
    position = f"Place {index + 1} of {len(departure.seats)}, {order}"
    if call.lane:
        position += f", lane {call.lane}"
    return Answer(f"{called} · P{departure.number}", position, since)
