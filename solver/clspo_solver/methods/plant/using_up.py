"""Nothing is made only to use up components: which lots could be smaller, and whether that matters."""

from typing import NamedTuple

import numpy as np

from clspo_solver.model.arrays import Array, Mask
from clspo_solver.model.evaluation import Evaluation, evaluate, ties
from clspo_solver.model.legality import LOT_TOLERANCE, chosen_lots
from clspo_solver.model.problem import Problem
from clspo_solver.model.schedule import ordered_like

TINY_LOT = 1e-3


class Trimmed(NamedTuple):
    schedule: Evaluation
    """Without anything needless. A store may not hold the components that this leaves."""
    using_up: Mask
    """By way and period: the parents' lots that were cut, other than those that finished a component's batch."""


def least_chosen_lots(problem: Problem) -> Array:
    """By way and period: the smallest lot that is more than the pinned one. Where any amount will do, a tiny one."""
    pinned, multiple = problem.pinned_lots, problem.lot_multiple[:, None]
    step = np.where(multiple > 0, multiple, 1.0)
    next_pack = (np.floor((pinned + LOT_TOLERANCE * (pinned > 0)) / step) + 1) * step
    volume = np.where(problem.volume > 0, problem.volume, 1.0)[problem.item_of, None]
    tiny = np.maximum(np.minimum(TINY_LOT, 1e-4 * volume), 1e-8 * volume + 10 * LOT_TOLERANCE)
    any_amount = np.where((pinned > 0) | (problem.min_lot[:, None] > 0), pinned, tiny)
    return np.maximum(np.where(multiple > 0, next_pack, any_amount), problem.smallest_lot[:, None])


def spare_arrivals(schedule: Evaluation) -> Array:
    """By item and period: how much less could arrive then, with nothing later and no safety stock lower."""
    problem, periods = schedule.problem, schedule.problem.periods
    slack = (schedule.stock - problem.safety_stock).clip(0)
    spare = np.minimum.accumulate(slack[:, ::-1], axis=1)[:, ::-1]
    for item in np.flatnonzero(schedule.expired.any(1) & (problem.shelf_life < periods)).tolist():
        # Once the lot's own time is up, whatever expires was not needed either.
        life, expired = int(problem.shelf_life[item]), np.r_[0, schedule.expired[item].cumsum()]
        afterwards = np.minimum.accumulate((slack[item] + expired[1:])[::-1])[::-1][life:] - expired[life:-1]
        meanwhile = np.lib.stride_tricks.sliding_window_view(slack[item], life)[: periods - life]
        spare[item, : periods - life] = np.minimum(meanwhile.min(1, initial=np.inf), afterwards)
    return spare


def trim(schedule: Evaluation, cells: Mask | None = None) -> Trimmed:
    """Cut each lot, or each in these cells, parents first and then latest first, as far as the lot rules allow."""
    problem, least = schedule.problem, least_chosen_lots(schedule.problem)
    may_be_cut = np.ones(problem.firm.shape, bool) if cells is None else cells.copy()
    is_parent = np.isin(np.arange(problem.ways), problem.components.way)[:, None]
    had_surplus = is_parent & (_smallest_lots(schedule, least) < schedule.schedule.lots)
    trimmed = schedule
    while True:
        smallest = _smallest_lots(trimmed, least)
        way, period = np.nonzero(may_be_cut & (smallest < trimmed.schedule.lots))
        if not len(way):
            break
        first = np.lexsort((-period, problem.level[problem.item_of[way]]))[0]
        cell = int(way[first]), int(period[first])
        may_be_cut[cell] = False
        trial = _with_lot(trimmed, cell, smallest[cell])
        if _lengthens_a_changeover(trimmed, trial):
            trial = _with_lot(trimmed, cell, min(least[cell], trimmed.schedule.lots[cell]))
        trimmed = trial
    is_cut = trimmed.schedule.lots < schedule.schedule.lots
    return Trimmed(trimmed, is_cut & had_surplus & ~_finishes_a_batch(schedule, trimmed)[:, None])


def _smallest_lots(schedule: Evaluation, least: Array) -> Array:
    """What each lot could be cut to, if no other is."""
    problem, lots = schedule.problem, schedule.schedule.lots
    arrival = np.minimum(np.arange(problem.periods) + problem.lead_time[:, None], problem.periods - 1)
    noise = problem.noise[problem.item_of, None]
    spare = spare_arrivals(schedule)[problem.item_of[:, None], arrival] / (1 - problem.scrap[:, None])
    multiple = problem.lot_multiple[:, None]
    step = np.where(multiple > 0, multiple, 1.0)
    needed = lots - spare
    cut = np.maximum(np.where(multiple > 0, np.ceil((needed - 0.01 * noise) / step) * step, needed), least)
    cut = np.where(needed <= problem.pinned_lots + 0.01 * noise, problem.pinned_lots, cut)
    return np.where(chosen_lots(problem, lots) & (cut < lots - 10 * noise), cut, lots)


def _with_lot(schedule: Evaluation, cell: tuple[int, int], lot: float) -> Evaluation:
    lots = schedule.schedule.lots.copy()
    lots[cell] = lot
    return evaluate(schedule.problem, ordered_like(schedule.problem, lots, schedule.schedule.order))


def _lengthens_a_changeover(before: Evaluation, after: Evaluation) -> bool:
    is_dearer = after.costs.setups > before.costs.setups and not ties(after.costs.setups, before.costs.setups)
    return is_dearer or bool((after.setup_hours > before.setup_hours + 1e-9).any())


def _finishes_a_batch(schedule: Evaluation, trimmed: Evaluation) -> Mask:
    """By way: whether one of its components is made as before, and has less than a batch more left over."""
    problem, uses = schedule.problem, schedule.problem.components
    is_made = chosen_lots(problem, schedule.schedule.lots).any(1)
    batch = np.zeros(problem.items)
    np.maximum.at(batch, problem.item_of, is_made * problem.smallest_lot * (1 - problem.scrap))
    left_over = (schedule.taken - trimmed.taken).sum(1)
    is_remainder = (schedule.lots == trimmed.lots).all(1) & (left_over > 0) & (left_over < batch - problem.noise)
    return np.isin(np.arange(problem.ways), uses.way[is_remainder[uses.item]])
