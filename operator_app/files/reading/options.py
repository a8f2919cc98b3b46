"""The choices that settle how a roster is read, and the questions that ask for them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from core.errors import Refusal
from core.roster import GROUPING_FIELDS
from core.spellings.doubts import Answers
from core.terms import OWN_FIELDS

DateOrder = Literal["dmy", "mdy", "ymd"]
DecimalMark = Literal["point", "comma"]

REQUIRED_FIELDS = ("truck", "company", "ready")
NUMBER_FIELDS = ("distance_km", *OWN_FIELDS, "score", "drive_left_min")
# These decide which rows are trips and what their times mean, and are not kept.
SELECTING_FIELDS = ("origin", "status", "cancelled", "timezone")
FIELDS = (
    *REQUIRED_FIELDS,
    "date",
    "checked_in",
    "destination",
    *SELECTING_FIELDS,
    *GROUPING_FIELDS,
    *NUMBER_FIELDS,
)


@dataclass(frozen=True)
class ImportOptions:
    """The user's choices for reading a list. Where one is None, the file decides."""

    # The date of times that have none.
    day: date
    # Header by field. An empty header means that no column holds the field.
    columns: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    encoding: str | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    # Text that replaces a cell, by row number and field.
    mended: Mapping[tuple[int, str], str] = field(default_factory=dict)
    # Which names are other spellings, beyond what the ledger remembers.
    spellings: Answers = field(default_factory=dict)
    # The values to keep, by header.
    only: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # The local ready dates to keep, both included.
    first_day: date | None = None
    last_day: date | None = None
    # Whether the user asked for `day`, which then counts for more than a date in a title.
    day_chosen: bool | None = None
    # Whether an unclear check-in is a problem or a question, as the gate needs. Otherwise it is
    # only noted, and its row stays, since a plan does not go by it.
    strict_check_ins: bool = False


class Question(Refusal):
    """The file leaves something open that the user must decide.

    `option` names what is asked, `flag` is how a command answers, and `answers` are values to
    offer.
    """

    def __init__(self, cause: str, option: str, flag: str, answers: Sequence[str] = ()) -> None:
        super().__init__(f"{cause} Use {flag}.")
        self.cause = cause
        self.option = option
        self.answers = answers


# What each field is called in tables and messages. Most are called by their own name.
TITLES = {name: name.replace("_", " ").capitalize() for name in FIELDS} | {
    "timezone": "Time zone",
    "wait_cost_per_min": "Wait cost/min",
    "consumption_l_per_100km": "Consumption l/100 km",
    "score_value": "Point value",
    "score": "Opening score",
}
