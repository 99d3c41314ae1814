"""The model plans by period, so a lot may stand before the end of a component's lot of the same period."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from clspo_solver.model.arrays import Array
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.flows import on_hand

SAME_TIME = 1e-6


class EarlyStart(NamedTuple):
    way: int
    period: int
    start: float
    component: int
    component_way: int
    """The lot that it has to wait for."""
    ready: float
    """When that lot ends."""


class _Timed(NamedTuple):
    """A parent's lot with its start and what it takes, or a component's with its end and what it gives."""

    hour: float
    way: int
    quantity: float


def early_starts(now: Evaluation, start: Array, end: Array, only_period: int | None = None) -> list[EarlyStart]:
    """The lots that start before enough of a component is finished, once for each such component.

    `start` and `end` have an entry for each of `now.runs`. A lot on several lines starts with the first and ends with
    the last. A lot on no line takes no time, and comes first. Stock and deliveries are there from the period's start,
    and go to the lots that start first.
    """
    problem, lots, bill = now.problem, now.schedule.lots, now.problem.components
    if not len(bill.way):
        return []
    starts, ends = _lot_hours(now, start, end)
    is_finished_in_period = np.isfinite(ends) & (problem.lead_time == 0)[:, None]
    if only_period is not None:
        is_finished_in_period &= np.arange(problem.periods) == only_period
    good = np.where(is_finished_in_period, lots * (1 - problem.scrap[:, None]), 0)
    made = problem.by_item(good)
    at_the_start = on_hand(problem, now.stock, now.arrivals) - made
    needs_new_lots = (made > 0) & (now.taken - at_the_start >= problem.noise[:, None])

    ways, periods = np.nonzero((good > 0) & needs_new_lots[problem.item_of])
    giving = _grouped(problem.item_of[ways], periods, ends[ways, periods], ways, good[ways, periods])
    rows, periods = np.nonzero((lots[bill.way] > 0) & needs_new_lots[bill.item] & (bill.quantity > 0)[:, None])
    ways = bill.way[rows]
    taking = _grouped(bill.item[rows], periods, starts[ways, periods], ways, bill.quantity[rows] * lots[ways, periods])

    found = []
    for (part, period), parents in taking.items():
        available = float(at_the_start[part, period] + problem.noise[part])
        for parent, awaited in _waiting(parents, giving[part, period], available):
            found.append(EarlyStart(parent.way, period, parent.hour, part, awaited.way, awaited.hour))
    return sorted(found, key=lambda early: (early.period, early.start, early.way))


def _lot_hours(now: Evaluation, start: Array, end: Array) -> tuple[Array, Array]:
    """By way and period; minus infinity where no lot runs on a line."""
    runs, is_lot = now.runs, ~now.runs.made_ready
    cells = runs.way[is_lot], runs.period[is_lot]
    starts = np.full(now.schedule.lots.shape, np.inf)
    ends = np.full(now.schedule.lots.shape, -np.inf)
    np.minimum.at(starts, cells, start[is_lot])
    np.maximum.at(ends, cells, end[is_lot])
    return np.where(np.isfinite(starts), starts, -np.inf), ends


def _grouped(*columns: np.ndarray) -> dict[tuple[int, int], list[_Timed]]:
    """From columns of item, period, hour, way and quantity: each item's and period's lots, by their hour."""
    rows = sorted(zip(*(column.tolist() for column in columns), strict=True))
    return {key: [_Timed(*row[2:]) for row in group] for key, group in groupby(rows, key=lambda row: row[:2])}


def _waiting(parents: list[_Timed], made: list[_Timed], available: float) -> Iterator[tuple[_Timed, _Timed]]:
    unfinished = made[::-1]
    awaited = None
    for parent in parents:
        available -= parent.quantity
        while available <= 0 and unfinished:
            awaited = unfinished.pop()
            available += awaited.quantity
        if awaited and -np.inf < parent.hour < awaited.hour - SAME_TIME:
            yield parent, awaited
