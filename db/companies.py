"""Companies. Their names are entries of the chain; their defaults and colours may change."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import msgspec
from sqlalchemy import Connection, delete, insert, select, update

from core.errors import Refusal
from core.names import name_key
from core.roster import Company
from core.terms import OwnTerms
from db.chain import Author, Chain, appending
from db.rows import to_json
from db.tables import CompanyName, StoredCompany


@dataclass
class _OtherDefaults:
    """They stand in the same JSON as the company's own terms."""

    alone: bool = False
    language: str = ""


@dataclass
class Names:
    name_of: dict[int, str] = field(default_factory=dict)
    # By the key of every name that a company has had.
    id_of: dict[str, int] = field(default_factory=dict)

    def add(self, company_id: int, name: str) -> None:
        self.name_of[company_id] = name
        self.id_of[name_key(name)] = company_id


def company_names(connection: Connection, until_entry_id: int | None = None) -> Names:
    query = select(CompanyName.company_id, CompanyName.name)
    if until_entry_id is not None:
        query = query.where(CompanyName.entry_id <= until_entry_id)
    names = Names()
    for company_id, name in connection.execute(
        query.order_by(CompanyName.entry_id, CompanyName.position)
    ):
        names.add(company_id, name)
    return names


def enrol(chain: Chain, names: Names, companies: Iterable[str]) -> None:
    """Give an id to each company that has none."""
    rows = []
    for name in companies:
        if name_key(name) not in names.id_of:
            company_id = len(names.name_of) + 1
            names.add(company_id, name)
            rows.append({"company_id": company_id, "name": name})
    if rows:
        chain.append("names", {CompanyName: rows})


def known_companies(connection: Connection) -> dict[str, Company]:
    """By the key of every name that each has had."""
    stored = {row.key: _company(row) for row in connection.execute(select(StoredCompany.table()))}
    names, known = company_names(connection), {}
    for key, company_id in names.id_of.items():
        name = names.name_of[company_id]
        known[key] = replace(stored.get(name_key(name), Company(name)), name=name)
    return known | {key: company for key, company in stored.items() if key not in known}


def _company(row: Any) -> Company:
    own = msgspec.json.decode(row.defaults, type=OwnTerms)
    others = msgspec.json.decode(row.defaults, type=_OtherDefaults)
    return Company(row.name, own, row.colour, others.alone, others.language)


def save_company(connection: Connection, company: Company) -> None:
    key = name_key(company.name)
    connection.execute(delete(StoredCompany).where(StoredCompany.key == key))
    defaults = asdict(company.defaults) | {"alone": company.alone, "language": company.language}
    values = {"name": company.name, "defaults": to_json(defaults), "colour": company.colour}
    connection.execute(insert(StoredCompany).values(key=key, **values))


def rename_company(connection: Connection, old: str, new: str, author: Author) -> None:
    """Bookings keep the old name, and rosters that still use it still find the company."""
    known = known_companies(connection)
    old = known.get(name_key(old), Company(old)).name
    holder = known.get(name_key(new))
    if not new:
        raise Refusal(f"The new name for {old} is empty. Write a name.")
    if holder and holder.name != old:
        raise Refusal(
            f'"{new}" is or was the name of another company, and two accounts cannot be joined. '
            "Choose another name."
        )
    names = company_names(connection)
    with appending(connection, author) as chain:
        enrol(chain, names, [old])
        chain.append(
            "names", {CompanyName: [{"company_id": names.id_of[name_key(old)], "name": new}]}
        )
    renamed = update(StoredCompany).where(StoredCompany.key == name_key(old))
    connection.execute(renamed.values(key=name_key(new), name=new))
