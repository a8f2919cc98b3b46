"""The terminal's terms, and the values that a company or a trip may set for itself."""

import difflib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from core.errors import Refusal
from core.languages import DEFAULT_LANGUAGE, LANGUAGES
from core.money import plain
from core.names import name_key, tidy
from core.roads.tree import MAX_PLACES, tree_faults
from core.statements.details import checked_detail
from core.times import MINUTES_PER_DAY


@dataclass(frozen=True, slots=True)
class Terms:
    """The terminal's prices, limits and roads. The defaults are the paper's set-up."""

    currency: str = "SEK"
    timezone: str = "UTC"
    fuel_price: Decimal = Decimal(15)
    consumption_l_per_100km: Decimal = Decimal(35)
    follower_saving_percent: Decimal = Decimal(10)
    leader_saving_percent: Decimal = Decimal(0)
    distance_km: Decimal = Decimal(200)
    max_wait_min: int = 10
    free_wait_min: int = 0
    wait_cost_per_min: Decimal = Decimal(10)
    max_platoon: int = 0
    score_value_share: Decimal = Decimal("0.25")
    price_steps: tuple[Decimal, ...] = tuple(Decimal(step) / 5 for step in (1, 2, 3, 4))
    co2_kg_per_litre: Decimal = Decimal("2.68")
    # The km from the terminal to each place, and for some of them the place before.
    routes: Mapping[str, Decimal] = field(default_factory=dict)
    via: Mapping[str, str] = field(default_factory=dict)
    # What a truck between two others saves. None means as much as a follower.
    middle_saving_percent: Decimal | None = None
    # No amount depends on those below, so a plan or a pin outlasts a change to them.
    terminal_name: str = field(default="", compare=False)
    terminal_address: str = field(default="", compare=False)
    terminal_vat: str = field(default="", compare=False)
    payment_days: int = field(default=30, compare=False)
    slip_language: str = field(default=DEFAULT_LANGUAGE, compare=False)
    # Whether each company settles with the terminal alone, and the least that is worth a transfer.
    settle_through_terminal: bool = field(default=False, compare=False)
    min_transfer: Decimal = field(default=Decimal(0), compare=False)
    terminal_iban: str = field(default="", compare=False)
    terminal_bic: str = field(default="", compare=False)
    # The gate expects a truck between so many minutes before its listed time and so many after.
    arrives_early_min: int = field(default=5, compare=False)
    arrives_late_min: int = field(default=20, compare=False)
    # The names of the lanes where called platoons line up.
    lanes: tuple[str, ...] = field(default=(), compare=False)
    # Turns a driver's time before a break into a distance. A trip that it changes differs itself.
    speed_kmh: Decimal = field(default=Decimal(80), compare=False)

    def has_room(self, trucks: int) -> bool:
        """Returns whether a departure of this many trucks may take one more."""
        return not self.max_platoon or trucks < self.max_platoon


@dataclass(frozen=True, slots=True)
class OwnTerms:
    """The values that a trip or a company sets for itself.

    None means that the company's default applies, or else the terminal's terms.
    """

    max_wait_min: int | None = None
    free_wait_min: int | None = None
    wait_cost_per_min: Decimal | None = None
    consumption_l_per_100km: Decimal | None = None
    leader_saving: Decimal | None = None
    follower_saving: Decimal | None = None
    score_value: Decimal | None = None


OWN_FIELDS = tuple(each.name for each in fields(OwnTerms))
WHOLE_NUMBERS = frozenset(
    {
        "max_wait_min",
        "free_wait_min",
        "max_platoon",
        "payment_days",
        "arrives_early_min",
        "arrives_late_min",
        "drive_left_min",
    }
)
MAX_PRICE_STEPS = 20
MAX_LANES = 100
MAX_LANE_LENGTH = 20
MAX_TEXT_LENGTH = 200

# Far above any real value, yet low enough that sums stay exact in SQLite and in HiGHS.
LARGEST = {
    "max_wait_min": MINUTES_PER_DAY,
    "free_wait_min": MINUTES_PER_DAY,
    "max_platoon": 100_000,
    "distance_km": 20_000,
    "consumption_l_per_100km": 500,
    "fuel_price": 100_000,
    "follower_saving_percent": 100,
    "leader_saving_percent": 100,
    "middle_saving_percent": 100,
    "wait_cost_per_min": 1_000_000,
    "leader_saving": 100_000_000,
    "follower_saving": 100_000_000,
    "score_value": 100_000_000,
    "score": 1_000_000,
    "score_value_share": 100,
    "price_steps": 1,
    "co2_kg_per_litre": 100,
    "payment_days": 365,
    "min_transfer": 100_000_000,
    "speed_kmh": 200,
    "drive_left_min": MINUTES_PER_DAY,
    "arrives_early_min": MINUTES_PER_DAY,
    "arrives_late_min": MINUTES_PER_DAY,
}
_ABOVE_ZERO = frozenset({"fuel_price", "distance_km", "price_steps", "speed_kmh"})


def checked_number(name: str, value: Decimal) -> Decimal | int:
    """Returns the value for the term or roster column `name`, as an int if it must be whole.

    A value outside its range is refused, with a text that continues a sentence about the value.
    """
    if not value.is_finite():
        raise Refusal("is not a number. Write digits, such as 12.5")
    if value < 0 and name != "score":
        raise Refusal("is negative. Write zero or more")
    if name in _ABOVE_ZERO and value < Decimal("0.0001"):
        raise Refusal("is too small. Write a number above zero")
    if value.copy_abs() > LARGEST[name]:
        hours = " minutes (24 hours)" if name.endswith("wait_min") else ""
        raise Refusal(f"is past the limit. Write at most {LARGEST[name]}{hours}")
    if name not in WHOLE_NUMBERS:
        return value.copy_abs() if value.is_zero() else value
    if value != value.to_integral_value():
        raise Refusal("is not a whole number. Round it")
    return int(value)


def amend(terms: Terms, changes: Mapping[str, object]) -> Terms:
    """Returns the terms with these keys changed, or refuses with a list of every fault.

    Routes and vias are added to those that there are. An empty distance removes a place with its
    own via, and an empty via or middle saving removes that.
    """
    accepted: dict[str, Any] = {}
    faults = []
    for key, value in changes.items():
        if key == "terminal_vat" and value == terms.terminal_vat:
            continue  # An earlier release may have stored it without its country.
        try:
            accepted[key] = _checked_term(key, value)
        except Refusal as fault:
            faults.append(f"{tidy(key)}: {fault}.")
    removed = {name_key(name) for name, km in accepted.get("routes", {}).items() if km is None}
    if "routes" in accepted:
        changed = {name_key(name) for name in accepted["routes"]}
        kept = {name: km for name, km in terms.routes.items() if name_key(name) not in changed}
        accepted["routes"] = kept | {name: km for name, km in accepted["routes"].items() if km}
    routes = accepted.get("routes", terms.routes)
    kept_via = {name: before for name, before in terms.via.items() if name_key(name) not in removed}
    accepted["via"] = _in_listed_spelling([kept_via, accepted.get("via", {})], routes)
    amended = replace(terms, **accepted)
    # With the routes refused, every place would be called unknown as well.
    if "routes" in accepted or "routes" not in changes:
        faults += tree_faults(routes, amended.via)
    if len(routes) > MAX_PLACES:
        faults.append(f"routes: {len(routes):,} places are too many. Keep at most {MAX_PLACES:,}.")
    middle_percent = amended.middle_saving_percent
    if middle_percent is not None and middle_percent < amended.leader_saving_percent:
        faults.append(
            f"middle_saving_percent: {plain(middle_percent)} is below leader_saving_percent. A "
            "truck between two others saves at least as much as the leader; raise it."
        )
    if amended.leader_saving_percent > amended.follower_saving_percent:
        faults.append(
            f"leader_saving_percent: {plain(amended.leader_saving_percent)} is above "
            "follower_saving_percent. A leader cannot save more than a follower; lower it."
        )
    if faults:
        raise Refusal("\n".join(faults))
    return amended


def _checked_term(key: str, value: object) -> object:
    """Returns the value in the form that `Terms` holds for this key, or refuses it."""
    known = [each.name for each in fields(Terms)]
    if key not in known:
        nearest = difflib.get_close_matches(key, known, n=1)
        hint = f"Did you mean {nearest[0]}? " if nearest else ""
        raise Refusal(f"no such term. {hint}The terms are {', '.join(known)}")
    if key == "currency":
        if not isinstance(value, str) or not re.fullmatch("[A-Za-z]{3}", value.strip()):
            raise Refusal(f'{value!r} is not a currency. Write a code such as "SEK" or "EUR"')
        return value.strip().upper()
    if key == "timezone":
        try:
            return ZoneInfo(str(value)).key
        except (KeyError, ValueError, OSError):
            raise Refusal(
                f'{value!r} is not a time zone. Write a name such as "Europe/Stockholm"'
            ) from None
    if key == "terminal_name":
        if not isinstance(value, str) or len(value) > MAX_TEXT_LENGTH:
            raise Refusal(f"write a text of at most {MAX_TEXT_LENGTH} characters, in quotes")
        return tidy(value)
    if key == "settle_through_terminal":
        if not isinstance(value, bool):
            raise Refusal("write true or false, without quotes")
        return value
    if key in ("terminal_address", "terminal_vat", "terminal_iban", "terminal_bic"):
        if not isinstance(value, str):
            raise Refusal("write a text, in quotes")
        try:
            return checked_detail(key.removeprefix("terminal_"), value)
        except Refusal as fault:
            raise Refusal(f'"{tidy(value)[:60]}" {fault}') from None
    if key == "slip_language":
        if str(value).lower() not in LANGUAGES:
            raise Refusal(f"{value!r} is not a slip's language. Write {', '.join(LANGUAGES)}")
        return str(value).lower()
    if key == "price_steps":
        if not isinstance(value, list | tuple) or not 1 <= len(value) <= MAX_PRICE_STEPS:
            raise Refusal(f"write a list of 1 to {MAX_PRICE_STEPS} shares, such as [0.2, 0.4]")
        return tuple(sorted({_number(key, step) for step in value}))
    if key == "lanes":
        return _checked_lanes(value)
    if key == "routes":
        return _checked_routes(value)
    if key == "via":
        return _checked_via(value)
    if key == "middle_saving_percent" and value in (None, ""):
        return None
    return _number(key, value)


def _checked_lanes(lanes: object) -> tuple[str, ...]:
    example = 'such as ["1", "2", "North"]'
    if not isinstance(lanes, list | tuple) or len(lanes) > MAX_LANES:
        raise Refusal(f"write a list of at most {MAX_LANES} names, {example}")
    names: dict[str, str] = {}
    for lane in lanes:
        if isinstance(lane, bool) or not isinstance(lane, str | int):
            raise Refusal(f"{lane} is not a name. Write a list {example}")
        name = tidy(str(lane))
        if not 0 < len(name) <= MAX_LANE_LENGTH:
            raise Refusal(f"give each lane a name of 1 to {MAX_LANE_LENGTH} characters")
        if name_key(name) in names:
            raise Refusal(f'"{name}" is listed twice. Give each lane its own name')
        names[name_key(name)] = name
    return tuple(names.values())


def _checked_routes(routes: object) -> dict[str, Decimal | int | None]:
    """Returns the km by place. None stands for a place that is to be removed."""
    if not isinstance(routes, Mapping):
        raise Refusal("write a [routes] table with lines such as Hamburg = 340")
    checked: dict[str, tuple[str, Decimal | int | None]] = {}
    for spelling, distance_km in routes.items():
        name = tidy(spelling)
        if not name or name_key(name) in checked:
            raise Refusal(f"{name!r} is empty or listed twice. Keep one line for each destination")
        try:
            km = None if distance_km == "" else _number("distance_km", distance_km)
            checked[name_key(name)] = name, km
        except Refusal as fault:
            remedy = ", or move this term above [routes]" if name in LARGEST else ""
            raise Refusal(f"{name}: {fault}{remedy}") from None
        if name in LARGEST:
            raise Refusal(f"{name} is a term, not a destination. Move it above [routes]")
    return dict(checked.values())


def _checked_via(via: object) -> dict[str, str]:
    if not isinstance(via, Mapping):
        raise Refusal('write a [via] table with lines such as Kiel = "Hamburg"')
    checked: dict[str, tuple[str, str]] = {}
    for spelling, before in via.items():
        name = tidy(spelling)
        if name in LARGEST:
            raise Refusal(f"{name} is a term, not a place. Move it above [routes] and [via]")
        if not isinstance(before, str):
            raise Refusal(f"{name}: {before} is not a place. Write the name of one, in quotes")
        if name_key(name) in checked:
            raise Refusal(f"{name} is listed twice. Keep one line for each place")
        checked[name_key(name)] = name, tidy(before)
    return dict(checked.values())


def _in_listed_spelling(
    layers: Iterable[Mapping[str, str]], places: Iterable[str]
) -> dict[str, str]:
    """Joins several tables of vias into one, with places spelt as in `places`.

    A later table overrides an earlier one, and an empty via is dropped.
    """
    spelling = {name_key(name): name for name in places}
    joined = {
        spelling.get(name_key(name), name): spelling.get(name_key(before), before)
        for layer in layers
        for name, before in layer.items()
    }
    return {name: before for name, before in joined.items() if before}


def _number(name: str, value: object) -> Decimal | int:
    if isinstance(value, bool) or not isinstance(value, int | Decimal):
        raise Refusal(f"{value!r} is not a number. Write digits without quotes, such as 12.5")
    try:
        return checked_number(name, Decimal(value))
    except Refusal as fault:
        raise Refusal(f"{value} {fault}") from None
