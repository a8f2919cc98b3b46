"""The tables. Instants are minutes since 1970 in UTC, days are ISO text, money is hundredths."""

from typing import Any, cast

from sqlalchemy import ForeignKey, Index, Table, Text, text
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

# An ordinary SQLite column would accept 1.5 as an integer.
STRICT: dict[str, Any] = {"sqlite_strict": True}
CLUSTERED = STRICT | {"sqlite_with_rowid": False}


class Base(DeclarativeBase):
    type_annotation_map = {str: Text}  # noqa: RUF012

    @classmethod
    def table(cls) -> Table:
        return cast(Table, cls.__table__)


class Entry(Base):
    """A link of the chain. Its hash covers its rows in the tables of `ALL_PARTS`."""

    __tablename__ = "entries"
    __table_args__ = STRICT
    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    kind: Mapped[str]
    recorded_at: Mapped[str]
    recorded_by: Mapped[str]
    hash: Mapped[str]


class Part(Base):
    """A row of an entry. Its columns are hashed in order, so that order is part of the format."""

    __abstract__ = True
    entry_id: Mapped[int] = mapped_column(ForeignKey("entries.id"), primary_key=True, sort_order=-2)
    position: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)


class CompanyName(Part):
    """The latest row of a company is its name; the earlier ones still match in rosters."""

    __tablename__ = "company_names"
    __table_args__ = CLUSTERED
    company_id: Mapped[int]
    name: Mapped[str]


class Truck(Part):
    __tablename__ = "trucks"
    __table_args__ = (Index("trucks_by_key", "truck_key", unique=True), CLUSTERED)
    truck_key: Mapped[str]
    name: Mapped[str]
    opening_score: Mapped[int]


class StoredPlan(Part):
    __tablename__ = "plans"
    __table_args__ = (Index("plans_by_token", "token", unique=True), CLUSTERED)
    token: Mapped[str]
    method: Mapped[str]
    seed: Mapped[int]
    terms: Mapped[str]
    equilibrium: Mapped[int]


class StoredBooking(Part):
    """A booked departure. Its destination, distance and standard savings are the front truck's."""

    __tablename__ = "bookings"
    __table_args__ = (
        Index("bookings_by_id", "id", unique=True),
        Index("bookings_by_plan", "plan_entry_id"),
        Index("bookings_by_day", "day"),
        Index("bookings_by_counting_day", "counts_on"),
        CLUSTERED,
    )
    id: Mapped[int]
    plan_entry_id: Mapped[int] = mapped_column(ForeignKey("entries.id"))
    model: Mapped[str]
    destination: Mapped[str]
    distance_km: Mapped[str]
    standard_leader_saving: Mapped[int]
    standard_follower_saving: Mapped[int]
    time_min: Mapped[int]
    day: Mapped[str]
    counts_on: Mapped[str]
    price: Mapped[int | None]


class StoredSeat(Part):
    """One truck of a booking. `position` is the driving order, in which 0 leads."""

    __tablename__ = "seats"
    __table_args__ = (
        Index("seats_by_truck", "truck_key", "latest_min", "first_ready_min"),
        CLUSTERED,
    )
    truck_key: Mapped[str]
    truck: Mapped[str]
    company_id: Mapped[int]
    company: Mapped[str]
    first_ready_min: Mapped[int]
    ready_min: Mapped[int]
    latest_min: Mapped[int]
    free_wait_min: Mapped[int]
    wait_cost_millionths_per_min: Mapped[int]
    leader_saving: Mapped[int]
    follower_saving: Mapped[int]
    score_value: Mapped[str]
    score: Mapped[int]
    ticket: Mapped[str]
    saving: Mapped[int]
    wait_cost: Mapped[int]
    payment: Mapped[int]
    score_change: Mapped[int]


class StoredRoute(Part):
    """Each distinct route of a booking. One of format 1 has none: all go the front truck's way."""

    __tablename__ = "routes"
    __table_args__ = CLUSTERED
    destination: Mapped[str]
    distance_km: Mapped[str]
    # The positions of its trucks' seats, such as "0 2".
    seats: Mapped[str]


class StoredLeg(Part):
    __tablename__ = "legs"
    __table_args__ = CLUSTERED
    from_km: Mapped[str]
    to_km: Mapped[str]
    seats: Mapped[str]


class StoredPlatoon(Part):
    """The number on the board, for a booking of two or more trucks."""

    __tablename__ = "platoons"
    __table_args__ = CLUSTERED
    number: Mapped[int]


class Posting(Part):
    """One seat's money and points, in millionths. Every balance and score is a sum of these."""

    __tablename__ = "postings"
    __table_args__ = (
        Index("postings_by_day", "counts_on", "company_id", "money"),
        Index(
            "points_by_truck", "truck_key", "counts_on", "points", sqlite_where=text("points != 0")
        ),
        CLUSTERED,
    )
    counts_on: Mapped[str]
    company_id: Mapped[int]
    truck_key: Mapped[str]
    money: Mapped[int]
    points: Mapped[int]


class StoredReversal(Part):
    __tablename__ = "reversals"
    __table_args__ = (Index("reversals_by_booking", "booking_entry_id", unique=True), CLUSTERED)
    booking_entry_id: Mapped[int] = mapped_column(ForeignKey("entries.id"))
    reason: Mapped[str]
    counts_on: Mapped[str]


class Closing(Part):
    __tablename__ = "closings"
    __table_args__ = CLUSTERED
    first_day: Mapped[str]
    last_day: Mapped[str]


class StoredIssue(Part):
    """What a closing's statements say of their dates and the terminal. Format 1 kept none."""

    __tablename__ = "issues"
    __table_args__ = CLUSTERED
    issued_on: Mapped[str]
    due_on: Mapped[str]
    terminal_name: Mapped[str]
    terminal_address: Mapped[str]
    terminal_vat: Mapped[str]


class IssuedDetails(Part):
    """A company's details at a closing, if it had any."""

    __tablename__ = "issued_details"
    __table_args__ = CLUSTERED
    company_id: Mapped[int]
    address: Mapped[str]
    vat: Mapped[str]
    iban: Mapped[str]
    bic: Mapped[str]
    email: Mapped[str]


class PublicKey(Part):
    """A public key. From this entry on, statements are signed with its private key."""

    __tablename__ = "public_keys"
    __table_args__ = CLUSTERED
    public_key: Mapped[str]


class HandMade(Part):
    """Marks a booking whose trucks the operator put together."""

    __tablename__ = "hand_made"
    __table_args__ = CLUSTERED


class Correction(Part):
    """Marks a booking that takes the place of the one reversed just before it."""

    __tablename__ = "corrections"
    __table_args__ = (Index("corrections_by_booking", "replaced_booking_id"), CLUSTERED)
    replaced_booking_id: Mapped[int]


class Merger(Part):
    """From this entry on, the company's postings count on the other's account."""

    __tablename__ = "mergers"
    __table_args__ = CLUSTERED
    company_id: Mapped[int]
    into_company_id: Mapped[int]


class RepeatedClosing(Part):
    """Marks a closing of days that may have had statements before a backup was restored."""

    __tablename__ = "repeated_closings"
    __table_args__ = CLUSTERED


class ReplacedStatement(Part):
    """A statement of a closing that a restore undid. The company is named as it was then."""

    __tablename__ = "replaced_statements"
    __table_args__ = CLUSTERED
    company: Mapped[str]
    number: Mapped[str]


class StoredCall(Part):
    """Marks a booking that the gate called. Its seats' ready times are their check-ins."""

    __tablename__ = "calls"
    __table_args__ = CLUSTERED
    # The last entry when the call read its scores, or 0 if they were read at the booking.
    scores_entry_id: Mapped[int]


class ListedTime(Part):
    """When a truck that the gate called was listed to come. A walk-in has no such row."""

    __tablename__ = "listed_times"
    __table_args__ = (Index("listed_times_by_truck", "truck_key", "listed_min"), CLUSTERED)
    # The position of its seat.
    seat: Mapped[int]
    truck_key: Mapped[str]
    listed_min: Mapped[int]


class CutTrip(Part):
    """The whole distance of a trip that is cut short for platooning. Its route has the cut one."""

    __tablename__ = "cut_trips"
    __table_args__ = CLUSTERED
    # The position of its seat.
    seat: Mapped[int]
    whole_km: Mapped[str]


class TerminalBank(Part):
    """Marks a closing through the terminal. A reissue of its statements has one too."""

    __tablename__ = "through_terminal"
    __table_args__ = CLUSTERED
    iban: Mapped[str]
    bic: Mapped[str]
    min_transfer: Mapped[int]


class StoredRunningAccount(Part):
    """A company's account at a closing through the terminal. Positive amounts are owed to it."""

    __tablename__ = "running_accounts"
    __table_args__ = CLUSTERED
    company_id: Mapped[int]
    brought_forward: Mapped[int]
    balance: Mapped[int]
    transfer: Mapped[int]


class StoredPayment(Part):
    """A payment or a write-off of the transfer with this reference, in its direction."""

    __tablename__ = "payments"
    __table_args__ = CLUSTERED
    id: Mapped[int]
    kind: Mapped[str]
    reference: Mapped[str]
    amount: Mapped[int]
    day: Mapped[str]
    note: Mapped[str]
    # As JSON: null if it was entered by hand, or else the list of the bank's ids for its line.
    bank_ids: Mapped[str]


class PaymentReversal(Part):
    __tablename__ = "payment_reversals"
    __table_args__ = CLUSTERED
    payment_id: Mapped[int]
    day: Mapped[str]
    reason: Mapped[str]
    bank_ids: Mapped[str]


class Reissue(Part):
    """This company's statement of that closing now has the entry's dates and details."""

    __tablename__ = "reissues"
    __table_args__ = CLUSTERED
    closing_entry_id: Mapped[int]
    company_id: Mapped[int]


# What booking, reversing and closing fill.
PARTS: tuple[type[Part], ...] = (
    CompanyName,
    Truck,
    StoredPlan,
    StoredBooking,
    StoredSeat,
    StoredRoute,
    StoredLeg,
    StoredPlatoon,
    Posting,
    StoredReversal,
    Closing,
    StoredIssue,
    PublicKey,
)
# What a ledger may never need.
OCCASIONAL_PARTS: tuple[type[Part], ...] = (HandMade, Correction, Merger, IssuedDetails)
FORMAT_3_PARTS: tuple[type[Part], ...] = (
    RepeatedClosing,
    ReplacedStatement,
    StoredCall,
    ListedTime,
    CutTrip,
    TerminalBank,
    StoredRunningAccount,
    StoredPayment,
    PaymentReversal,
    Reissue,
)
ALL_PARTS = PARTS + OCCASIONAL_PARTS + FORMAT_3_PARTS


# The tables below may change. No balance is read from them.


class Setting(Base):
    """The terms with their routes, and the operator's choices, as JSON."""

    __tablename__ = "settings"
    __table_args__ = STRICT
    key: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str]


class StoredCompany(Base):
    __tablename__ = "companies"
    __table_args__ = STRICT
    key: Mapped[str] = mapped_column(primary_key=True)
    name: Mapped[str]
    defaults: Mapped[str]
    colour: Mapped[str]


class StoredDay(Base):
    __tablename__ = "days"
    __table_args__ = STRICT
    day: Mapped[str] = mapped_column(primary_key=True)
    revision: Mapped[int]
    plan_token: Mapped[str]
    roster: Mapped[str]
    plan: Mapped[str]
