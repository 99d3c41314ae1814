"""The solving service on a thread of its own, with Qt's signals."""

from functools import partial

from PySide6.QtCore import QObject

from clspo_app.solving.outcome import Work, attempt
from clspo_app.solving.process import STOP_GRACE_SECONDS
from clspo_app.solving.solver import Solver
from clspo_app.ui.core.background import Job
from clspo_app.ui.core.preferences import solver_threads


class SolverJob(Job):
    """Runs `work(solver, on_progress, should_stop)`. It always ends with `succeeded`, which carries an Outcome."""

    def __init__(self, work: Work[object], owner: QObject | None = None, grace: float = STOP_GRACE_SECONDS) -> None:
        super().__init__(partial(attempt, work, Solver(solver_threads(), grace)), owner)
