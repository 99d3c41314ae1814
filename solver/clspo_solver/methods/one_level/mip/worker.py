"""A job as the child process works on it. A solution is the packs by item and period, perhaps not whole."""

import time
from dataclasses import replace

import numpy as np

from clspo_solver.methods.highs.messages import Caller, News
from clspo_solver.methods.highs.search import Outcome, search, typical_cost
from clspo_solver.methods.one_level.mip.cuts import strengthen
from clspo_solver.methods.one_level.mip.job import Job
from clspo_solver.methods.one_level.mip.program import Program
from clspo_solver.methods.one_level.netted.netting import Model, has_setup_decisions, wanted_levels
from clspo_solver.methods.one_level.netted.stage import TINY_CELLS
from clspo_solver.model.problem import Array, Mask

FINE_LOT = 50
"""From this many packs a period, rounding afterwards costs next to nothing and the search is much quicker."""
LARGEST_WHOLE = 1e6
"""HiGHS's tolerances cannot tell whether a larger number is whole."""
ROUNDING_REACH = 4
"""How many packs rounding may add to a lot or take from it."""
ROUNDING_CELLS = 2000


def solve_job(job: Job, caller: Caller[Array]) -> News[Array]:
    """First with fine packs as any amount, then rounded, then whole throughout if the rounding left a gap."""
    model = job.model
    end = time.monotonic() + job.effort.seconds
    volume = wanted_levels(model)[:, -1]
    whole = model.items["whole"] > 0
    countable = whole & (volume <= LARGEST_WHOLE)
    coarse = countable & ((volume < FINE_LOT * model.cells.shape[1]) | (model.cells.size <= TINY_CELLS))

    relaxed = _search(job, coarse, end, caller, start=job.start)
    if relaxed.solution is None or (coarse == whole).all() or not relaxed.is_complete:
        return _as_news(relaxed)
    caller.tell(News(relaxed.solution, relaxed.bound))
    if model.cells.size > ROUNDING_CELLS:
        return News()

    rounding_seconds = max((end - time.monotonic()) / 4, 0.2)
    rounded = _search(job, whole, min(end, time.monotonic() + rounding_seconds), caller, around=relaxed.solution)
    if rounded.solution is not None and rounded.value - relaxed.bound <= job.effort.gap * rounded.value:
        return News(rounded.solution, relaxed.bound, is_complete=True)
    if (countable == coarse).all():
        return News(rounded.solution, relaxed.bound)
    caller.tell(News(rounded.solution))

    start = job.start if rounded.solution is None else rounded.solution
    return _as_news(_search(job, countable, end, caller, start=start))


def _as_news(outcome: Outcome[Array]) -> News[Array]:
    if outcome.solution is None:
        return News()
    return News(outcome.solution, outcome.bound, is_complete=outcome.is_complete)


def _search(
    job: Job, whole: Mask, end: float, caller: Caller[Array], *, start: Array | None = None, around: Array | None = None
) -> Outcome[Array]:
    """One run of HiGHS. With `around`, it only rounds that schedule, and proves nothing about the plan."""
    program = Program(job.model, whole)
    service = strengthen(program)
    for earlier_model, limit in job.limits:
        _limit_objective(program, earlier_model, limit)
    models = [job.model, *(earlier_model for earlier_model, _ in job.limits)]
    setups_matter = any(has_setup_decisions(model) for model in models)
    may_make = job.model.cells["max_lot"] > 0
    if not setups_matter:
        program.fix_setups(may_make)
    elif around is not None:
        program.fix_setups(around > 0)
    if around is not None:
        _keep_near(program, around, whole)
    cost_unit = _set_objective(program, job.model)
    if job.model.cells.size <= TINY_CELLS:
        program.highs.setOptionValue("mip_feasibility_tolerance", 1e-8)

    values = None
    is_linear = not whole.any() and not setups_matter
    if start is not None and not is_linear:
        values = program.values_of(start)
        service.complete(values, start)
        if not setups_matter:
            values[program.setup] = may_make
    effort = replace(job.effort, seconds=end - time.monotonic())
    return search(
        program.highs, effort, caller, program.packs_of, start=values, cost_unit=cost_unit, tells_bounds=around is None
    )


def _limit_objective(program: Program, model: Model, limit: float) -> None:
    costs = program.objective_of(model)
    columns = np.flatnonzero(costs).astype(np.int32)
    unit = typical_cost(costs)
    program.highs.addRow(-np.inf, (limit - model.constant) / unit, len(columns), columns, costs[columns] / unit)


def _set_objective(program: Program, model: Model) -> float:
    """Returns the unit in which HiGHS counts it."""
    costs = program.objective_of(model)
    unit = typical_cost(costs)
    program.highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs / unit)
    program.highs.changeObjectiveOffset(model.constant / unit)
    return unit


def _keep_near(program: Program, packs: Array, whole: Mask) -> None:
    max_lot = program.model.cells["max_lot"]
    lowest = np.where(whole[:, None], np.maximum(np.floor(packs) - ROUNDING_REACH, 0), 0.0)
    highest = np.where(whole[:, None], np.minimum(np.ceil(packs) + ROUNDING_REACH, max_lot), max_lot)
    program.bound_columns(program.lot, np.minimum(lowest, highest), highest / program.scale)
