"""Which periods a lot covers, and what the nearest other choices would do."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from clspo_solver.diagnosis.pegging import Demand, Leftover, Lot, Pegging
from clspo_solver.diagnosis.quantities import legal_lot, rounded_down, ways_of_item
from clspo_solver.diagnosis.trials.barriers import Full
from clspo_solver.diagnosis.trials.moves import Move
from clspo_solver.diagnosis.trials.trial import Trial, try_move, try_with_components
from clspo_solver.model.arrays import Array, beyond_noise
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.legality import LOT_TOLERANCE, chosen_lots

MOST_SPLITS_TRIED = 12
MOST_SPLITS_TRIED_WITH_COMPONENTS = 4
MOST_WAYS_TRIED = 6


class Coverage(NamedTuple):
    """In good units."""

    covers: Array
    """Per period, how much of the lot goes to its demand, parents and safety stock, first in, first out."""
    surplus: float
    """What no period of the horizon needs, and is still there at its end."""


@dataclass(frozen=True, eq=False)
class OtherChoices:
    sooner: Trial | None = None
    """Making the late part when it was due."""
    later: Trial | None = None
    """Making what is needed later, later."""
    merged: Trial | None = None
    """Making it all with the lot before."""
    other_way: Trial | None = None
    """For an alternative, the item's own way; for that, the most promising alternative."""
    other_place: Trial | None = None
    """The best other place in the order."""
    held_by_lot_rules: bool = False
    """It covers later periods too, but no split at a period's end gives two legal lots."""


def coverage(now: Evaluation, lot: Lot) -> Coverage:
    problem, lots = now.problem, now.schedule.lots
    item = int(problem.item_of[lot.way])
    arrival = lot.period + int(problem.lead_time[lot.way])
    if now.expired[item].any() or arrival >= problem.periods:
        return _coverage_by_pegging(now, lot)

    def good_units(way: int) -> float:
        start = arrival - problem.lead_time[way]
        return float(lots[way, start] * (1 - problem.scrap[way])) if start >= 0 else 0.0

    arrived = now.arrivals[item].cumsum()
    safety_held = np.minimum(problem.safety_stock[item], np.maximum(now.stock[item], 0))
    needed = np.maximum.accumulate(np.maximum(arrived - now.stock[item] + safety_held, 0))
    arrived_before = now.arrivals[item, :arrival].sum()
    arrived_before += sum(good_units(way) for way in ways_of_item(problem, item) if way < lot.way)
    good = good_units(lot.way)
    covers = beyond_noise(np.diff(np.clip(needed - arrived_before, 0, good), prepend=0), problem.noise[item])
    surplus = good - float(covers.sum())
    return Coverage(covers, surplus if surplus >= problem.noise[item] * problem.periods else 0.0)


def _coverage_by_pegging(now: Evaluation, lot: Lot) -> Coverage:
    covers, surplus = np.zeros(now.problem.periods), 0.0
    for peg in Pegging(now).serves(lot):
        if isinstance(peg.use, Lot | Demand):
            covers[peg.use.period] += peg.quantity
        elif isinstance(peg.use, Leftover):
            surplus += peg.quantity
    return Coverage(covers, surplus)


def other_choices(now: Evaluation, lot: Lot, covers: Array) -> OtherChoices:
    """None for a lot that is no more than was pinned."""
    problem, (way, period) = now.problem, lot
    if not chosen_lots(problem, now.schedule.lots)[way, period]:
        return OtherChoices()
    lots = now.schedule.lots[way]
    size = float(lots[period])
    smallest = float(problem.smallest_lot[way])
    # What the lot covers, as the units that must start in each period. What is due before any can arrive comes first.
    starts = np.maximum(np.arange(problem.periods) - problem.lead_time[way], 0)
    to_start = np.bincount(starts, covers, problem.periods) / (1 - problem.scrap[way])
    needed_in = np.flatnonzero(to_start).tolist()

    def trial(target: int, quantity: float) -> Trial:
        return try_with_components(now, Move(way, period, target, quantity))

    sooner = merged = None
    if needed_in and needed_in[0] < period:
        late_part = legal_lot(problem, way, to_start[:period].sum())
        sooner = trial(needed_in[0], late_part if size - late_part >= max(smallest, LOT_TOLERANCE) else size)
    elif lots[:period].any():
        merged = trial(int(np.flatnonzero(lots[:period])[-1]), size)

    ahead = [target for target in needed_in if target > period]
    most_tried = MOST_SPLITS_TRIED_WITH_COMPONENTS if way in problem.components.way else MOST_SPLITS_TRIED
    splits: list[Move] = []
    for target in ahead:
        stays = float(problem.at_least[way, period])
        if target != needed_in[0] and to_start[:target].sum() > stays:
            stays = legal_lot(problem, way, to_start[:target].sum())
        if size - stays > LOT_TOLERANCE and lots[target] + size - stays >= smallest - LOT_TOLERANCE:
            splits.append(Move(way, period, target, size - stays))
    tried = [try_with_components(now, split) for split in splits[:most_tried]]
    later = min(tried, key=lambda split: split.rank, default=None)
    held_by_lot_rules = bool(ahead) and not splits
    return OtherChoices(sooner, later, merged, _other_way(now, lot), other_place(now, lot), held_by_lot_rules)


def _other_way(now: Evaluation, lot: Lot) -> Trial | None:
    """The whole lot, arriving in the same period, or as soon after it as the other way can."""
    problem = now.problem
    item = int(problem.item_of[lot.way])
    others = [item] if lot.way != item else ways_of_item(problem, item)[1 : MOST_WAYS_TRIED + 1]
    arrival = lot.period + int(problem.lead_time[lot.way])
    trials = []
    for other in others:
        target = min(max(arrival - int(problem.lead_time[other]), 0), problem.periods - 1)
        if problem.choosable[other, target] or other == item:
            trials.append(
                try_with_components(now, Move(lot.way, lot.period, target, float(now.schedule.lots[lot]), other))
            )
    return min(trials, key=lambda trial: trial.rank, default=None)


def other_place(now: Evaluation, lot: Lot) -> Trial | None:
    """On the first of its sequenced lines, if it has company there and its place is not pinned."""
    problem, steps = now.problem, now.problem.sequenced_steps
    lines = steps.resource[steps.way == lot.way].tolist()
    if not lines or lot.way in problem.pinned_order.on(lines[0], lot.period):
        return None
    if np.count_nonzero(~now.runs.made_ready[now.runs.span(lines[0], lot.period)]) < 2:
        return None
    return try_move(now, Move(lot.way, lot.period, lot.period, float(now.schedule.lots[lot])))


def catch_up(now: Evaluation, item: int, period: int) -> Trial | None:
    """For a period that ends short: having what is missing by then, by the way that comes nearest to being better."""
    missing = float(now.backlog[item, period] or now.dip[item, period])
    if not missing:
        return None
    trials = []
    for way in ways_of_item(now.problem, item)[:MOST_WAYS_TRIED]:
        if move := catch_up_move(now, way, period, missing):
            trial = try_with_components(now, move)
            smaller = part_that_fits(now, trial, missing)
            in_part = try_with_components(now, smaller) if smaller else None
            trials.append(in_part if in_part and in_part.improves else trial)
    return min(trials, key=lambda trial: trial.rank[:3], default=None)


def part_that_fits(now: Evaluation, catching_up: Trial, missing: float, extra_hours: float = 0) -> Move | None:
    """Where a full line bars catching up: the same move for about the share of it that the line has hours for."""
    full, way = catching_up.barrier, catching_up.move.way
    if not isinstance(full, Full) or full.needed <= 0:
        return None
    problem, good_share = now.problem, 1 - float(now.problem.scrap[way])
    setup_hours = min(max(catching_up.setup_hours, 0), full.needed / 2)
    share = min((full.free + extra_hours - setup_hours) / (full.needed - setup_hours), 1)
    units = float(rounded_down(np.array(share * missing / good_share), problem.lot_multiple[way]))
    if units <= LOT_TOLERANCE:
        return None
    return catch_up_move(now, way, catching_up.move.target + int(problem.lead_time[way]), units * good_share)


def catch_up_move(now: Evaluation, way: int, arrival: int, good_units: float) -> Move | None:
    """Out of the way's next lot, if there is one. None if nothing can be added that arrives in this period."""
    problem, lots = now.problem, now.schedule.lots[way]
    target = arrival - int(problem.lead_time[way])
    if target < 0 or not problem.free[way, target]:
        return None
    quantity = legal_lot(problem, way, lots[target] + good_units / (1 - problem.scrap[way])) - float(lots[target])
    is_movable = (lots > 0) & (problem.pinned_lots[way] == 0)
    later = target + 1 + np.flatnonzero(is_movable[target + 1 :])
    if not len(later):
        return Move(way, None, target, quantity)
    source = int(later[0])
    leaves_a_lot = lots[source] - quantity >= max(problem.smallest_lot[way], LOT_TOLERANCE)
    return Move(way, source, target, quantity if leaves_a_lot else float(lots[source]))
