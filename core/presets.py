"""Published savings and size limits, as changes to the terms."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True, slots=True)
class Preset:
    title: str
    credit: str
    # The changes to pass to `amend`. Terms that the source says nothing of are left out.
    changes: Mapping[str, Decimal | int | None]


def _savings(leader: str, middle: str | None, follower: str) -> dict[str, Decimal | int | None]:
    return {
        "leader_saving_percent": Decimal(leader),
        "middle_saving_percent": Decimal(middle) if middle else None,
        "follower_saving_percent": Decimal(follower),
    }


def _trial(name: str, low: str, high: str) -> list[Preset]:
    """Returns two presets, one for each end of the range that a road trial reported."""
    credit = (
        f"The {name} road trial reported {low}–{high}%. This gives one end of that range to every "
        "follower, and nothing to the leader."
    )
    return [
        Preset(f"{name} trial, {end} end: {percent}%", credit, _savings("0", None, percent))
        for end, percent in (("low", low), ("high", high))
    ]


PRESETS = (
    Preset(
        "The paper: 10% for followers",
        "The set-up of Johansson and Mårtensson, and this program's default.",
        _savings("0", None, "10"),
    ),
    Preset(
        "Daimler: 2, 11 and 9%, three trucks",
        "Daimler's own claim of 2016, for the first, middle and last of three trucks.",
        _savings("2", "11", "9") | {"max_platoon": 3},
    ),
    Preset(
        "NACFE: 4 and 10%, two trucks",
        "From the North American Council for Freight Efficiency, for a leader and one follower.",
        _savings("4", None, "10") | {"max_platoon": 2},
    ),
    *_trial("EDDI", "3", "4"),
    *_trial("HelmUK", "0.5", "4.1"),
    Preset(
        "Three trucks at most",
        "The limit in Pennsylvania and Minnesota. The savings stay as they are.",
        {"max_platoon": 3},
    ),
)
