"""The terminal's public keys. The private key never enters the ledger."""

from sqlalchemy import Connection, select

from db.chain import Author, appending
from db.columns import PublicKey


def public_keys(connection: Connection) -> list[str]:
    """Returns the public keys in hex, oldest first. The last is the one in use."""
    return list(connection.scalars(select(PublicKey.public_key).order_by(PublicKey.entry_id)))


def record_key(connection: Connection, public_key: str, author: Author) -> None:
    with appending(connection, author) as chain:
        chain.append("key", {PublicKey: [{"public_key": public_key}]})
