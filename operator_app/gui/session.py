"""What the window is working on. Views read it, change it through its methods, and listen."""

from PySide6.QtCore import QObject, Signal

from core.errors import Refusal
from core.models import DEFAULT_MODEL
from core.planner import make_plan
from core.plans import Plan
from core.roster import Register
from core.trips import Trip
from operator_app.desk.rosters import Loaded, default_terms, load_roster, today
from operator_app.desk.stopwatch import DEFAULT_TIME_LIMIT_S, limited
from operator_app.files.reading.cells import Source
from operator_app.files.reading.options import ImportOptions
from operator_app.gui.tasks import Runner


class Session(QObject):
    changed = Signal()
    selection_changed = Signal(object)
    told = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.runner = Runner(self)
        self.terms = default_terms()
        self.model = DEFAULT_MODEL
        self.trips: list[Trip] = []
        self.plan: Plan | None = None

    def load(self, source: Source) -> None:
        terms = self.terms

        def show(loaded: Loaded) -> None:
            self.trips, self.plan = loaded.trips, None
            self.changed.emit()
            self.told.emit(" ".join(loaded.reading.notes))

        self.runner.start(
            "Reading…",
            lambda _: load_roster(source, ImportOptions(today(terms)), terms, Register()),
            show,
            self._refuse,
        )

    def make_plan(self) -> None:
        trips, terms, model = self.trips, self.terms, self.model

        def show(plan: Plan) -> None:
            self.plan = plan
            self.changed.emit()

        self.runner.start(
            "Planning…",
            lambda watch: make_plan(
                trips, terms, model, watch=limited(watch, DEFAULT_TIME_LIMIT_S)
            ),
            show,
            self._refuse,
        )

    def _refuse(self, refusal: Refusal) -> None:
        self.told.emit(str(refusal))
