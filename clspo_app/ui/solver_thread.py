"""The thread that drives one solve."""

from functools import partial

from PySide6.QtCore import QObject

from clspo_app.ui.background import Job
from clspo_app.ui.solver_process import solve_apart
from clspo_solver import Problem, Settings
from clspo_solver.problem import Array


class SolverThread(Job):
    """`progressed` carries a Progress and `succeeded` a Result, after `stop` too."""

    def __init__(
        self, problem: Problem, settings: Settings, start: Array | None = None, owner: QObject | None = None
    ) -> None:
        super().__init__(partial(solve_apart, problem, settings, start), owner)
