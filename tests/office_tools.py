"""The four trips of `rosters/office/clean.csv`, and ways to read what a command says."""

import re

DAY = ("--date", "2026-03-02")
CLEAN = [
    ("ABC 123", "Alfa Frakt", "2026-03-02T08:00", "Hamburg"),
    ("DEF 456", "Boreal Trans", "2026-03-02T08:02", "Hamburg"),
    ("GHI 789", "Cirrus Cargo", "2026-03-02T08:03", "Berlin"),
    ("JKL 012", "Alfa Frakt", "2026-03-02T08:05", "Berlin"),
]


def planned(ran):
    return [truck for departure in ran.json["departures"] for truck in departure["trucks"]]


def trips(ran):
    return sorted(
        (t["truck"], t["company"], t["ready"][:16], t["destination"]) for t in planned(ran)
    )


def offered(ran, option, value):
    """The arguments of an answer, which the message must have offered."""
    assert (option, value) in re.findall(r'(--[a-z]+) "([^"]*)"', ran.err), ran.err
    return option, value
