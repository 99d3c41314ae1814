"""Which schedules a solve may return."""

import numpy as np

from clspo_solver.model.arrays import Array, Mask, beyond_noise, sum_by
from clspo_solver.model.changeovers import is_made_ready
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.flows import on_hand
from clspo_solver.model.hours import hours_over, needs_setup
from clspo_solver.model.problem import Problem
from clspo_solver.model.schedule import Schedule, entry_keys, ordered_like

LOT_TOLERANCE = 1e-6


def is_legal(problem: Problem, schedule: Evaluation) -> bool:
    """Whether every lot obeys its rules and has its components, and only pinned lots pass the hours and the stores."""
    lots = schedule.schedule.lots
    return not (
        unexplained_overload(problem, schedule).any()
        or broken_lots(problem, lots).any()
        or (lacks_components(problem, schedule) & chosen_lots(problem, lots)).any()
        or stores_over(problem, schedule).any()
        or not is_well_ordered(problem, schedule.schedule)
    )


def chosen_lots(problem: Problem, lots: Array) -> Mask:
    """The lots, by way, that are more than what was pinned."""
    pinned = problem.pinned_lots
    return problem.free & (lots > np.where(pinned > 0, pinned + LOT_TOLERANCE, 0.0))


def broken_lots(problem: Problem, lots: Array) -> Mask:
    """The cells, by way, that change a pinned lot, break a lot limit or the multiple, or arrive past the horizon."""
    packs = lots / np.where(problem.lot_multiple > 0, problem.lot_multiple, np.inf)[:, None]
    against_rules = (
        (lots < problem.min_lot[:, None] - LOT_TOLERANCE)
        | (lots > problem.max_lot[:, None] + LOT_TOLERANCE)
        | (abs(packs - packs.round()) > LOT_TOLERANCE)
        | ~problem.choosable
    )
    too_little = ~(lots >= 0) | (lots < problem.at_least - LOT_TOLERANCE)
    chosen_badly = too_little | (chosen_lots(problem, lots) & against_rules)
    return np.where(problem.free, chosen_badly, abs(lots - problem.firm_lots) > LOT_TOLERANCE)


def missing_components(problem: Problem, schedule: Evaluation) -> Array:
    """By item and period: how much more its parents take than is on hand."""
    available = on_hand(problem, schedule.stock, schedule.arrivals)
    return beyond_noise(schedule.taken - available, problem.noise[:, None])


def lacks_components(problem: Problem, schedule: Evaluation) -> Mask:
    """The lots, by way, with a component that is not on hand. Only pinned lots may be among them."""
    uses = problem.components
    if not len(uses.way):
        return np.zeros(problem.firm.shape, bool)
    missing = sum_by(uses.way, missing_components(problem, schedule)[uses.item], problem.ways)
    return (missing > 0) & (schedule.schedule.lots > 0)


def stores_over(problem: Problem, schedule: Evaluation) -> Array:
    """By store and period: the fill past what the store may hold."""
    return hours_over(schedule.fill, problem.store_room) if problem.stores else schedule.fill


def unexplained_overload(problem: Problem, schedule: Evaluation) -> Array:
    """The overload of each line and period to which the schedule adds anything of its own."""
    if not schedule.overload.any():
        return schedule.overload
    lots, order = schedule.schedule.lots, schedule.schedule.order
    way, line = problem.steps
    takes_hours = (problem.unit_time[line, way] > 0) | problem.sequenced[line]
    adds_setup = (problem.setup_time[line, way, None] > 0) & ~needs_setup(problem.pinned_lots)[way]
    adds_hours = chosen_lots(problem, lots)[way] & (takes_hours[:, None] | adds_setup)
    is_added_to = sum_by(line, adds_hours.astype(float), problem.resources) > 0
    ready = order.rows(is_made_ready(order, lots))
    is_added_to[ready.line, ready.period] = True
    return np.where(is_added_to, schedule.overload, 0.0)


def is_well_ordered(problem: Problem, schedule: Schedule) -> bool:
    """Each lot is listed once, pinned orders are kept, and a line is made ready only for the next lot that it runs."""
    order = schedule.order
    if not len(problem.sequenced_steps.way):
        return not len(order.way)
    well_formed = ordered_like(problem, schedule.lots, order).order
    return np.array_equal(entry_keys(problem, well_formed), entry_keys(problem, order))
