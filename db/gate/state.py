"""Storing the trucks at the gate. A call enters the chain only when it is booked."""

from datetime import date

from sqlalchemy import Connection

from core.gate.state import Gate
from db.unbooked import load_setting, save_setting


def load_gate(connection: Connection) -> Gate:
    return load_setting(connection, "gate", Gate) or Gate()


def save_gate(connection: Connection, gate: Gate) -> None:
    save_setting(connection, "gate", gate)


def last_called_numbers(connection: Connection) -> dict[date, int]:
    """Returns each local day's highest platoon number that was called, even if withdrawn."""
    return load_setting(connection, "called numbers", dict[date, int]) or {}


def note_called_number(connection: Connection, day: date, number: int) -> None:
    save_setting(connection, "called numbers", last_called_numbers(connection) | {day: number})
