"""Solves a plan's scenarios in the background, and puts their schedules into the document."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from clspo_app.plan.model.scenario import Scenario
from clspo_app.plan.model.schedule import Schedule
from clspo_app.plan.scenarios.what_if import solve_scenarios
from clspo_app.solving.landing import Landing
from clspo_app.solving.outcome import Outcome
from clspo_app.solving.solver import Solver
from clspo_app.text import tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.solver_job import SolverJob
from clspo_app.ui.widgets.editing import RETRY_MS, is_in_mid_edit


class ScenarioSolving(QObject):
    """The planner may go on editing meanwhile. What was solved arrives at the end, or on Stop, as one undo step."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.status = ""
        self._document = document
        self._job: SolverJob | None = None
        self._landing: Landing | None = None
        self._found: list[tuple[Scenario | None, Schedule]] = []
        document.replaced.connect(self._abandon)
        document.changed.connect(self._follow_edit)

    @property
    def is_running(self) -> bool:
        return self._job is not None

    def start(self) -> None:
        plan, found = self._document.plan, self._found
        self._landing = Landing(plan)
        found.clear()

        def work(solver: Solver, on_progress: Callable[[object], None], should_stop: Callable[[], bool]) -> None:
            settings = plan.solver_settings()
            for each in solve_scenarios(plan, settings, solver.solve_to_the_end, should_stop, on_progress):
                found.append(each)  # one by one, so that a crash keeps those before it

        self._job = SolverJob(work, self)
        self._job.progressed.connect(self._announce)
        self._job.succeeded.connect(self._end)
        self._job.start()
        self._tell(tr("Solving…"))

    def stop(self) -> None:
        if self._job:
            self._job.stop()

    def _follow_edit(self) -> None:
        if self._landing:
            self._landing.follow(self._document.plan)

    def _abandon(self) -> None:
        self._landing = None
        self.stop()

    def _announce(self, scenario: Scenario | None) -> None:
        self._tell(tr("Solving {name}…").format(name=scenario.name) if scenario else tr("Solving the plan as it is…"))

    def _end(self, outcome: Outcome[None]) -> None:
        if self._landing is not None and is_in_mid_edit():
            QTimer.singleShot(RETRY_MS, self, partial(self._end, outcome))
            return
        self._job = None
        if self._landing is not None:
            self._document.apply(self._landing.with_scenarios(self._found), tr("Solve scenarios"))
        self._landing = None
        self._found.clear()
        self._tell(outcome.remarks)

    def _tell(self, status: str) -> None:
        self.status = status
        self.changed.emit()
