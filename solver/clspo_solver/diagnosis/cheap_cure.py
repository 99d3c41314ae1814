"""The search for extra hours ignores costs. This makes its schedule cheap within the hours that it found."""

from dataclasses import replace

import numpy as np

from clspo_solver.diagnosis.quantities import unpriced_dip
from clspo_solver.diagnosis.searching import ShouldStop, is_less, schedule_in, within
from clspo_solver.model.arrays import Array, Mask
from clspo_solver.model.evaluation import Evaluation, evaluate
from clspo_solver.model.result import Result
from clspo_solver.model.schedule import Schedule
from clspo_solver.runtime.settings import Settings
from clspo_solver.solve import solve


def unbounded_result(found: Evaluation, like: Result) -> Result:
    """For a schedule that was found for another problem, whose bounds say nothing of this one."""
    return Result(found.lots, found.figures, None, None, 0, like.stop_reason, schedule=found.schedule)


def made_cheap(
    proof: Evaluation, held: Array, settings: Settings, present: Schedule | Array | None, should_stop: ShouldStop
) -> Result:
    """`held` is the safety stock that the hours were found for.

    A solve weighs all shortfall alike, so it may take from an item that has its safety stock and give to one that has
    not. A cure must not: then the solve is done again, and aims at `held` alone.
    """
    cured = proof.problem
    is_priced = ~np.isnan(cured.shortfall_cost)[:, None]
    holding = cured.replace(safety_stock=np.where(is_priced, cured.safety_stock, held))
    holds_all = np.array_equal(holding.safety_stock, cured.safety_stock)
    promised = evaluate(holding, proof.schedule)
    may_be_short = _is_short(promised) | (holding.safety_stock < cured.safety_stock).any(1)

    def keeps_the_promise(result: Result) -> bool:
        found = evaluate(cured, schedule_in(cured, result))
        if is_less(proof.figures[:2], found.figures[:2]):
            return False
        if not is_less(promised.figures[2:3], evaluate(holding, found.schedule).figures[2:3]):
            return True
        # Among the items that are short anyway, stock may go where it does more good.
        return not (_is_short(found) & ~may_be_short).any() and not is_less(proof.figures[2:3], found.figures[2:3])

    if settings.steady and present is not None:
        settings = within(settings, settings.time_limit / 2)
        near = solve(cured, settings, present, should_stop=should_stop)
        if keeps_the_promise(near):
            return near
    afresh = replace(settings, steady=False)
    if not holds_all:
        afresh = within(afresh, afresh.time_limit / 2)
    cheap = solve(cured, afresh, proof.schedule, should_stop=should_stop)
    found = evaluate(cured, schedule_in(cured, cheap))
    if not holds_all and not keeps_the_promise(cheap) and not is_less(found.figures[:2], proof.figures[:2]):
        cheap = solve(holding, afresh, proof.schedule, should_stop=should_stop)
        return unbounded_result(evaluate(cured, schedule_in(cured, cheap)), cheap)
    return unbounded_result(proof, cheap) if proof.beats(found) else cheap


def _is_short(schedule: Evaluation) -> Mask:
    return np.asarray(unpriced_dip(schedule).any(1))
