"""The names in a list that may be other spellings, and what the operator has said of them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from core.names import name_key, plate_look, truck_key
from core.roster import Row
from core.spellings.likeness import KnownNames

NAME_FIELDS = ("company", "destination")
# By `answer_key`, the name to read instead. A name that maps to itself is no misspelling.
Answers = Mapping[str, str]


@dataclass(frozen=True, slots=True)
class Doubt:
    """A new company, place or truck `name` that may be another spelling of the known `match`."""

    field: str
    name: str
    match: str

    @property
    def noun(self) -> str:
        return "place" if self.field == "destination" else self.field

    @property
    def hint(self) -> str:
        """Returns a sentence to append, with its space, where the eye cannot tell the two apart."""
        if plate_look(self.name) != plate_look(self.match):
            return ""
        if (self.name + self.match).isascii():
            return ""
        return " They look the same, but mix Latin with Cyrillic or Greek letters."

    def answered(self, *, same: bool) -> Answers:
        """Returns the answers to store once the operator says whether the names are the same."""
        if same:
            return {answer_key(self.field, self.name): self.match}
        return {answer_key(self.field, each): each for each in (self.name, self.match)}


def answer_key(field: str, name: str) -> str:
    key = truck_key(name) if field == "truck" else name_key(name)
    return f"{field} {key}"


def meant(field: str, name: str, answers: Answers) -> str:
    """Returns the name that the operator said this one stands for, or else the name itself."""
    return answers.get(answer_key(field, name), name)


def respelt(rows: Sequence[Row], answers: Answers) -> tuple[list[Row], dict[str, str]]:
    """Returns the rows with the answers applied, and the new spelling of each name that changed."""
    if not answers:
        return list(rows), {}
    companies = {name: meant("company", name, answers) for name in {row.company for row in rows}}
    places = {
        name: meant("destination", name, answers) for name in {row.destination for row in rows}
    }
    changed = {
        old: new
        for old, new in sorted((companies | places).items())
        if name_key(old) != name_key(new)
    }
    plates = _respelt_plates(rows, answers)
    new_rows = []
    for row in rows:
        if row.truck in plates:
            row = replace(row, truck=plates[row.truck])
        if row.company in changed or row.destination in changed:
            row = replace(row, company=companies[row.company], destination=places[row.destination])
        new_rows.append(row)
    return new_rows, changed | plates


def _answer_for_plate(plate: str, answers: Answers) -> str | None:
    # A command's answer does not say what kind of name it is about, and is kept as a company's.
    return answers.get(answer_key("truck", plate)) or answers.get(answer_key("company", plate))


def _respelt_plates(rows: Sequence[Row], answers: Answers) -> dict[str, str]:
    """Returns the plates to read as others. An answer joins only plates that look the same."""
    plates = {}
    for old in dict.fromkeys(row.truck for row in rows):
        new = _answer_for_plate(old, answers) or old
        if truck_key(new) != truck_key(old) and plate_look(new) == plate_look(old):
            plates[old] = new
    return plates


def plate_doubts(plates: Sequence[str], known: Sequence[str], answers: Answers) -> list[Doubt]:
    """Returns a doubt for each new, unanswered plate that looks the same as another one.

    Among new plates that look the same, the one in Latin letters counts as the right one.
    """
    if all(map(str.isascii, [*plates, *known])):
        return []
    settled = set(map(truck_key, known))
    by_look = {plate_look(plate): plate for plate in known}
    found = []
    for plate in sorted(plates, key=lambda each: not each.isascii()):
        if truck_key(plate) in settled:
            continue
        settled.add(truck_key(plate))
        match = by_look.setdefault(plate_look(plate), plate)
        if match != plate and not _answer_for_plate(plate, answers):
            found.append(Doubt("truck", plate, match))
    return found


def doubts(field: str, names: Iterable[str], known: Iterable[str], answers: Answers) -> list[Doubt]:
    """Returns a doubt for each new, unanswered name that looks like a known or another new one.

    Among new names that are alike, the commonest counts as the right one.
    """
    known = list(filter(None, known))
    settled = set(map(name_key, known))
    new = [
        name for name, _ in Counter(names).most_common() if name and name_key(name) not in settled
    ]
    if not new:
        return []
    index = KnownNames(known, companies=field == "company")
    found = []
    # Names that the operator has answered for go first, so that the others are compared with them.
    for name in sorted(new, key=lambda each: answer_key(field, each) not in answers):
        if name_key(name) in settled:
            continue
        settled.add(name_key(name))
        if answer_key(field, name) not in answers and (match := index.like(name)):
            found.append(Doubt(field, name, match))
        else:
            index.add(name)
    return found
