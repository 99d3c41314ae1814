"""One run of HiGHS on a program that is built. This is for job functions, so it runs in the child process."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic

import highspy
import numpy as np

from clspo_solver.methods.highs.messages import Caller, Effort, News, Solution
from clspo_solver.model.problem import Array

SECONDS_BETWEEN_BOUNDS = 0.05


class JobCancelledError(Exception):
    """Ends a job function whose caller no longer waits for it."""


@dataclass(frozen=True, eq=False)
class Outcome(Generic[Solution]):
    solution: Solution | None
    value: float
    """The objective of the solution; infinite if there is none."""
    bound: float
    """Minus infinity if nothing is proved."""
    is_complete: bool


def new_highs() -> highspy.Highs:
    """Quiet, and on one thread. A process's first run fixes the number of threads, and any other is then an error."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    return highs


def search(
    highs: highspy.Highs,
    effort: Effort,
    caller: Caller[Solution],
    solution_of: Callable[[Array], Solution],
    *,
    start: Array | None = None,
    cost_unit: float = 1.0,
    tells_bounds: bool = True,
) -> Outcome[Solution]:
    """Minimise, and tell the caller of each better solution and bound on the way.

    `start` has a value for every column. HiGHS's objective is multiplied by `cost_unit`. `tells_bounds` is false for
    a program that leaves out some of the plan's schedules, since its bound proves nothing about the plan.
    """
    _set_options(highs, effort)
    bound_told, time_told = -np.inf, time.monotonic()

    def tell_solution(event: Any) -> None:
        caller.tell(News(solution_of(np.asarray(event.data_out.mip_solution))))

    def tell_bound(event: Any) -> None:
        nonlocal bound_told, time_told
        bound = event.data_out.mip_dual_bound * cost_unit
        if tells_bounds and bound_told < bound < np.inf and time.monotonic() - time_told > SECONDS_BETWEEN_BOUNDS:
            bound_told = bound
            time_told = time.monotonic()
            caller.tell(News(bound=bound))
        if caller.has_cancelled.is_set():
            event.interrupt()

    highs.cbMipImprovingSolution.subscribe(tell_solution)
    highs.cbMipInterrupt.subscribe(tell_bound)
    if start is not None:
        # Last, since a change to the program would drop it.
        highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
    if not caller.has_cancelled.is_set():
        status = highs.run()
        # It did not even begin. Numerical trouble on the way has a status of its own, and only proves nothing.
        if status == highspy.HighsStatus.kError and highs.getModelStatus() == highspy.HighsModelStatus.kNotset:
            raise RuntimeError("HiGHS refused to run")
    highs.cbMipImprovingSolution.unsubscribe(tell_solution)
    highs.cbMipInterrupt.unsubscribe(tell_bound)
    if caller.has_cancelled.is_set():
        raise JobCancelledError
    return _outcome(highs, solution_of, cost_unit)


def typical_cost(costs: Array) -> float:
    """The unit in which to give HiGHS these costs, since its tolerances are absolute."""
    present = costs[costs > 0]
    if not len(present):
        return 1.0
    return float(np.clip(np.median(present), present.max() * 1e-7, present.min() * 1e4))


def _set_options(highs: highspy.Highs, effort: Effort) -> None:
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("random_seed", effort.seed % 2**31)
    highs.setOptionValue("mip_rel_gap", effort.gap)
    highs.setOptionValue("mip_abs_gap", 1e-8)
    highs.setOptionValue("time_limit", max(effort.seconds, 0.01))
    if effort.nodes is not None:
        highs.setOptionValue("mip_max_nodes", min(effort.nodes, 2**31 - 1))


def _outcome(highs: highspy.Highs, solution_of: Callable[[Array], Solution], cost_unit: float) -> Outcome[Solution]:
    info = highs.getInfo()
    is_complete = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    was_linear = info.mip_node_count < 0
    bound = -np.inf if was_linear else info.mip_dual_bound * cost_unit
    if info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return Outcome(None, np.inf, bound if np.isfinite(bound) else -np.inf, is_complete=False)
    value = info.objective_function_value * cost_unit
    if was_linear and is_complete:
        bound = value
    return Outcome(solution_of(np.asarray(highs.getSolution().col_value)), value, bound, is_complete)
