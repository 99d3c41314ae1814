"""Capacitated lot sizing with overtime: numpy in, numpy out."""

from clspo_solver.evaluation import Evaluation, Figures, evaluate
from clspo_solver.problem import Problem
from clspo_solver.result import Progress, Result
from clspo_solver.settings import Settings
from clspo_solver.solve import solve

__all__ = ["Evaluation", "Figures", "Problem", "Progress", "Result", "Settings", "evaluate", "solve"]
