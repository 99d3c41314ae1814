"""Capacitated lot sizing with overtime: numpy in, numpy out."""

from clspo_solver.model.evaluation import Evaluation, Figures, evaluate
from clspo_solver.model.problem import Problem
from clspo_solver.model.result import Progress, Result
from clspo_solver.model.schedule import Schedule
from clspo_solver.runtime.settings import Settings
from clspo_solver.solve import solve

__all__ = ["Evaluation", "Figures", "Problem", "Progress", "Result", "Schedule", "Settings", "evaluate", "solve"]
