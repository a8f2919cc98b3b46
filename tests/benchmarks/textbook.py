"""The baseline: the textbook program, given whole to HiGHS. `textbook ROSTER --terms FILE`."""

import json
import sys
from collections import defaultdict
from datetime import date
from pathlib import Path

import highspy

from core.roster import Register, resolve
from core.terms import Terms
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import load_sheet, open_source, read_roster
from operator_app.files.terms_file import read_terms

TIME_LIMIT_S = 120


def solve(trips, limit):
    """A binary variable for each truck, minute and role, and HiGHS's default settings."""
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("time_limit", TIME_LIMIT_S)
    solver.changeObjectiveSense(highspy.ObjSense.kMaximize)
    minutes = {(trip.route, trip.ready_min) for trip in trips}
    leads, follows, gains, rows = defaultdict(list), defaultdict(list), [], []
    for trip in trips:
        first = len(gains)
        for minute in range(trip.ready_min, trip.latest_min + 1):
            if (trip.route, minute) in minutes:
                for role, saving in ((leads, trip.leader_saving), (follows, trip.follower_saving)):
                    role[trip.route, minute].append(len(gains))
                    gains.append(saving - trip.wait_cost(minute))
        rows.append((1, dict.fromkeys(range(first, len(gains)), 1)))
    for slot, leaders in leads.items():
        seats = (limit or len(leaders)) - 1
        rows.append((0, dict.fromkeys(follows[slot], 1) | dict.fromkeys(leaders, -seats)))
        rows.append((0, dict.fromkeys(leaders, 1) | dict.fromkeys(follows[slot], -1)))
    columns = list(range(len(gains)))
    solver.addVars(len(gains), [0] * len(gains), [1] * len(gains))
    solver.changeColsCost(len(gains), columns, gains)
    solver.changeColsIntegrality(len(gains), columns, [1] * len(gains))
    for upper, factors in rows:
        solver.addRow(
            -highspy.kHighsInf, upper, len(factors), list(factors), list(factors.values())
        )
    solver.run()
    finished = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return {"net": solver.getObjectiveValue() / 100, "finished": finished}


if __name__ == "__main__":
    terms, options = read_terms(Path(sys.argv[3]), Terms()), ImportOptions(date.today())
    rows = read_roster(load_sheet(open_source(Path(sys.argv[1])), options), options, terms).rows
    print(json.dumps(solve(resolve(rows, terms, Register(), 0).trips, terms.max_platoon)))
