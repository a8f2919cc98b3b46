"""The signed statement, field by field. Other programs rely on these names: add, rename none."""

from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Literal

from msgspec import Meta, Struct, field

from core.models import MODELS
from core.payments.running import ChangeKind
from core.plans import Made

Money = Annotated[str, Meta(pattern=r"\A-?[0-9]{1,15}\.[0-9]{2}\Z")]
Points = Annotated[str, Meta(pattern=r"\A-?[0-9]{1,12}\.[0-9]{6}\Z")]
Number = Annotated[str, Meta(pattern=r"\A[0-9]{1,12}(\.[0-9]{1,40})?\Z")]
Hash = Annotated[str, Meta(pattern=r"\A[0-9a-f]{64}\Z")]
Count = Annotated[int, Meta(ge=0, le=2**62)]
# JSON can spell half a character, which no later step could encode.
Text = Annotated[str, Meta(max_length=2_000, pattern=r"\A[^\ud800-\udfff]*\Z")]


class Party(Struct):
    name: Text
    address: Text
    vat: Text


class PublicTerms(Struct, frozen=True):
    """The terms that standard amounts and tickets follow from."""

    seed: Annotated[int, Meta(ge=-(2**63), le=2**63 - 1)]
    fuel_price: Number
    consumption_l_per_100km: Number
    leader_saving_percent: Number
    follower_saving_percent: Number
    middle_saving_percent: Number | None
    price_steps: tuple[Number, ...]
    max_platoon: Count


class Member(Struct):
    """A truck of the platoon, as anybody at the gate could know it."""

    truck: Text
    company: Text
    ticket: Hash
    ticket_date: date
    # It is given only where scores decide who leads.
    score: Points | None
    # Whether the platoon took it all the way, so that its distance is no secret.
    to_its_end: bool


class LegLine(Struct):
    from_km: Number
    to_km: Number
    # Indexes into the line's trucks, in driving order.
    trucks: list[Count]
    # The amounts of the line's own truck on this leg, as booked.
    payment: Money
    score_change: Points


class Line(Struct, omit_defaults=True):
    """A trip of the company. A reversal has its booking's facts, with opposite amounts."""

    booking: Count
    entry: Literal["booking", "reversal"]
    counts_on: date
    left: Annotated[datetime, Meta(tz=True)]
    platoon: Count | None
    model: Text
    made: Made
    # An index into the statement's terms.
    terms: Count
    price_step: Number | None
    truck: Text
    destination: Text
    distance_km: Number
    leader_saving: Money
    follower_saving: Money
    wait_min: Count
    free_wait_min: Count
    wait_cost_per_min: Points
    saving: Money
    wait_cost: Money
    payment: Money
    score_change: Points
    trucks: list[Member]
    legs: list[LegLine]
    # The fields below are left out when unused.
    # Whether the gate called the departure.
    called: bool = False
    # For a trip that is cut short for platooning. `distance_km` and the savings reach to the cut.
    whole_km: Number | None = None

    @property
    def booked_net(self) -> Decimal:
        """Returns what the truck netted. For a reversal, it is the net that is taken back."""
        net = Decimal(self.saving) - Decimal(self.wait_cost) + Decimal(self.payment)
        return net if self.entry == "booking" else -net

    @property
    def is_stable_call(self) -> bool:
        """Returns whether the gate called it in a platoon whose total is split equally."""
        model = MODELS.get(self.model)
        return self.called and bool(self.legs) and model is not None and not model.pays_by_leg


class Transfer(Struct, frozen=True):
    payer: Text = field(name="from")
    payee: Text = field(name="to")
    amount: Money
    reference: Text
    iban: Text
    bic: Text


class Counterparty(Struct):
    company: Text
    owes_you: Money
    you_owe: Money


class Score(Struct):
    truck: Text
    opening: Points
    closing: Points
    # The points from the truck's trips for other companies.
    elsewhere: Points


class AccountChange(Struct):
    day: date
    kind: ChangeKind
    reference: Text
    amount: Money


class Account(Struct):
    """The running account with the terminal. A positive amount is owed to the company."""

    # The company's last closing through the terminal before this one, or 0, and its `to_pay`.
    previous_closing_entry: Count
    previous_to_pay: Money
    changes: list[AccountChange]
    brought_forward: Money
    to_pay: Money
    min_transfer: Money
    carried: Money


class Document(Struct, omit_defaults=True):
    company: Text
    account: Count
    address: Text
    vat: Text
    terminal: Party
    number: Text
    first: date = field(name="from")
    last: date = field(name="to")
    issued: date
    due: date
    currency: Text
    seal: Hash
    # The id of the ledger's entry that closed the period.
    closing_entry: Count
    payment: Money
    transfers: list[Transfer]
    gross: list[Counterparty]
    unpaired: Money
    scores: list[Score]
    terms: list[PublicTerms]
    lines: list[Line]
    # The fields below need format 2, and are left out when empty.
    # Ends the number and is part of each reference, if the days were closed after a restore.
    mark: Annotated[str, Meta(pattern=r"\A([0-9A-F]{6})?\Z")] = ""
    # The numbers of the statements that this one takes the place of.
    replaces: list[Text] = field(default_factory=list)
    # Above 1 if it has been reissued with mended details.
    revision: Annotated[int, Meta(ge=1, le=2**62)] = 1
    running_account: Account | None = None

    @property
    def file_format(self) -> int:
        """Returns 2 where the first release would wrongly find fault, so that it refuses the file.

        It knows no mark, replacement or running account, and no uncorrected Stable call that nets
        below zero.
        """
        has_stable_loss = any(
            line.is_stable_call and line.made == "planned" and line.booked_net < 0
            for line in self.lines
        )
        return 2 if self.mark or self.replaces or self.running_account or has_stable_loss else 1
