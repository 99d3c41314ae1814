"""Where one more regular hour is worth most.

Prices from a relaxation can promise what whole lots and setups cannot deliver. So each value here is that of a real
change to the schedule, of at most one move, that only the extra hour makes possible or worth while.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from clspo_solver.diagnosis.moves import Move, estimated_cost, legal_shift, try_move
from clspo_solver.diagnosis.proofs import must_be_on_time, units_that_fit, uses, whole_packs
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.problem import Array, Indices, Problem

MOST_MOVES_TRIED = 12


@dataclass(frozen=True)
class HourValue:
    resource: int
    period: int
    move: Move | None
    """None where the hour only replaces overtime."""
    less_late: float
    less_shortfall: float
    saving: float

    @property
    def rank(self) -> tuple[float, float, float]:
        return round(self.less_late, 9), round(self.less_shortfall, 9), round(self.saving, 2)


def hour_values(problem: Problem, schedule: Evaluation, count: int) -> list[HourValue]:
    """The best places found, ranked as schedules are: less late, then less below safety stock, then cheaper."""
    replaced = np.minimum(schedule.overtime, 1) * (problem.overtime_cost - problem.regular_cost)
    replaced[schedule.overload > 0] = 0
    best: dict[tuple[int, int], HourValue] = {}
    for cell in np.argsort(-replaced, axis=None, kind="stable")[:count].tolist():
        resource, period = divmod(cell, problem.periods)
        best[resource, period] = HourValue(resource, period, None, 0, 0, float(replaced[resource, period]))

    promising = sorted(_promising_moves(problem, schedule, replaced), key=lambda entry: entry[0], reverse=True)
    for _, resource, move in promising[: max(MOST_MOVES_TRIED, count)]:
        place, hours = (resource, move.target), problem.regular_hours.copy()
        hours[place] += 1
        trial = try_move(problem.replace(regular_hours=hours), schedule, move)
        if trial.improves and not try_move(problem, schedule, move).improves:
            _, late, shortfall, cost = trial.figures
            value = HourValue(*place, move, -late, -shortfall, float(replaced[place]) - cost)
            if place not in best or value.rank > best[place].rank:
                best[place] = value
    ranked = sorted(best.values(), key=lambda value: value.rank, reverse=True)
    return [value for value in ranked if value.rank > (0, 0, 0)][:count]


def _promising_moves(
    problem: Problem, schedule: Evaluation, replaced: Array
) -> Iterator[tuple[tuple[float, ...], int, Move]]:
    """The most promising move into each full period of each resource, with its estimated worth."""
    spare = problem.hours_limit - schedule.load
    is_full = (problem.regular_hours - schedule.load < 1) | (spare < problem.setup_time.max(1, initial=0)[:, None] + 1)
    late = schedule.backlog * must_be_on_time(problem)
    dip = schedule.dip * np.isnan(problem.shortfall_cost)[:, None]
    for resource, used in enumerate(uses(problem)):
        open_cells = is_full[resource] & (schedule.overload[resource] == 0)
        if not open_cells.any() or not used.any():
            continue
        items = np.flatnonzero(used)
        part, lots = problem.part(items, np.arange(problem.resources)), schedule.lots[items]
        more = spare + 1e-9
        more[resource] += 1
        most = np.where(part.free & open_cells, units_that_fit(part, more, lots > 0), 0)
        for tier, missing in enumerate((late[items], dip[items])):
            quantity, gain = _catch_up(part, lots, most, missing)
            for row, period in _best_rows(gain):
                worth = (0.0,) * tier + (float(gain[row, period]),)
                yield worth, resource, Move(int(items[row]), None, period, float(quantity[row, period]))

        source, quantity = _made_later(part, lots, schedule.stock[items], most)
        hours = quantity * part.unit_time[resource, :, None] + part.setup_time[resource, :, None] * (lots == 0)
        regular = np.maximum(problem.regular_hours[resource] + 1 - schedule.load[resource], 0)
        premium = problem.overtime_cost[resource] - problem.regular_cost[resource]
        cost = estimated_cost(part, lots, np.arange(len(items)), source, np.arange(part.periods)[None], quantity)
        saving = (quantity > 0) * -(cost + premium * np.maximum(hours - regular, 0))
        for row, period in _best_rows(saving):
            move = Move(int(items[row]), int(source[row, period]), period, float(quantity[row, period]))
            yield (0.0, 0.0, float(saving[row, period] + replaced[resource, period])), resource, move


def _best_rows(gain: Array) -> list[tuple[int, int]]:
    rows = gain.argmax(0)
    return [(int(rows[period]), period) for period in np.flatnonzero(gain.max(0) > 0).tolist()]


def _catch_up(problem: Problem, lots: Array, most: Array, missing: Array) -> tuple[Array, Array]:
    """How much more of each item could usefully be made in each period, and about how much that makes good."""
    if not missing.any():
        return missing, missing
    multiple, smallest = problem.lot_multiple[:, None], problem.smallest_lot[:, None]
    ahead = missing[:, ::-1]
    wanted = -whole_packs(-np.maximum.accumulate(ahead, axis=1)[:, ::-1], multiple)
    fits = whole_packs(np.minimum(most, problem.largest_lot[:, None] - lots), multiple)
    quantity = np.minimum(np.maximum(wanted, smallest - lots), fits)
    quantity = np.where((quantity > 0) & (lots + quantity >= smallest - 1e-9), quantity, 0)
    made_good = np.minimum(quantity * (ahead > 0).cumsum(1)[:, ::-1], ahead.cumsum(1)[:, ::-1])
    return quantity, problem.weight[:, None] * made_good


def _made_later(problem: Problem, lots: Array, stock: Array, most: Array) -> tuple[Indices, Array]:
    """For each cell, the period of the item's lot before it, and how much of that lot could wait until then."""
    source, slack = np.zeros(lots.shape, np.int64), np.zeros(lots.shape)
    above_safety = np.maximum(stock - problem.safety_stock, 0)
    for period in range(1, problem.periods):
        made = lots[:, period - 1] > 0
        source[:, period] = np.where(made, period - 1, source[:, period - 1])
        so_far = np.where(made, np.where(problem.free[:, period - 1], np.inf, 0), slack[:, period - 1])
        slack[:, period] = np.minimum(so_far, above_safety[:, period - 1])
    earlier = np.take_along_axis(lots, source, axis=1)
    return source, legal_shift(problem, np.arange(problem.items), earlier, lots, np.minimum(most, slack), earlier)
