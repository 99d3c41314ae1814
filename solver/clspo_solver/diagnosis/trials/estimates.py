"""Quick sums over many moves at once, to choose the few that are worth trying. Arrays have a row for each way given."""

import numpy as np

from clspo_solver.diagnosis.quantities import at_start, rounded_down, rounded_up
from clspo_solver.model.arrays import Array, Indices
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.legality import LOT_TOLERANCE
from clspo_solver.model.problem import Problem


def legal_shift(problem: Problem, ways: Indices, source: Array, target: Array, most: Array, wanted: Array) -> Array:
    """The amount nearest to `wanted`, up to `most`, that can go from one lot to another and leave both legal."""
    smallest = problem.smallest_lot[ways, None]
    multiple = problem.lot_multiple[ways, None]
    most = np.minimum(most, problem.largest_lot[ways, None] - target)
    largest_part = rounded_down(np.minimum(most, source - smallest), multiple)
    smallest_part = np.where(target > 0, multiple, smallest)
    part = np.minimum(np.maximum(rounded_up(wanted, multiple), smallest_part), largest_part)
    can_split = (largest_part >= smallest_part - 1e-9) & (part > LOT_TOLERANCE)
    part = np.where(can_split, part, 0)
    whole_lot_is_nearer = (source <= most + 1e-9) & (part < wanted)
    return np.where(whole_lot_is_nearer, source, part)


def estimated_cost(now: Evaluation, ways: Indices, source: Indices, target: Indices, quantity: Array) -> Array:
    """What shifts change in making, holding and setups, if they change no backlog, component or changeover."""
    problem, lots = now.problem, now.schedule.lots
    way, row = ways[:, None], np.arange(len(ways))[:, None]
    holding = at_start(problem.holding_cost[problem.item_of[ways]], problem.lead_time[ways]) * (1 - problem.scrap[way])
    holding_before = holding.cumsum(1) - holding
    # Less the holding up to its period, so that the difference of two periods is the cost of a shift between them.
    cost_per_unit = problem.unit_cost[ways] - holding_before
    setup_added = np.where(lots[way, target] == 0, problem.setup_cost[way, target], 0)
    setup_saved = np.where(quantity >= lots[way, source] - LOT_TOLERANCE, problem.setup_cost[way, source], 0)
    return np.asarray(quantity * (cost_per_unit[row, target] - cost_per_unit[row, source]) + setup_added - setup_saved)


def in_units_started(problem: Problem, ways: Indices, by_item: Array) -> Array:
    """Amounts of the ways' items, as what must be started, and when, to have them."""
    return at_start(by_item[problem.item_of[ways]], problem.lead_time[ways]) / (1 - problem.scrap[ways, None])


def spare_stock(now: Evaluation, ways: Indices) -> Array:
    """How much of what was started up to each period could wait for the next, without touching the safety stock."""
    return in_units_started(now.problem, ways, np.maximum(now.stock - now.problem.safety_stock, 0))
