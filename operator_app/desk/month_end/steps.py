"""The steps of the month's end, and the state of each in one line."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from operator_app.desk.month_end.state import MonthEnd
from operator_app.reports.plan_report import counted

# A step that is `idle` has nothing to do: it waits for the closing, or does not apply.
Status = Literal["done", "to do", "fault", "idle"]


class State(NamedTuple):
    status: Status
    text: str


def _bookings(month: MonthEnd) -> State:
    undone = []
    if days := month.readiness.unbooked_days:
        undone.append(f"trucks on {counted(len(days), 'day')}")
    if calls := sum(month.readiness.unbooked_calls.values()):
        undone.append(f"{counted(calls, 'call')} at the gate")
    if undone:
        return State("to do", f"Not booked: {', '.join(undone)}")
    return State("done", "Nothing is left to book")


def _duplicates(month: MonthEnd) -> State:
    if month.duplicates:
        return State("to do", f"{counted(len(month.duplicates), 'pair')} of names that look alike")
    return State("done", "No names look alike")


def _details(month: MonthEnd) -> State:
    readiness = month.readiness
    if readiness.terminal_lacks and not month.settlement.closed:
        return State("fault", f"The terminal has no {', no '.join(readiness.terminal_lacks)}")
    if payees := readiness.gaps.owed_without_iban:
        return State("fault", f"{counted(len(payees), 'payee')} without an IBAN")
    if sentences := readiness.gaps.sentences:
        return State("to do", f"Missing for {counted(len(sentences), 'party', 'parties')}")
    return State("done", "Nothing is missing")


def _verify(month: MonthEnd) -> State:
    audit = month.audit
    if audit is None:
        return State("to do", "Not verified here yet")
    if audit.problems:
        return State("fault", "The ledger fails the audit")
    added = month.last_entry_id - audit.entry_id
    if added and not month.settlement.closed:
        return State("to do", f"{counted(added, 'entry', 'entries')} added since it was verified")
    return State("done", f"Sound on {audit.day}, up to entry {audit.entry_id}")


def _close(month: MonthEnd) -> State:
    settlement = month.settlement
    if settlement.billed_in:
        return State("done", "Closed, but not as one period")
    if settlement.closed:
        return State("done", f"Closed, with {counted(len(settlement.transfers), 'transfer')}")
    if not settlement.companies:
        return State("idle", "Nothing is booked in these days")
    if ordered := month.readiness.ordered_but_unpaid:
        return State("fault", f"First record {counted(len(ordered), 'ordered payout')} as paid")
    if not month.readiness.has_ended:
        return State("to do", "Open, and has not ended yet")
    return State("to do", "Open, so its figures may still change")


def _keep(month: MonthEnd) -> State:
    if month.key.fault:
        return State("fault", "The key cannot be used")
    if not month.settlement.closed:
        return State("idle", "After closing")
    undone = []
    if month.key.fingerprint and not month.key.is_copied:
        undone.append("copy the key")
    if month.backup is None:
        undone.append("back up the ledger")
    if undone:
        return State("to do", " and ".join(undone).capitalize())
    return State("done", "The key is copied, and the ledger backed up")


def _statements(month: MonthEnd) -> State:
    if not month.is_one_closing:
        return _without_closing(month)
    if month.outdated:
        return State("to do", f"{counted(len(month.outdated), 'statement')} to reissue")
    if month.statements is None:
        return State("to do", f"{counted(len(month.settlement.companies), 'statement')} to write")
    return State("done", f"Written on {month.statements.day}")


def _bank(month: MonthEnd) -> State:
    if not month.is_one_closing:
        return _without_closing(month)
    if month.settlement.through is None:
        return State("idle", "The companies pay each other")
    if not month.payouts:
        return State("done", "No payout of this period is open")
    if to_order := [payout for payout in month.payouts if not month.is_ordered(payout)]:
        return State("to do", f"{counted(len(to_order), 'payout')} to order")
    return State("done", "Every open payout has been in a file")


def _payments(month: MonthEnd) -> State:
    if items := month.owed.items:
        return State("to do", f"{counted(len(items), 'transfer')} open, of all periods")
    if not month.settlement.closed:
        return State("idle", "Nothing is open before closing")
    return State("done", "No transfer is open")


def _overdue(month: MonthEnd) -> State:
    if month.overdue:
        return State("fault", f"{counted(len(month.overdue), 'transfer')} overdue")
    return State("done", "Nobody is overdue")


def _without_closing(month: MonthEnd) -> State:
    if month.settlement.billed_in:
        return State("idle", "Choose the days of one closing")
    return State("idle", "After closing")


_STEPS: dict[str, Callable[[MonthEnd], State]] = {
    "bookings": _bookings,
    "duplicates": _duplicates,
    "details": _details,
    "verify": _verify,
    "close": _close,
    "keep": _keep,
    "statements": _statements,
    "bank": _bank,
    "payments": _payments,
    "overdue": _overdue,
}


def states(month: MonthEnd) -> dict[str, State]:
    """Returns each step's state by its key, in the order of the work."""
    return {key: state_of(month) for key, state_of in _STEPS.items()}


def next_step(month: MonthEnd) -> str:
    """Returns the key of the first step with work to do.

    Once the period is closed, those before the closing are passed over.
    """
    by_key = states(month)
    keys = list(by_key)
    if month.settlement.closed:
        keys = keys[keys.index("close") :]
    return next((key for key in keys if by_key[key].status in ("to do", "fault")), keys[-1])
