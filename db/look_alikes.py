"""The booked plates that another plate may look like."""

from collections.abc import Iterable

from sqlalchemy import Connection, select

from core.names import plate_look
from db.columns import Truck
from db.scores import known_trucks


def candidates(connection: Connection, plates: Iterable[str]) -> list[str]:
    """Returns these plates' booked Latin forms, and every booked plate that is not plain ASCII."""
    in_latin = (plate_look(plate) for plate in plates if not plate.isascii())
    latin = [truck.name for truck in known_trucks(connection, in_latin).values()]
    has_other_letter = Truck.truck_key.op("GLOB")("*[^ -~]*")
    return [*connection.scalars(select(Truck.name).where(has_other_letter)), *latin]
