"""The thread that drives one solve."""

from functools import partial

from PySide6.QtCore import QObject

from clspo_app.ui.core.background import Job
from clspo_app.ui.core.solver_process import solve_apart
from clspo_solver import Problem, Settings
from clspo_solver.model.problem import Array

GRACE_SECONDS = 2.0
"""The window does not wait this long for a Stop, so the process gets time to answer, and stays warm."""


class SolverThread(Job):
    """`progressed` carries a Progress and `succeeded` a Result, after `stop` too."""

    def __init__(
        self, problem: Problem, settings: Settings, start: Array | None = None, owner: QObject | None = None
    ) -> None:
        super().__init__(partial(solve_apart, problem, settings, start, grace=GRACE_SECONDS), owner)
