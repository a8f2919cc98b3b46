"""Means on the paper's set-up, from a separate implementation: 1,000 rosters a column."""

RUNS = 1000
TRUCKS = (2, 5, 10, 20, 29)
# Mean utility a truck in SEK, and percentage of followers.
FIGURES = {
    ("spontaneous", "best"): [(1.6, 2), (6.2, 6), (14.0, 13), (26.5, 25), (36.4, 35)],
    ("market", "best"): [(15.9, 25), (29.5, 40), (43.3, 54), (50.0, 63), (50.5, 65)],
    ("score", "paper"): [(10.6, 16), (26.9, 40), (41.6, 59), (53.1, 75), (57.9, 81)],
    ("even-out", "paper"): [(13.1, 17), (30.9, 39), (45.0, 54), (58.6, 66), (66.0, 71)],
    ("cooperative", "paper"): [(16.4, 30), (30.1, 47), (43.2, 57), (55.1, 62), (60.5, 63)],
    ("score", "best"): [(10.6, 16), (28.1, 41), (44.4, 62), (56.5, 77), (61.1, 83)],
    ("even-out", "best"): [(13.1, 17), (34.7, 45), (51.5, 64), (64.4, 75), (70.5, 80)],
    ("cooperative", "best"): [(16.4, None), (36.5, None), (51.9, None), (64.5, None), (70.5, None)],
}


def tolerance(deviation, runs, printed_to):
    """Three and a half standard errors of the difference, plus the table's own rounding."""
    return 3.5 * deviation * (1 / runs + 1 / RUNS) ** 0.5 + printed_to / 2
