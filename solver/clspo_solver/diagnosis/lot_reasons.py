"""Which periods a lot covers, and what the nearest other choices would do."""

from dataclasses import dataclass

import numpy as np

from clspo_solver.diagnosis.moves import Move, Trial, try_move
from clspo_solver.diagnosis.proofs import whole_packs
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.legality import LOT_TOLERANCE
from clspo_solver.model.problem import Array, Problem

MOST_SPLITS_TRIED = 12


@dataclass(frozen=True, eq=False)
class LotReasons:
    covers: Array
    """Per period, how much of the lot goes to its demand and safety stock, first in, first out."""
    surplus: float
    """What no period of the horizon needs."""
    sooner: Trial | None = None
    """Making the late part when it was due."""
    later: Trial | None = None
    """Making what is needed later, later."""
    merged: Trial | None = None
    """Making it all with the lot before."""
    held_by_lot_rules: bool = False
    """It covers later periods too, but cannot be split into two legal lots."""


def lot_reasons(problem: Problem, schedule: Evaluation, item: int, period: int) -> LotReasons:
    lots, stock = schedule.lots[item], schedule.stock[item]
    made, lot = lots.cumsum(), float(lots[period])
    held = np.minimum(problem.safety_stock[item], np.maximum(stock, 0))
    needed = np.maximum.accumulate(np.maximum(held - stock + made, 0))
    covers = np.diff(np.clip(needed - (made[period] - lot), 0, lot), prepend=0)
    covers[covers < problem.noise[item]] = 0
    surplus = lot - float(covers.sum())
    surplus = surplus if surplus >= problem.noise[item] * problem.periods else 0.0
    if not lot or not problem.free[item, period]:
        return LotReasons(covers, surplus)

    def trial(target: int, quantity: float) -> Trial:
        return try_move(problem, schedule, Move(item, period, target, quantity))

    def legal(quantity: float) -> float:
        return max(_packs_for(problem, item, quantity), float(problem.smallest_lot[item]))

    covered = np.flatnonzero(covers).tolist()
    sooner = merged = None
    if covered and covered[0] < period:
        part = legal(covers[:period].sum())
        sooner = trial(covered[0], part if lot - part >= problem.smallest_lot[item] else lot)
    elif lots[:period].any():
        merged = trial(int(np.flatnonzero(lots[:period])[-1]), lot)

    ahead, splits = [target for target in covered if target > period], []
    for target in ahead[:MOST_SPLITS_TRIED]:
        rest = lot - legal(covers[:target].sum()) if target != covered[0] else lot
        if rest > LOT_TOLERANCE and lots[target] + rest >= problem.smallest_lot[item] - LOT_TOLERANCE:
            splits.append(trial(target, rest))
    later = min(splits, key=lambda split: (not split.improves, split.figures.cost), default=None)
    return LotReasons(covers, surplus, sooner, later, merged, bool(ahead) and not splits)


def catch_up(problem: Problem, schedule: Evaluation, item: int, period: int) -> Trial | None:
    """For a period that ends short: making what is missing then, out of the next lot if there is one."""
    lots, smallest = schedule.lots[item], float(problem.smallest_lot[item])
    missing = schedule.backlog[item, period] or schedule.dip[item, period]
    if not missing or not problem.free[item, period]:
        return None
    quantity = max(_packs_for(problem, item, missing), smallest - float(lots[period]))
    later = period + 1 + np.flatnonzero((lots * problem.free[item])[period + 1 :])
    if not len(later):
        return try_move(problem, schedule, Move(item, None, period, quantity))
    source, lot = int(later[0]), float(lots[later[0]])
    leaves_a_lot = lot - quantity >= max(smallest, LOT_TOLERANCE)
    return try_move(problem, schedule, Move(item, source, period, quantity if leaves_a_lot else lot))


def _packs_for(problem: Problem, item: int, quantity: float) -> float:
    return -float(whole_packs(np.array(-quantity), problem.lot_multiple[item]))
