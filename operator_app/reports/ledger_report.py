"""Scores, bookings and settlements as tables and as JSON."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from itertools import groupby

from core.bookings import Audit, Booking
from core.models import MODELS
from core.money import money, points
from core.netting import Settlement, Transfer
from core.plans import Departure
from core.roster import KnownTruck
from core.times import local_time
from core.wording import first_few
from operator_app.reports.leg_report import cut_text, destinations_text
from operator_app.reports.plan_json import Json, departure_json
from operator_app.reports.plan_report import counted, platoon_name
from operator_app.reports.table import Heading, Table

NAMED_CLOSINGS = 12
NAMED_FOLLOWERS = 4
CALLED_TEXT = "called at the gate"


def scores_table(trucks: Sequence[KnownTruck]) -> Table:
    headings = [
        Heading("Truck", key="truck"),
        Heading("Company", key="company"),
        Heading("Score", "points"),
    ]
    return Table(
        "Scores", headings, [(each.name, each.company, points(each.score)) for each in trucks]
    )


def scores_json(trucks: Sequence[KnownTruck]) -> Json:
    return {
        "scores": [
            {"truck": each.name, "company": each.company, "score": str(points(each.score))}
            for each in trucks
        ]
    }


def bookings_text(booking_ids: Iterable[int]) -> str:
    """Returns the ids with runs shortened, such as "bookings 3 to 7, 9"."""
    ids = sorted(booking_ids)
    runs = []
    # Within a run of consecutive ids, an id minus its index stays the same.
    for _, pairs in groupby(enumerate(ids), key=lambda pair: pair[1] - pair[0]):
        run = [str(booking_id) for _, booking_id in pairs]
        runs += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else run
    noun = "bookings" if len(ids) > 1 else "booking"
    return f"{noun} {', '.join(runs)}"


def making_text(booking: Booking) -> str:
    """Says that the booking was corrected or made by hand. Returns "" if it left as planned."""
    if booking.replaces is not None:
        return f"corrected, replaces booking {booking.replaces}"
    return "made by hand" if booking.departure.made == "by hand" else ""


def lone_wait_text(departure: Departure) -> str:
    """Says what a truck lost that the gate called alone after a wait. Otherwise returns ""."""
    seat = departure.seats[0]
    wait_min = departure.wait_min(seat)
    if departure.is_platoon or not departure.called or not wait_min:
        return ""
    cost = f"a loss of {money(seat.wait_cost)}" if seat.wait_cost else "at no cost"
    return f"waited {wait_min} min in vain, {cost}"


def undone_text(booking: Booking) -> str:
    """Returns "replaced" or "reversed", or "" for a booking that stands."""
    if booking.reversal is None:
        return ""
    return "replaced" if booking.reversal.replaced_by else "reversed"


def booking_status(booking: Booking) -> str:
    """Corrections and reversals come first, since a narrow column cuts the text at its end."""
    departure = booking.departure
    parts = [making_text(booking)]
    if booking.counts_late:
        parts.append(f"correction, counts on {booking.counts_on}")
    if reversal := booking.reversal:
        counts_late = reversal.counts_on != booking.day
        later = f" as a correction on {reversal.counts_on}" if counts_late else ""
        if reversal.replaced_by:
            parts.append(f"replaced by {bookings_text(reversal.replaced_by)}")
        parts.append(f"reversed{later}: {reversal.reason}")
    if departure.called:
        parts += [CALLED_TEXT, lone_wait_text(departure)]
    if departure.is_platoon:
        parts += [f"{trip.truck} {cut_text(trip)}" for trip in departure.trips if trip.route.is_cut]
    return "; ".join(filter(None, parts))


def reversed_text(counts_on: Mapping[int, date]) -> str:
    """Returns the message after reversing. `counts_on` has each reversal's day, by booking id."""
    days = " and ".join(map(str, sorted(set(counts_on.values()))))
    rest = (
        "are reversed. The reversals count"
        if len(counts_on) > 1
        else "is reversed. The reversal counts"
    )
    return f"{bookings_text(counts_on).capitalize()} {rest} on {days}."


def corrected_text(replacements: Sequence[Booking]) -> str:
    first, new = replacements[0], bookings_text(each.id for each in replacements)
    return f"Booking {first.replaces} is replaced by {new}. The change counts on {first.counts_on}."


def merged_text(company: str, into: str) -> str:
    return f"{company} is merged into {into}. Closed periods stay as they were."


def bookings_table(bookings: Sequence[Booking]) -> Table:
    """A booking that no longer stands says so beside its number, if there is any such."""
    headings = [
        Heading("Booking", "count"),
        Heading("Undone", key="undone"),
        Heading("Left", "time"),
        Heading("Platoon", key="platoon"),
        Heading("Destination", key="destination"),
        Heading("Model"),
        Heading("Leader"),
        Heading("Followers"),
        Heading("Paid", "money"),
        Heading("Status", key="status"),
    ]
    rows = []
    for booking in bookings:
        departure = booking.departure
        leader, *followers = (seat.trip.truck for seat in departure.seats)
        if len(followers) > NAMED_FOLLOWERS:
            followers[NAMED_FOLLOWERS - 1 :] = [f"{len(followers) - NAMED_FOLLOWERS + 1} more"]
        rows.append(
            (
                booking.id,
                undone_text(booking).upper(),
                local_time(departure.time_min, booking.plan.terms.timezone),
                platoon_name(departure),
                destinations_text(departure),
                MODELS[departure.model].title,
                leader,
                ", ".join(followers) or "none",
                money(sum(seat.payment for seat in departure.seats if seat.payment > 0)),
                booking_status(booking),
            )
        )
    table = Table("Bookings", headings, rows)
    if any(booking.reversal for booking in bookings):
        return table
    return table.without_keys(["undone"])


def history_json(bookings: Sequence[Booking]) -> Json:
    return {"bookings": [_booking_json(each) for each in bookings]}


def _booking_json(booking: Booking) -> Json:
    terms, reversal = booking.plan.terms, booking.reversal
    content = departure_json(booking.departure, terms.timezone)
    for truck, trip in zip(content["trucks"], booking.departure.trips, strict=True):
        truck["score"] = str(points(trip.score))
    route = booking.departure.route
    return {
        "id": booking.id,
        "model": booking.departure.model,
        "reversed": reversal is not None,
        **content,
        "currency": terms.currency,
        "seed": booking.plan.seed,
        "standard_leader_saving": str(money(route.leader_saving)),
        "standard_follower_saving": str(money(route.follower_saving)),
        "counts_on": booking.counts_on.isoformat(),
        "correction": booking.counts_late,
        "made": booking.departure.made,
        "replaces": booking.replaces,
        "booked_at": booking.recorded_at,
        "booked_by": booking.recorded_by,
        "reversal": _reversal_json(booking),
    }


def _reversal_json(booking: Booking) -> Json | None:
    reversal = booking.reversal
    if reversal is None:
        return None
    return {
        "reason": reversal.reason,
        "counts_on": reversal.counts_on.isoformat(),
        "correction": reversal.counts_on != booking.day,
        "reversed_at": reversal.recorded_at,
        "reversed_by": reversal.recorded_by,
        "replaced_by": list(reversal.replaced_by),
    }


def balances_table(settlement: Settlement) -> Table:
    """Through the terminal, it also shows what is brought forward and what is carried."""
    headings = [
        Heading("Company", key="company"),
        Heading(f"Balance {settlement.currency}", "payment"),
    ]
    if settlement.through is None:
        balances = [(name, money(each)) for name, each in settlement.balances.items()]
        return Table("Balances", headings, balances)
    headings += [Heading("Brought forward", "payment"), Heading("Carried", "payment")]
    rows = [
        (name, money(account.balance), money(account.brought_forward), money(account.carried))
        for name, account in settlement.through.accounts.items()
    ]
    return Table("Balances", headings, rows)


def transfers_table(transfers: Sequence[Transfer], currency: str) -> Table:
    headings = [
        Heading("From", key="from"),
        Heading("To", key="to"),
        Heading(f"Amount {currency}", "money"),
    ]
    rows = [(each.payer, each.payee, money(each.amount)) for each in transfers]
    return Table("Transfers", headings, rows)


def period_text(settlement: Settlement) -> str:
    if settlement.billed_in:
        closings = first_few([str(period) for period in settlement.billed_in], NAMED_CLOSINGS)
        return (
            f"{settlement.period} is closed, but not as one period, so it has no transfers or "
            f"statements of its own. Its days are billed in {closings}."
        )
    state = (
        "closed, so its figures are final"
        if settlement.closed
        else "open, so its figures may still change"
    )
    return f"{settlement.period} is {state}."


def settlement_json(settlement: Settlement) -> Json:
    accounts = settlement.through.accounts if settlement.through else {}
    return {
        "from": settlement.period.first.isoformat(),
        "to": settlement.period.last.isoformat(),
        "closed": settlement.closed,
        "currency": settlement.currency,
        "balances": [
            {"company": name, "payment": str(money(each))}
            for name, each in settlement.balances.items()
        ],
        "transfers": [
            {"from": each.payer, "to": each.payee, "amount": str(money(each.amount))}
            for each in settlement.transfers
        ],
        "seal": settlement.seal,
        "billed_in": [
            {"from": str(each.first), "to": str(each.last)} for each in settlement.billed_in
        ],
        "accounts": [
            {
                "company": name,
                "brought_forward": str(money(account.brought_forward)),
                "balance": str(money(account.balance)),
                "to_pay": str(money(account.to_pay)),
                "carried": str(money(account.carried)),
            }
            for name, account in accounts.items()
        ],
    }


def audit_text(audit: Audit) -> str:
    if audit.problems:
        return "\n".join(["The ledger fails the audit.", *audit.problems])
    return (
        f"The ledger is sound: {counted(audit.entries, 'entry', 'entries')} checked.\nSeal: "
        f"{audit.seal}"
    )
