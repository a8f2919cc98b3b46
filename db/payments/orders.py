"""The files that have been written for the bank. They are a setting, outside the chain."""

from sqlalchemy import Connection

from core.payments.orders import Order
from db.unbooked import load_setting, save_setting

SETTING = "bank_orders"


def load_orders(connection: Connection) -> list[Order]:
    return load_setting(connection, SETTING, list[Order]) or []


def add_order(connection: Connection, order: Order) -> None:
    save_setting(connection, SETTING, [*load_orders(connection), order])
