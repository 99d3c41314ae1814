"""What would follow from making part of one lot in another period: estimated for many at once, or exactly for one."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from clspo_solver.diagnosis.proofs import whole_packs
from clspo_solver.model.evaluation import Costs, Evaluation, Figures, evaluate
from clspo_solver.model.legality import LOT_TOLERANCE
from clspo_solver.model.problem import Array, Indices, Problem

Barrier = Literal["pinned", "maximum lot", "full"]


class Move(NamedTuple):
    item: int
    source: int | None
    """None makes the quantity on top of what is scheduled."""
    target: int
    quantity: float

    def applied(self, lots: Array) -> Array:
        """One item's lots after the move."""
        moved = lots.copy()
        moved[self.target] += self.quantity
        if self.source is not None:
            left = moved[self.source] - self.quantity
            moved[self.source] = left if left > LOT_TOLERANCE else 0
        return moved


class Full(NamedTuple):
    resource: int
    needed: float
    free: float


@dataclass(frozen=True)
class Trial:
    """A move, and by how much it changes the schedule's figures."""

    move: Move
    figures: Figures
    costs: Costs
    barrier: Barrier | None
    full: Full | None

    @property
    def improves(self) -> bool:
        """Whether the move is allowed, and ranks higher than the schedule."""
        noise = (1e-6, 1e-9, 1e-9, 0.005)
        change = next((value for value, least in zip(self.figures, noise, strict=True) if abs(value) > least), 0)
        return self.barrier is None and change < 0


def try_move(problem: Problem, schedule: Evaluation, move: Move) -> Trial:
    """Evaluates the item alone, in the hours that the others leave: the changes are those of the whole schedule."""
    lines = np.flatnonzero(problem.unit_time[:, move.item] + problem.setup_time[:, move.item])
    item, lots = problem.part(np.array([move.item]), lines), schedule.lots[move.item]
    others = schedule.load[lines] - item.load(lots[None])
    regular = np.maximum(item.regular_hours - others, 0)
    item = item.replace(regular_hours=regular, overtime_limit=np.maximum(item.hours_limit - others, 0) - regular)
    before, after = evaluate(item, lots[None]), evaluate(item, move.applied(lots)[None])

    full, more_overload = None, (after.overload - before.overload)[:, move.target]
    if (more_overload > 1e-6).any():
        line = int(more_overload.argmax())
        cell = line, move.target
        needed, free = after.load[cell] - before.load[cell], max(item.hours_limit[cell] - before.load[cell], 0)
        full = Full(int(lines[line]), float(needed), float(free))
    barrier: Barrier | None = "full" if full else None
    if not item.free[0, move.target]:
        barrier = "pinned"
    elif after.lots[0, move.target] > item.max_lot[0] + LOT_TOLERANCE:
        barrier = "maximum lot"
    figures = Figures(*np.subtract(after.figures, before.figures).tolist())
    return Trial(move, figures, Costs(*np.subtract(after.costs, before.costs).tolist()), barrier, full)


def legal_shift(problem: Problem, items: Indices, source: Array, target: Array, most: Array, wanted: Array) -> Array:
    """The amount nearest to `wanted`, up to `most`, that leaves both these lots legal. Arrays have a row per item."""
    smallest, multiple = problem.smallest_lot[items, None], problem.lot_multiple[items, None]
    most = np.minimum(most, problem.largest_lot[items, None] - target)
    highest = whole_packs(np.minimum(most, source - smallest), multiple)
    lowest = np.where(target > 0, multiple, smallest)
    part = np.minimum(np.maximum(-whole_packs(-wanted, multiple), lowest), highest)
    part = np.where((highest >= lowest - 1e-9) & (part > LOT_TOLERANCE), part, 0)
    return np.where((source <= most + 1e-9) & (part < wanted), source, part)


def estimated_cost(
    problem: Problem, lots: Array, items: Indices, source: Indices, target: Indices, quantity: Array
) -> Array:
    """What shifts change in making, holding and setups, if they change no backlog. Arrays have a row per item."""
    rows, local = items[:, None], np.arange(len(items))[:, None]
    holding = problem.holding_cost[items]
    per_unit = problem.unit_cost[items] - (holding.cumsum(1) - holding)
    opened = problem.setup_cost[rows, target] * (lots[rows, target] == 0)
    closed = problem.setup_cost[rows, source] * (quantity >= lots[rows, source] - LOT_TOLERANCE)
    return np.asarray(quantity * (per_unit[local, target] - per_unit[local, source]) + opened - closed)
