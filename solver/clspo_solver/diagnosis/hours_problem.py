"""The search for extra hours, stated as a plan of its own so that the ordinary solver can do it."""

import numpy as np

from clspo_solver.diagnosis.proofs.needs import needs_of
from clspo_solver.diagnosis.proofs.pinned import pinned_hours, spare_hours
from clspo_solver.diagnosis.proofs.shortages import hours_needed, shortages
from clspo_solver.diagnosis.proofs.supply import within_lot_rules
from clspo_solver.model.arrays import Array
from clspo_solver.model.evaluation import Evaluation, evaluate
from clspo_solver.model.hours import hours_over, paid_overtime
from clspo_solver.model.problem import Problem
from clspo_solver.model.schedule import Schedule

HOUR_DECIMALS = 2
SHUTDOWN_PREMIUM = 1e-3
"""Between equal cures, take the one that leaves a shutdown closed."""
GUIDING_HOURS_PER_LOT = 0.3
"""What an average lot's setup and holding count for, in extra hours, while they guide the search."""


def usable_hours(problem: Problem, most: Array | None) -> Array:
    """Of the extra hours that can be had: the whole blocks, or a figure that can be typed."""
    if most is None:
        return np.full(problem.hours_limit.shape, np.inf)
    step = np.where(problem.overtime_block > 0, problem.overtime_block, 10.0**-HOUR_DECIMALS)
    return np.asarray((np.floor(most / step + 1e-6) * step).round(9))


def safety_stock_to_hold(problem: Problem, present: Schedule | Array | None, safety: bool) -> Array:
    """All of it with `safety`, and otherwise as much as there is now. None that has a price: that is only a cost."""
    wanted = np.where(np.isnan(problem.shortfall_cost)[:, None], problem.safety_stock, 0.0)
    if safety:
        return wanted
    if present is None:
        return np.zeros_like(wanted)
    now = evaluate(problem, present)
    return np.where(now.dip > 0, np.clip(now.stock, 0, wanted), wanted)


def priced_by_extra_hours(problem: Problem) -> Problem:
    """The same plant where all its hours are free, any more can be had, and those are the only cost."""
    return problem.replace(
        regular_hours=problem.hours_limit,
        overtime_limit=_ample_hours(problem),
        regular_cost=0,
        overtime_cost=np.where(problem.hours_limit == 0, 1 + SHUTDOWN_PREMIUM, 1),
        unit_cost=0,
        holding_cost=0,
        setup_cost=0,
        waste_cost=0,
        changeovers=problem.changeovers._replace(cost=np.zeros_like(problem.changeovers.cost)),
        shortfall_cost=np.nan,
        late_cost=np.where(np.isnan(problem.late_cost), np.nan, 0),
    )


def faintly_priced(hours_only: Problem, present: Evaluation) -> Problem | None:
    """With a trace of the real setup and holding costs, which draw a search to the few lots that save changeovers."""
    cost = present.costs.setups + present.costs.holding
    if not cost:
        return None
    hours_per_cost = GUIDING_HOURS_PER_LOT * max(int(np.count_nonzero(present.schedule.lots)), 1) / cost
    real = present.problem
    return hours_only.replace(
        setup_cost=real.setup_cost * hours_per_cost, holding_cost=real.holding_cost * hours_per_cost
    )


def _ample_hours(problem: Problem) -> Array:
    """Enough to make in any one period all that the horizon needs."""
    needed = needs_of(problem, within_lot_rules(problem), safety=True).arrived[:, -1]
    if problem.rules:
        # The needs are a lower bound. Stock may expire, and a parent's lots may be larger than they have to be.
        needed = 2 * np.maximum(needed, problem.volume)
    units = needed[problem.item_of] / (1 - problem.scrap) + problem.smallest_lot + problem.lot_multiple
    longest_changeover = np.zeros(problem.resources)
    np.maximum.at(longest_changeover, problem.changeovers.resource, np.nan_to_num(problem.changeovers.time))
    changeovers = longest_changeover * (1 + np.bincount(problem.steps.resource, minlength=problem.resources))
    everything = problem.unit_time @ units + problem.setup_time.sum(1) + changeovers
    return np.asarray(everything[:, None] + problem.load(problem.pinned_lots) + problem.overtime_block)


def hours_to_add(problem: Problem, schedule: Schedule) -> Array:
    """What the schedule takes past the limits: in whole blocks, or rounded up to a figure that can be typed."""
    past = hours_over(problem.load(schedule), problem.hours_limit)
    in_blocks = paid_overtime(problem.replace(overtime_limit=past + problem.overtime_block), past)
    scale = 10**HOUR_DECIMALS
    rounded_up = np.ceil(np.maximum(past - 5e-7, 0) * scale) / scale
    return np.where(problem.overtime_block > 0, in_blocks, rounded_up)


def counted_floor(problem: Problem, safety: bool) -> float:
    """No schedule that makes all that hours can make passes the limits by less."""
    gap = hours_needed(problem, safety=safety) - spare_hours(problem, problem.hours_limit).cumsum(1)
    line_by_line = float(gap.max(1, initial=0).sum())
    widest_of_a_group = max((shortage.hours for shortage in shortages(problem, safety=safety)), default=0.0)
    pinned_overload = float(hours_over(pinned_hours(problem), problem.hours_limit).sum())
    return max(line_by_line, widest_of_a_group) + pinned_overload
