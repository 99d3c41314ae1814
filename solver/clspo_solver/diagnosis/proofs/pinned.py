"""Where every schedule starts from: the stock and hours with the pinned lots alone."""

from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from clspo_solver.diagnosis.quantities import must_be_on_time
from clspo_solver.model.arrays import Array, beyond_noise, sum_by
from clspo_solver.model.evaluation import Evaluation, evaluate
from clspo_solver.model.flows import Flows, flows
from clspo_solver.model.problem import Problem

P = ParamSpec("P")
T = TypeVar("T")


def per_problem(compute: Callable[Concatenate[Problem, P], T]) -> Callable[Concatenate[Problem, P], T]:
    """Remember each answer for as long as the problem lives. It must not refer to the problem, nor be changed."""
    answers: WeakKeyDictionary[Problem, dict[object, T]] = WeakKeyDictionary()

    @wraps(compute)
    def remembered(problem: Problem, /, *args: P.args, **options: P.kwargs) -> T:
        known, question = answers.setdefault(problem, {}), (*args, *options.items())
        if question not in known:
            known[question] = compute(problem, *args, **options)
        return known[question]

    return remembered


def pinned_alone(problem: Problem) -> Evaluation:
    return evaluate(problem, problem.pinned_lots)


@per_problem
def pinned_flows(problem: Problem) -> Flows:
    return flows(problem, problem.pinned_lots)


@per_problem
def pinned_hours(problem: Problem) -> Array:
    """The least that the pinned lots take, by resource and period. Their changeovers depend on the other lots."""
    if not problem.pinned_lots.any():
        return np.zeros(problem.regular_hours.shape)
    pinned = pinned_alone(problem)
    return np.where(problem.sequenced[:, None], pinned.run_hours, pinned.load)


def spare_hours(problem: Problem, hours: Array) -> Array:
    """What the pinned lots leave of these hours. Where every lot on a resource is firm, nothing can use them."""
    way, line = problem.steps
    in_use = sum_by(line, problem.choosable[way].astype(float), problem.resources) > 0
    return np.where(in_use, np.maximum(hours - pinned_hours(problem), 0), 0)


def stock_wanted(problem: Problem, *, safety: bool) -> Array:
    """The least stock at each period's end that is on time and, if asked, holds the safety stock."""
    wanted = np.where(must_be_on_time(problem), 0.0, -np.inf)
    if safety:
        is_held = (problem.safety_stock > 0) & np.isnan(problem.shortfall_cost)[:, None]
        wanted = np.where(is_held, problem.safety_stock, wanted)
    return wanted


def requirement(problem: Problem, *, safety: bool = False) -> Array:
    """What must arrive beside the pinned lots by each period's end, for the item's customers and pinned parents."""
    missing = stock_wanted(problem, safety=safety) - pinned_flows(problem).stock
    return np.maximum.accumulate(beyond_noise(missing, problem.noise[:, None]), axis=1)
