"""The names in a list that may be other spellings, and what the operator has said of them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from core.names import name_key
from core.roster import Row
from core.spellings.likeness import KnownNames

NAME_FIELDS = ("company", "destination")
# By `answer_key`, the name to read instead. A name that is its own answer is a name of its own.
Answers = Mapping[str, str]


@dataclass(frozen=True, slots=True)
class Doubt:
    field: str
    name: str
    match: str

    @property
    def noun(self) -> str:
        return "company" if self.field == "company" else "place"

    def answered(self, *, same: bool) -> Answers:
        if same:
            return {answer_key(self.field, self.name): self.match}
        return {answer_key(self.field, each): each for each in (self.name, self.match)}


def answer_key(field: str, name: str) -> str:
    return f"{field} {name_key(name)}"


def meant(field: str, name: str, answers: Answers) -> str:
    return answers.get(answer_key(field, name), name)


def respelt(rows: Sequence[Row], answers: Answers) -> tuple[list[Row], dict[str, str]]:
    """The rows with the answers applied, and the names that changed."""
    if not answers:
        return list(rows), {}
    company, place = (
        {name: meant(field, name, answers) for name in {row.value(field) for row in rows}}
        for field in NAME_FIELDS
    )
    changed = {a: b for a, b in sorted((company | place).items()) if name_key(a) != name_key(b)}
    return [
        replace(row, company=company[row.company], destination=place[row.destination])
        if row.company in changed or row.destination in changed
        else row
        for row in rows
    ], changed


def doubts(field: str, names: Iterable[str], known: Iterable[str], answers: Answers) -> list[Doubt]:
    """Among new names that are alike, the commonest counts as the right one."""
    known = list(filter(None, known))
    settled = set(map(name_key, known))
    new = [
        name for name, _ in Counter(names).most_common() if name and name_key(name) not in settled
    ]
    if not new:
        return []
    index, found = KnownNames(known, companies=field == "company"), []
    for name in sorted(new, key=lambda each: answer_key(field, each) not in answers):
        if name_key(name) in settled:
            continue
        settled.add(name_key(name))
        if answer_key(field, name) not in answers and (match := index.like(name)):
            found.append(Doubt(field, name, match))
        else:
            index.add(name)
    return found
