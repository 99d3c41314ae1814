"""For the items that are watched: no lot could be smaller by the least that its lot rules allow."""

import numpy as np

from clspo_solver.methods.plant.mip.formulation.lots import Lots
from clspo_solver.methods.plant.mip.formulation.ranges import Ranges
from clspo_solver.methods.plant.mip.formulation.stock import Stock
from clspo_solver.methods.plant.mip.program import Program, moved
from clspo_solver.methods.plant.mip.task import Task, Watch
from clspo_solver.model.arrays import Indices

JUST_BELOW = 1 - 1e-4


def forbid_needless_lots(program: Program, task: Task, ranges: Ranges, lots: Lots, stock: Stock, watch: Watch) -> None:
    problem = task.problem
    for item in np.flatnonzero(watch.items).tolist():
        ways = np.flatnonzero(problem.item_of == item)
        unit = ranges.unit[item]
        large = float(stock.most_held[item].max() + lots.highest[ways].sum() + problem.receipts[item].sum())
        large += abs(problem.opening_stock[item])
        spare = np.tile(_spare_arrivals(program, task, stock, item, large, float(unit[0])), (len(ways), 1))
        cells, amount = lots.varies[ways], lots.amount[ways]
        least, highest = ranges.least[ways], lots.highest[ways]
        good_share = JUST_BELOW * (1 - problem.scrap[ways, None])
        step = good_share * problem.lot_multiple[ways, None]
        whole_lot = good_share * (least - problem.pinned_lots[ways])

        is_smallest = program.flags(cells)
        program.constrain(cells, (1.0, amount), (highest - least, is_smallest), upper=highest, unit=unit)
        is_sequenced = np.isin(ways, problem.sequenced_steps.way)[:, None]
        allowed = np.where(is_sequenced & ~watch.no_bridges[ways], large, whole_lot)
        terms = (1.0, moved(spare, -problem.lead_time[ways])), (step - allowed, is_smallest), (large, lots.chosen[ways])
        rows = program.constrain(cells, *terms, upper=step + large, unit=unit)
        program.is_integer[lots.chosen[ways][cells]] = True
        if task.steadiness:
            program.add(rows, large, lots.changed[ways])
            program.add(rows, -large * (task.steadiness.change_cost[ways] > 0), program.one)


def _spare_arrivals(program: Program, task: Task, stock: Stock, item: int, large: float, unit: float) -> Indices:
    """By period, a column no lower than `using_up.spare_arrivals`: a flag picks the later period that limits it."""
    problem = task.problem
    periods = np.arange(problem.periods)
    spare = program.columns(np.zeros(len(periods)), np.inf, unit=unit)
    is_later = periods >= periods[:, None]
    limits = program.flags(is_later)
    program.add(program.rows(periods >= 0, 1.0, 1.0)[:, None], 1.0, limits)
    safety = problem.safety_stock[item]
    slack = (-1.0, stock.held[item]), (1.0 * (safety > 0), stock.backlog[item]), (-1.0, stock.dip[item])
    rows = program.constrain(
        is_later, (1.0, spare[:, None]), *slack, (-large, limits), lower=-large - safety, unit=unit
    )
    if problem.shelf_life[item] < len(periods):
        for period in periods.tolist():
            counts = (periods[:, None] + problem.shelf_life[item] <= period) & (periods >= period)
            program.add(rows, -1.0 * counts, stock.expired[item, period])
    return spare
