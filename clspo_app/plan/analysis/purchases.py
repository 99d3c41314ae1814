"""What to order when, what is on its way, and what should have been ordered already."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.ways import ways_by_item, ways_of
from clspo_app.text import tr
from clspo_solver import Evaluation
from clspo_solver.model.arrays import Array, Indices, beyond_noise


class Status(Enum):
    OVERDUE = auto()
    """Something is late, and would need this sooner than any supplier can now deliver."""
    OVERDUE_FOR_SAFETY_STOCK = auto()
    """The same, where only a safety stock needs it."""
    ON_ITS_WAY = auto()
    """One of the item's receipts."""
    PINNED = auto()
    TO_ORDER = auto()

    @property
    def is_overdue(self) -> bool:
        return self in (Status.OVERDUE, Status.OVERDUE_FOR_SAFETY_STOCK)

    @property
    def label(self) -> str:
        return {
            Status.OVERDUE: tr("Should have been ordered"),
            Status.OVERDUE_FOR_SAFETY_STOCK: tr("Should have been ordered for safety stock"),
            Status.ON_ITS_WAY: tr("On its way"),
            Status.PINNED: tr("To order, pinned"),
            Status.TO_ORDER: tr("To order"),
        }[self]


class Purchase(NamedTuple):
    status: Status
    way: int
    item: int
    ordered: int | None
    """The period of the order: below 0 where it is overdue, and None where it is on its way."""
    arrives: int
    """Where it is overdue, when it is needed."""
    quantity: float
    value: float
    """At the way's price, without the cost of ordering."""


def has_purchases(plan: Plan) -> bool:
    return any(way.item.bought for way in ways_of(plan))


def purchases_of(plan: Plan, evaluation: Evaluation) -> list[Purchase]:
    """What is overdue, what is on its way, and then the schedule's orders; each the earliest first."""
    bought = np.flatnonzero([way.item.bought for way in ways_of(plan)])
    if not len(bought):
        return []
    overdue = sorted(_overdue(plan, evaluation), key=lambda purchase: purchase.ordered or 0)
    return [*overdue, *_on_their_way(evaluation, bought), *_orders(evaluation, bought)]


def _orders(evaluation: Evaluation, bought: Indices) -> Iterator[Purchase]:
    problem, lots = evaluation.problem, evaluation.schedule.lots
    period, row = np.nonzero(lots[bought].T)
    way = bought[row]
    quantity = lots[way, period]
    is_pinned = (problem.pinned_lots[way, period] > 0).tolist()
    statuses = [Status.PINNED if pinned else Status.TO_ORDER for pinned in is_pinned]
    arrives = period + problem.lead_time[way]
    value = quantity * problem.unit_cost[way, period]
    items = problem.item_of[way].tolist()
    return map(
        Purchase, statuses, way.tolist(), items, period.tolist(), arrives.tolist(), quantity.tolist(), value.tolist()
    )


def _on_their_way(evaluation: Evaluation, bought: Indices) -> Iterator[Purchase]:
    problem = evaluation.problem
    items = bought[bought < problem.items]
    for period, row in np.argwhere(problem.receipts[items].T).tolist():
        item = int(items[row])
        quantity = float(problem.receipts[item, period])
        value = quantity * float(problem.unit_cost[item, period])
        yield Purchase(Status.ON_ITS_WAY, item, item, None, period, quantity, value)


def _overdue(plan: Plan, evaluation: Evaluation) -> Iterator[Purchase]:
    """MRP's past-due releases, for what the schedule leaves short. The quantities are not rounded to lots."""
    if not (evaluation.backlog.any() or evaluation.dip.any()):
        return
    problem, ways = evaluation.problem, ways_of(plan)
    usual_ways = _usual_ways(plan, evaluation)
    wanted_stock = np.where(np.isnan(problem.shortfall_cost)[:, None], problem.safety_stock, 0.0)
    for_orders = _shortages(evaluation, usual_ways, np.zeros_like(wanted_stock))
    in_all = _shortages(evaluation, usual_ways, wanted_stock)
    for item in np.flatnonzero(in_all.any(1)).tolist():
        if not ways[usual_ways[item]].item.bought:
            continue
        suppliers = [way for way in ways_by_item(plan)[item] if ways[way].item.bought]
        way = min(suppliers, key=lambda way: int(problem.lead_time[way]))
        lead_time = int(problem.lead_time[way])
        needed_for_orders = for_orders[item, :lead_time].max(initial=0)
        short_so_far = np.maximum.accumulate(in_all[item, :lead_time])
        newly_short = beyond_noise(np.diff(short_so_far, prepend=0), problem.noise[item])
        for period in np.flatnonzero(newly_short).tolist():
            # What covers a safety stock early may be what an order needs a little later.
            covered_before = short_so_far[period - 1] if period else 0.0
            is_urgent = needed_for_orders - covered_before >= problem.noise[item]
            status = Status.OVERDUE if is_urgent else Status.OVERDUE_FOR_SAFETY_STOCK
            quantity = float(newly_short[period] / (1 - problem.scrap[way]))
            value = quantity * float(problem.unit_cost[way, 0])
            yield Purchase(status, way, item, period - lead_time, period, quantity, value)


def _usual_ways(plan: Plan, evaluation: Evaluation) -> list[int]:
    """By item: the way by which the schedule gets most of it; its own, if it gets none."""
    totals = evaluation.schedule.lots.sum(1).tolist()
    return [max(ways, key=totals.__getitem__) for ways in ways_by_item(plan)]


def _shortages(evaluation: Evaluation, usual_ways: list[int], wanted_stock: Array) -> Array:
    """By item and period: how much more should have come in by then, for the item itself and for its parents."""
    problem = evaluation.problem
    uses = problem.components
    parts_of: dict[int, list[tuple[int, float]]] = {}
    for way, part, quantity in zip(uses.way.tolist(), uses.item.tolist(), uses.quantity.tolist(), strict=True):
        parts_of.setdefault(way, []).append((part, quantity))
    short = wanted_stock - evaluation.stock
    for item in np.argsort(problem.level, kind="stable").tolist():  # top down
        short[item] = beyond_noise(short[item], problem.noise[item])
        way = usual_ways[item]
        if way not in parts_of or not short[item].any():
            continue
        lead_time = min(int(problem.lead_time[way]), problem.periods - 1)
        to_start = np.zeros(problem.periods)
        to_start[: problem.periods - lead_time] = short[item, lead_time:]
        to_start[0] = short[item, : lead_time + 1].max()  # what should have started already starts at once
        for part, quantity in parts_of[way]:
            short[part] += quantity * to_start / (1 - problem.scrap[way])
    return short
