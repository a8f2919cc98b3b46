"""The sample ferry: a ledger of its own, a fast clock, and trucks that check themselves in."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import resources
from core.day import Roster
from core.errors import Refusal
from core.gate.listing import Listed
from core.times import local_time
from operator_app.desk import days
from operator_app.desk.desk import Desk, now, today
from operator_app.desk.gate.checking_in import check_in
from operator_app.desk.rosters import sample_terms
from operator_app.files.reading.cells import Source
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import load_sheet, read_roster

SAMPLE_FERRY = "sample-ferry.csv"
TIMES_FASTER = 30
UNLOADING_MIN = 20
LANES = tuple("123456")


class SampleFerry:
    """Makes its ledger in `folder`. Its clock starts as the ferry docks."""

    def __init__(self, folder: Path) -> None:
        terms = replace(
            sample_terms(), arrives_early_min=0, arrives_late_min=UNLOADING_MIN, lanes=LANES
        )
        self._day = today(terms)
        options = ImportOptions(self._day)
        sheet = load_sheet(Source(SAMPLE_FERRY, resources.read(SAMPLE_FERRY)), options)
        rows = read_roster(sheet, options, terms).rows
        self._to_come = {row.id: row.checked_in_min for row in rows}
        self._rows = [replace(row, checked_in_min=None) for row in rows]
        self.desk = Desk(folder / "sample.sqlite")
        self.desk.save_terms(terms)
        days.save_roster(self.desk, days.open_last_day(self.desk), Roster(tuple(self._rows)))
        self._docked_at = local_time(min(row.ready_min for row in rows), "UTC")
        self._began_at = now()

    def now(self) -> datetime:
        return self._docked_at + TIMES_FASTER * (now() - self._began_at)

    def unload(self, now_min: int) -> None:
        """Checks in the trucks that have come by this minute, each of them once."""
        for row in self._rows:
            came_min = self._to_come.get(row.id)
            if came_min is not None and came_min <= now_min:
                del self._to_come[row.id]
                # The operator may have checked it in already, or taken it off the list.
                with suppress(Refusal):
                    check_in(self.desk, Listed(self._day, row, "expected"), came_min)
