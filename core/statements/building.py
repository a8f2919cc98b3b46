"""From a closed statement to the document that is signed.

Of other companies' trucks it takes only what `Member` holds, and only on the company's own legs.
"""

from collections import Counter

from core.bookings import BookedPlan
from core.models import MODELS
from core.money import money, plain, points
from core.names import truck_key
from core.solvers.task import Group
from core.statements import account
from core.statements.document import (
    Account,
    AccountChange,
    Counterparty,
    Document,
    LegLine,
    Line,
    Member,
    Party,
    PublicTerms,
    Score,
    Transfer,
)
from core.statements.gross import gross_of
from core.statements.issuing import Issue
from core.times import local_date, local_time
from core.watch import UNWATCHED, Watch


def document_of(statement: account.Statement, issue: Issue, watch: Watch = UNWATCHED) -> Document:
    """Returns the statement of a closed period in the form that is signed."""
    settlement, parties = statement.settlement, statement.parties
    gross = gross_of(statement, watch.stage(0, 0.2))
    details, period = parties.of(statement.company_id), settlement.period
    plans = {line.booking.plan.id: line.booking.plan for line in statement.lines}
    public = {plan_id: _public_terms(plan) for plan_id, plan in plans.items()}
    # Plans with the same terms share one entry in the document's list of terms.
    index_of = {terms: index for index, terms in enumerate(dict.fromkeys(public.values()))}
    return Document(
        company=statement.company,
        account=statement.company_id,
        address=details.address,
        vat=details.vat,
        terminal=Party(parties.terminal_name, parties.terminal.address, parties.terminal.vat),
        number=statement.number,
        mark=issue.mark,
        replaces=list(statement.replaces),
        revision=issue.revision,
        running_account=_account(statement),
        first=period.first,
        last=period.last,
        issued=issue.issued_on,
        due=issue.due_on,
        currency=settlement.currency,
        seal=settlement.seal,
        closing_entry=issue.entry_id,
        payment=str(money(statement.total)),
        transfers=[
            Transfer(t.payer, t.payee, str(money(t.amount)), reference, payee.iban, payee.bic)
            for t, reference, payee in statement.transfers_due
        ],
        gross=[
            Counterparty(name, str(money(to_us)), str(money(by_us)))
            for name, to_us, by_us in gross.rows
        ],
        unpaired=str(money(gross.unpaired)),
        scores=_scores(statement),
        terms=list(index_of),
        lines=[
            _line(each, statement, index_of[public[each.booking.plan.id]])
            for each in watch.stage(0.2, 1).through(statement.lines)
        ],
    )


def _account(statement: account.Statement) -> Account | None:
    running, through = statement.running_account, statement.settlement.through
    if running is None or through is None:
        return None
    return Account(
        previous_closing_entry=running.previous_closing_id,
        previous_to_pay=str(money(running.previous_to_pay)),
        changes=[
            AccountChange(each.day, each.kind, each.reference, str(money(each.amount)))
            for each in running.changes
        ],
        brought_forward=str(money(running.brought_forward)),
        to_pay=str(money(running.to_pay)),
        min_transfer=str(money(through.min_transfer)),
        carried=str(money(running.carried)),
    )


def _scores(statement: account.Statement) -> list[Score]:
    """Returns each truck's scores. A change that no line explains was gained `elsewhere`."""
    changes: Counter[str] = Counter()
    for line in statement.lines:
        changes[truck_key(line.seat.trip.truck)] += line.sign * line.seat.score_change
    scores = []
    for truck, (opening, closing) in statement.scores.items():
        elsewhere = closing - opening - changes[truck_key(truck)]
        scores.append(
            Score(truck, str(points(opening)), str(points(closing)), str(points(elsewhere)))
        )
    return scores


def _public_terms(plan: BookedPlan) -> PublicTerms:
    terms, middle = plan.terms, plan.terms.middle_saving_percent
    return PublicTerms(
        seed=plan.seed,
        fuel_price=plain(terms.fuel_price),
        consumption_l_per_100km=plain(terms.consumption_l_per_100km),
        leader_saving_percent=plain(terms.leader_saving_percent),
        follower_saving_percent=plain(terms.follower_saving_percent),
        middle_saving_percent=None if middle is None else plain(middle),
        price_steps=tuple(map(plain, terms.price_steps)),
        max_platoon=terms.max_platoon,
    )


def _line(line: account.Line, statement: account.Statement, terms_index: int) -> Line:
    booking, seat, sign = line.booking, line.seat, line.sign
    departure, trip, zone = booking.departure, seat.trip, booking.plan.terms.timezone
    model, step = MODELS[departure.model], departure.price_step
    own_legs = departure.legs_by_trip()[trip.id]
    together_km = {each.id: leg.end.km for leg, _ in own_legs for each in leg.trips}
    position_of = {each.id: index for index, each in enumerate(departure.trips)}
    group = Group(departure.trips, departure.time_min, departure.price, price_step=step)
    return Line(
        booking=booking.id,
        entry="booking" if sign > 0 else "reversal",
        counts_on=line.counts_on,
        left=local_time(departure.time_min, zone),
        platoon=departure.number or None,
        model=departure.model,
        made=departure.made,
        terms=terms_index,
        price_step=None if step is None else plain(step),
        truck=trip.truck,
        destination=trip.route.destination,
        distance_km=plain(trip.route.distance_km),
        leader_saving=str(money(trip.leader_saving)),
        follower_saving=str(money(trip.follower_saving)),
        wait_min=departure.wait_min(seat),
        free_wait_min=trip.free_wait_min,
        wait_cost_per_min=str(points(trip.wait_cost_millionths_per_min)),
        saving=str(money(sign * seat.saving)),
        wait_cost=str(money(sign * seat.wait_cost)),
        payment=str(money(sign * seat.payment)),
        score_change=str(points(sign * seat.score_change)),
        trucks=[
            Member(
                truck=each.truck,
                company=statement.names[company_id],
                ticket=each.ticket,
                ticket_date=local_date(each.first_ready_min, zone),
                score=str(points(each.score)) if model.uses_scores else None,
                to_its_end=model.uses_scores and together_km.get(each.id) == each.route.distance_km,
            )
            for each, company_id in zip(departure.trips, booking.company_ids, strict=True)
        ],
        legs=[
            LegLine(
                from_km=plain(leg.start.km),
                to_km=plain(leg.end.km),
                trucks=[position_of[each.id] for each in leg.trips],
                payment=str(money(model.payments_on(leg, group)[index])),
                score_change=str(points(model.score_changes_on(leg)[index])),
            )
            for leg, index in own_legs
        ],
        called=departure.called,
        whole_km=plain(trip.route.whole_km) if trip.route.is_cut else None,
    )
