"""What the searches for a cure share."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from clspo_solver.model.evaluation import ties
from clspo_solver.model.problem import Problem
from clspo_solver.model.result import Result
from clspo_solver.model.schedule import Schedule, as_schedule
from clspo_solver.runtime.settings import Settings

ShouldStop = Callable[[], bool] | None


def within(settings: Settings, seconds: float) -> Settings:
    return settings if np.isinf(seconds) else replace(settings, seconds=max(seconds, 0.05))


def schedule_in(problem: Problem, result: Result) -> Schedule:
    return as_schedule(problem, result.schedule or result.lots)


def is_less(figures: Sequence[float], others: Sequence[float]) -> bool:
    """By the first figure that differs."""
    for figure, other in zip(figures, others, strict=True):
        if not ties(figure, other):
            return figure < other
    return False
