"""The terms and seeds under which a statement's trips were booked."""

from collections import defaultdict
from datetime import date

from core.periods import Period
from core.statements.account import Statement
from core.terms import Terms
from operator_app.reports.language import Language
from operator_app.reports.model_wording import model_title


def terms_notes(statement: Statement, words: Language) -> list[tuple[str, str]]:
    """Returns a note for each model and set of terms, with its days and every seed."""
    texts: dict[tuple[int, str], str] = {}
    days: dict[str, set[date]] = defaultdict(set)
    seeds: dict[str, set[int]] = defaultdict(set)
    for line in statement.lines:
        plan, model = line.booking.plan, line.booking.departure.model
        if (plan.id, model) not in texts:
            texts[plan.id, model] = _terms_text(plan.terms, model, words)
        text = texts[plan.id, model]
        days[text].add(line.booking.day)
        seeds[text].add(plan.seed)
    notes = []
    for text, used_on in days.items():
        first, last = min(used_on), max(used_on)
        when = words.day(first) if first == last else words.period(Period(first, last))
        listed = ", ".join(map(str, sorted(seeds[text])))
        drawn = words.say_counted("Seed {seeds}.", "Seeds {seeds}.", len(seeds[text]), seeds=listed)
        notes.append((words.say("Terms"), f"{when}: {text} {drawn}"))
    return notes


def _terms_text(terms: Terms, model: str, words: Language) -> str:
    """Returns the terms that every company may know. They are those of the signed file."""
    sentences = [
        f"{model_title(model, words)}.",
        words.say(
            "Fuel at {price} a litre and {litres} l per 100 km. A leader saves {leader} and a "
            "follower {follower}.",
            price=f"{words.plain(terms.fuel_price)} {terms.currency}",
            litres=words.plain(terms.consumption_l_per_100km),
            leader=f"{words.plain(terms.leader_saving_percent)}%",
            follower=f"{words.plain(terms.follower_saving_percent)}%",
        ),
    ]
    if terms.middle_saving_percent is not None:
        middle = f"{words.plain(terms.middle_saving_percent)}%"
        sentences.append(words.say("A truck in the middle saves {middle}.", middle=middle))
    if model == "market":
        steps = ", ".join(f"{words.plain(100 * step)}%" for step in terms.price_steps)
        sentences.append(words.say("Price steps: {steps}.", steps=steps))
    if terms.max_platoon:
        sentences.append(words.say("Largest platoon: {trucks}.", trucks=terms.max_platoon))
    return " ".join(sentences)
