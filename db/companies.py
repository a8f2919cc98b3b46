"""Companies. Their names and mergers are entries of the chain; their settings may change."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import msgspec
from sqlalchemy import Connection, delete, insert, select, update

from core.errors import Refusal
from core.names import name_key
from core.roster import Company
from core.statements.details import filled_from
from core.statements.issuing import NO_DETAILS, Details
from core.terms import OwnTerms
from db.chain import Author, Chain, appending
from db.columns import CompanyName, Merger, Part, StoredCompany
from db.rows import to_json


@dataclass
class _OtherDefaults:
    """A company's settings that are stored in the same JSON object as its own terms."""

    alone: bool = False
    language: str = ""
    details: Details = NO_DETAILS


@dataclass
class Names:
    """The companies' ids, names and mergers, as of one entry of the chain."""

    name_of: dict[int, str] = field(default_factory=dict)
    # By the key of every name that a company has had.
    id_of: dict[str, int] = field(default_factory=dict)
    # For each company that was merged away, the one whose account it ended on.
    merged_into: dict[int, int] = field(default_factory=dict)

    def add(self, company_id: int, name: str) -> None:
        self.name_of[company_id] = name
        self.id_of[name_key(name)] = company_id

    def merge(self, company_id: int, into_id: int) -> None:
        self.merged_into |= dict.fromkeys(self.on_account(company_id), into_id)

    def account(self, company_id: int) -> int:
        """Returns the id of the company that this one was merged into, or else its own."""
        return self.merged_into.get(company_id, company_id)

    def account_called(self, name: str) -> int:
        """Returns the account of the company that has or had this name, or 0 if none has."""
        return self.account(self.id_of.get(name_key(name), 0))

    def on_account(self, account_id: int) -> list[int]:
        """Returns the ids of the account's own company and of all that were merged into it."""
        return [account_id, *(each for each, to in self.merged_into.items() if to == account_id)]

    def account_names(self) -> dict[int, str]:
        """Returns, for every company's id, the name of the account that it is on."""
        return {
            each: self.name_of.get(self.account(each), name) for each, name in self.name_of.items()
        }


def company_names(
    connection: Connection, until_entry_id: int | None = None, *, with_mergers: bool = True
) -> Names:
    """Returns the names as of that entry, or as of now.

    Pass `with_mergers=False` for a ledger of format 1, which has no table of mergers.
    """

    def rows(part: type[Part]) -> Iterable[Any]:
        query = select(part.table()).order_by(part.entry_id, part.position)
        if until_entry_id is not None:
            query = query.where(part.entry_id <= until_entry_id)
        return connection.execute(query)

    names = Names()
    for row in rows(CompanyName):
        names.add(row.company_id, row.name)
    if with_mergers:
        for row in rows(Merger):
            names.merge(row.company_id, row.into_company_id)
    return names


def enrol(chain: Chain, names: Names, companies: Iterable[str]) -> None:
    """Gives an id to each company that has none, in the chain and in `names`."""
    rows = []
    for name in companies:
        if name_key(name) not in names.id_of:
            company_id = len(names.name_of) + 1
            names.add(company_id, name)
            rows.append({"company_id": company_id, "name": name})
    if rows:
        chain.append("names", {CompanyName: rows})


def known_companies(connection: Connection) -> dict[str, Company]:
    """Returns the companies with their settings, under the key of every name each has had."""
    stored = {row.key: _company(row) for row in connection.execute(select(StoredCompany.table()))}
    names = company_names(connection)
    name_of = names.account_names()
    known = {}
    for key, company_id in names.id_of.items():
        name = name_of[company_id]
        known[key] = replace(stored.get(name_key(name), Company(name)), name=name)
    return known | {key: company for key, company in stored.items() if key not in known}


def _company(row: Any) -> Company:
    own = msgspec.json.decode(row.defaults, type=OwnTerms)
    others = msgspec.json.decode(row.defaults, type=_OtherDefaults)
    return Company(row.name, own, row.colour, others.alone, others.language, others.details)


def save_company(connection: Connection, company: Company) -> None:
    key = name_key(company.name)
    connection.execute(delete(StoredCompany.table()).where(StoredCompany.key == key))
    others = _OtherDefaults(company.alone, company.language, company.details)
    defaults = asdict(company.defaults) | asdict(others)
    values = {"name": company.name, "defaults": to_json(defaults), "colour": company.colour}
    connection.execute(insert(StoredCompany.table()).values(key=key, **values))


def rename_company(connection: Connection, old: str, new: str, author: Author) -> None:
    """Renames a company. Bookings keep the old name, and rosters may still use it."""
    known = known_companies(connection)
    old = known.get(name_key(old), Company(old)).name
    holder = known.get(name_key(new))
    if not new:
        raise Refusal(f"The new name for {old} is empty. Write a name.")
    if holder and holder.name != old:
        raise Refusal(
            f'"{new}" is or was the name of another company. Choose another name, or, if the two '
            f"are one company, merge {old} into {holder.name}."
        )
    names = company_names(connection)
    with appending(connection, author) as chain:
        enrol(chain, names, [old])
        chain.append(
            "names", {CompanyName: [{"company_id": names.account_called(old), "name": new}]}
        )
    renamed = update(StoredCompany.table()).where(StoredCompany.key == name_key(old))
    connection.execute(renamed.values(key=name_key(new), name=new))


def merge(
    connection: Connection, company: str, into: str, unbooked: Iterable[str], author: Author
) -> tuple[str, str]:
    """Puts `company` on the account of `into`, and returns the present names of both.

    `unbooked` are the companies of a roster, which the ledger may not know yet.
    """
    known = {name_key(name): name for name in unbooked}
    stored = known_companies(connection)
    known |= {key: each.name for key, each in stored.items()}
    for name in (company, into):
        if name_key(name) not in known:
            raise no_such_company(name, known.values())
    names = company_names(connection)
    old, new = known[name_key(company)], known[name_key(into)]
    if old == new:
        raise Refusal(f'"{company}" and "{into}" are one account already. Name two companies.')
    if names.id_of.get(name_key(company)) in names.merged_into:
        raise Refusal(
            f'"{company}" is merged into {old} already. To move that whole account, merge {old}.'
        )
    with appending(connection, author) as chain:
        enrol(chain, names, [old, new])
        row = {
            "company_id": names.account_called(old),
            "into_company_id": names.account_called(new),
        }
        chain.append("merger", {Merger: [row]})
    connection.execute(delete(StoredCompany.table()).where(StoredCompany.key == name_key(old)))
    leaving, staying = (stored.get(name_key(name), Company(name)) for name in (old, new))
    details = filled_from(staying.details, leaving.details)
    save_company(connection, replace(staying, details=details))
    return old, new


def no_such_company(name: str, known: Iterable[str]) -> Refusal:
    names = ", ".join(sorted(set(known), key=name_key)[:40]) or "none yet"
    return Refusal(f'The ledger has no company called "{name}". Its companies are: {names}.')
