"""The tables of `db.columns` as classes of SQLAlchemy's ORM, for programs that import them.

The program itself never loads this module, since mapping the classes is slow.
"""

from typing import Any, cast

from sqlalchemy import Table
from sqlalchemy.orm import DeclarativeBase

from db import columns

STRICT = columns.STRICT
CLUSTERED = columns.CLUSTERED


class Base(DeclarativeBase):
    metadata = columns.METADATA

    @classmethod
    def table(cls) -> Table:
        return cast(Table, cls.__table__)


class Part(Base):
    __abstract__ = True


def _mapped(plain: type[columns.Base]) -> Any:
    base = Part if issubclass(plain, columns.Part) else Base
    members = {
        "__table__": plain.table(),
        "__tablename__": plain.table_name,
        "__module__": __name__,
    }
    return type(plain.__name__, (base,), members)


Entry = _mapped(columns.Entry)
CompanyName = _mapped(columns.CompanyName)
Truck = _mapped(columns.Truck)
StoredPlan = _mapped(columns.StoredPlan)
StoredBooking = _mapped(columns.StoredBooking)
StoredSeat = _mapped(columns.StoredSeat)
StoredRoute = _mapped(columns.StoredRoute)
StoredLeg = _mapped(columns.StoredLeg)
StoredPlatoon = _mapped(columns.StoredPlatoon)
Posting = _mapped(columns.Posting)
StoredReversal = _mapped(columns.StoredReversal)
Closing = _mapped(columns.Closing)
StoredIssue = _mapped(columns.StoredIssue)
IssuedDetails = _mapped(columns.IssuedDetails)
PublicKey = _mapped(columns.PublicKey)
HandMade = _mapped(columns.HandMade)
Correction = _mapped(columns.Correction)
Merger = _mapped(columns.Merger)
RepeatedClosing = _mapped(columns.RepeatedClosing)
ReplacedStatement = _mapped(columns.ReplacedStatement)
StoredCall = _mapped(columns.StoredCall)
ListedTime = _mapped(columns.ListedTime)
CutTrip = _mapped(columns.CutTrip)
TerminalBank = _mapped(columns.TerminalBank)
StoredRunningAccount = _mapped(columns.StoredRunningAccount)
StoredPayment = _mapped(columns.StoredPayment)
PaymentReversal = _mapped(columns.PaymentReversal)
Reissue = _mapped(columns.Reissue)
Setting = _mapped(columns.Setting)
StoredCompany = _mapped(columns.StoredCompany)
StoredDay = _mapped(columns.StoredDay)


def _mapped_parts(parts: tuple[type[columns.Part], ...]) -> tuple[type[Part], ...]:
    return tuple(globals()[part.__name__] for part in parts)


PARTS = _mapped_parts(columns.PARTS)
OCCASIONAL_PARTS = _mapped_parts(columns.OCCASIONAL_PARTS)
FORMAT_3_PARTS = _mapped_parts(columns.FORMAT_3_PARTS)
ALL_PARTS = _mapped_parts(columns.ALL_PARTS)
