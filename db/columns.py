"""The tables and their columns.

Instants are minutes since 1970 in UTC, days are ISO text, and money is hundredths. The classes
only name the columns for queries. They do without SQLAlchemy's ORM, which is slow to load.
"""

from typing import Any, ClassVar

from sqlalchemy import (
    Column,
    ColumnElement,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
    text,
)

# An ordinary SQLite column would accept 1.5 as an integer.
STRICT: dict[str, Any] = {"sqlite_strict": True}
CLUSTERED = STRICT | {"sqlite_with_rowid": False}
METADATA = MetaData()


def _integer(*references: ForeignKey, **options: Any) -> ColumnElement[int]:
    return Column(Integer, *references, nullable=False, **options)


def _text(**options: Any) -> ColumnElement[str]:
    return Column(Text, nullable=False, **options)


class Base:
    """A subclass with a `table_name` is a table, with the columns that it lists, in that order."""

    table_name: ClassVar[str]
    indexes: ClassVar[tuple[Index, ...]] = ()
    _options: ClassVar[dict[str, Any]] = STRICT

    def __init_subclass__(cls) -> None:
        if "table_name" not in vars(cls):
            return
        columns = cls._key_columns()
        columns |= {name: each for name, each in vars(cls).items() if isinstance(each, Column)}
        for name, column in columns.items():
            column.name = column.key = name
            setattr(cls, name, column)
        Table(cls.table_name, METADATA, *columns.values(), *cls.indexes, **cls._options)

    @classmethod
    def _key_columns(cls) -> dict[str, Any]:
        """Returns the columns that come before those that the class lists."""
        return {}

    @classmethod
    def table(cls) -> Table:
        return METADATA.tables[cls.table_name]


class Entry(Base):
    """A link of the chain. Its hash covers its rows in the tables of `ALL_PARTS`."""

    table_name = "entries"
    id = _integer(primary_key=True, autoincrement=False)
    kind = _text()
    recorded_at = _text()
    recorded_by = _text()
    hash = _text()


class Part(Base):
    """A row of an entry. Its columns are hashed in order, so that order is part of the format."""

    entry_id: ClassVar[ColumnElement[int]]
    position: ClassVar[ColumnElement[int]]
    _options = CLUSTERED

    @classmethod
    def _key_columns(cls) -> dict[str, Any]:
        return {
            "entry_id": _integer(ForeignKey("entries.id"), primary_key=True),
            "position": _integer(primary_key=True),
        }


class CompanyName(Part):
    """The latest row of a company is its name; the earlier ones still match in rosters."""

    table_name = "company_names"
    company_id = _integer()
    name = _text()


class Truck(Part):
    table_name = "trucks"
    indexes = (Index("trucks_by_key", "truck_key", unique=True),)
    truck_key = _text()
    name = _text()
    opening_score = _integer()


class StoredPlan(Part):
    table_name = "plans"
    indexes = (Index("plans_by_token", "token", unique=True),)
    token = _text()
    method = _text()
    seed = _integer()
    terms = _text()
    equilibrium = _integer()


class StoredBooking(Part):
    """A booked departure. Its destination, distance and standard savings are the front truck's."""

    table_name = "bookings"
    indexes = (
        Index("bookings_by_id", "id", unique=True),
        Index("bookings_by_plan", "plan_entry_id"),
        Index("bookings_by_day", "day"),
        Index("bookings_by_counting_day", "counts_on"),
    )
    id = _integer()
    plan_entry_id = _integer(ForeignKey("entries.id"))
    model = _text()
    destination = _text()
    distance_km = _text()
    standard_leader_saving = _integer()
    standard_follower_saving = _integer()
    time_min = _integer()
    day = _text()
    counts_on = _text()
    price: ColumnElement[int] = Column(Integer, nullable=True)


class StoredSeat(Part):
    """One truck of a booking. `position` is the driving order, in which 0 leads."""

    table_name = "seats"
    indexes = (Index("seats_by_truck", "truck_key", "latest_min", "first_ready_min"),)
    truck_key = _text()
    truck = _text()
    company_id = _integer()
    company = _text()
    first_ready_min = _integer()
    ready_min = _integer()
    latest_min = _integer()
    free_wait_min = _integer()
    wait_cost_millionths_per_min = _integer()
    leader_saving = _integer()
    follower_saving = _integer()
    score_value = _text()
    score = _integer()
    ticket = _text()
    saving = _integer()
    wait_cost = _integer()
    payment = _integer()
    score_change = _integer()


class StoredRoute(Part):
    """Each distinct route of a booking. One of format 1 has none: all go the front truck's way."""

    table_name = "routes"
    destination = _text()
    distance_km = _text()
    # The positions of its trucks' seats, such as "0 2".
    seats = _text()


class StoredLeg(Part):
    table_name = "legs"
    from_km = _text()
    to_km = _text()
    seats = _text()


class StoredPlatoon(Part):
    """The number on the board, for a booking of two or more trucks."""

    table_name = "platoons"
    number = _integer()


class Posting(Part):
    """One seat's money and points, in millionths. Every balance and score is a sum of these."""

    table_name = "postings"
    indexes = (
        Index("postings_by_day", "counts_on", "company_id", "money"),
        Index(
            "points_by_truck", "truck_key", "counts_on", "points", sqlite_where=text("points != 0")
        ),
    )
    counts_on = _text()
    company_id = _integer()
    truck_key = _text()
    money = _integer()
    points = _integer()


class StoredReversal(Part):
    table_name = "reversals"
    indexes = (Index("reversals_by_booking", "booking_entry_id", unique=True),)
    booking_entry_id = _integer(ForeignKey("entries.id"))
    reason = _text()
    counts_on = _text()


class Closing(Part):
    table_name = "closings"
    first_day = _text()
    last_day = _text()


class StoredIssue(Part):
    """What a closing's statements say of their dates and the terminal. Format 1 kept none."""

    table_name = "issues"
    issued_on = _text()
    due_on = _text()
    terminal_name = _text()
    terminal_address = _text()
    terminal_vat = _text()


class IssuedDetails(Part):
    """A company's details at a closing, if it had any."""

    table_name = "issued_details"
    company_id = _integer()
    address = _text()
    vat = _text()
    iban = _text()
    bic = _text()
    email = _text()


class PublicKey(Part):
    """A public key. From this entry on, statements are signed with its private key."""

    table_name = "public_keys"
    public_key = _text()


class HandMade(Part):
    """Marks a booking whose trucks the operator put together."""

    table_name = "hand_made"


class Correction(Part):
    """Marks a booking that takes the place of the one reversed just before it."""

    table_name = "corrections"
    indexes = (Index("corrections_by_booking", "replaced_booking_id"),)
    replaced_booking_id = _integer()


class Merger(Part):
    """From this entry on, the company's postings count on the other's account."""

    table_name = "mergers"
    company_id = _integer()
    into_company_id = _integer()


class RepeatedClosing(Part):
    """Marks a closing of days that may have had statements before a backup was restored."""

    table_name = "repeated_closings"


class ReplacedStatement(Part):
    """A statement of a closing that a restore undid. The company is named as it was then."""

    table_name = "replaced_statements"
    company = _text()
    number = _text()


class StoredCall(Part):
    """Marks a booking that the gate called. Its seats' ready times are their check-ins."""

    table_name = "calls"
    # The last entry when the call read its scores, or 0 if they were read at the booking.
    scores_entry_id = _integer()


class ListedTime(Part):
    """When a truck that the gate called was listed to come. A walk-in has no such row."""

    table_name = "listed_times"
    indexes = (Index("listed_times_by_truck", "truck_key", "listed_min"),)
    # The position of its seat.
    seat = _integer()
    truck_key = _text()
    listed_min = _integer()


class CutTrip(Part):
    """The whole distance of a trip that is cut short for platooning. Its route has the cut one."""

    table_name = "cut_trips"
    # The position of its seat.
    seat = _integer()
    whole_km = _text()


class TerminalBank(Part):
    """Marks a closing through the terminal. A reissue of its statements has one too."""

    table_name = "through_terminal"
    iban = _text()
    bic = _text()
    min_transfer = _integer()


class StoredRunningAccount(Part):
    """A company's account at a closing through the terminal. Positive amounts are owed to it."""

    table_name = "running_accounts"
    company_id = _integer()
    brought_forward = _integer()
    balance = _integer()
    transfer = _integer()


class StoredPayment(Part):
    """A payment or a write-off of the transfer with this reference, in its direction."""

    table_name = "payments"
    id = _integer()
    kind = _text()
    reference = _text()
    amount = _integer()
    day = _text()
    note = _text()
    # As JSON: null if it was entered by hand, or else the list of the bank's ids for its line.
    bank_ids = _text()


class PaymentReversal(Part):
    table_name = "payment_reversals"
    payment_id = _integer()
    day = _text()
    reason = _text()
    bank_ids = _text()


class Reissue(Part):
    """This company's statement of that closing now has the entry's dates and details."""

    table_name = "reissues"
    closing_entry_id = _integer()
    company_id = _integer()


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

    table_name = "settings"
    key = _text(primary_key=True)
    value = _text()


class StoredCompany(Base):
    table_name = "companies"
    key = _text(primary_key=True)
    name = _text()
    defaults = _text()
    colour = _text()


class StoredDay(Base):
    table_name = "days"
    day = _text(primary_key=True)
    revision = _integer()
    plan_token = _text()
    roster = _text()
    plan = _text()
