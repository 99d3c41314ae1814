"""What keeps a move from being made."""

from dataclasses import dataclass

import numpy as np

from clspo_solver.diagnosis.trials.surroundings import Surroundings
from clspo_solver.model.arrays import Array, Mask, beyond_noise, sum_by
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.hours import hours_over
from clspo_solver.model.legality import LOT_TOLERANCE, broken_lots, chosen_lots, unexplained_overload
from clspo_solver.model.problem import Problem

LEAST_HOURS = 1e-6


@dataclass(frozen=True)
class LotBarrier:
    """A lot would break a rule of its own. Without a subclass, that is its minimum or its multiple."""

    way: int
    period: int


class Pinned(LotBarrier):
    pass


class Released(LotBarrier):
    """The lot would fall below its released order."""


class PastHorizon(LotBarrier):
    pass


class AboveMaximum(LotBarrier):
    pass


@dataclass(frozen=True)
class Full:
    line: int
    period: int
    needed: float
    free: float


@dataclass(frozen=True)
class Lack:
    """Parents would take this much more of an item than is on hand."""

    item: int
    period: int
    quantity: float


@dataclass(frozen=True)
class Overfull:
    store: int
    period: int
    excess: float


Barrier = LotBarrier | Full | Lack | Overfull


def barriers_of(now: Evaluation, part: Surroundings, after: Evaluation) -> tuple[Barrier, ...]:
    """The rules that `after` breaks and the schedule did not, the most basic first."""
    return (
        *_of_lots(part, after),
        *_of_hours(part, after),
        *_of_components(part, after),
        *_of_stores(now, part, after),
    )


def _of_lots(part: Surroundings, after: Evaluation) -> list[LotBarrier]:
    problem, lots = part.problem, after.schedule.lots
    is_changed = lots != part.before.schedule.lots
    found = []
    for row, period in np.argwhere(broken_lots(problem, lots) & is_changed).tolist():
        kind = LotBarrier
        if not problem.free[row, period]:
            kind = Pinned
        elif lots[row, period] < problem.at_least[row, period]:
            kind = Released
        elif not problem.choosable[row, period]:
            kind = PastHorizon
        elif lots[row, period] > problem.max_lot[row] + LOT_TOLERANCE:
            kind = AboveMaximum
        found.append(kind(int(part.ways[row]), period))
    return sorted(found, key=lambda barrier: type(barrier) is LotBarrier)


def _of_hours(part: Surroundings, after: Evaluation) -> list[Full]:
    before = part.before
    newly_unexplained = unexplained_overload(part.problem, after) - unexplained_overload(part.problem, before)
    growth = np.maximum(after.overload - before.overload, newly_unexplained)
    if growth.max(initial=0) <= LEAST_HOURS:
        return []
    row, period = _largest(growth)
    needed = after.load[row, period] - before.load[row, period]
    free = max(part.problem.hours_limit[row, period] - before.load[row, period], 0)
    return [Full(int(part.lines[row]), period, float(needed), float(free))]


def _of_components(part: Surroundings, after: Evaluation) -> list[Lack]:
    """Each item once, in the first period in which it lacks."""
    missing = part.missing(after)
    # What pinned lots lacked already is excused only for as long as no chosen lot joins them.
    is_joined = _has_chosen_parent(part.problem, after) & ~_has_chosen_parent(part.problem, part.before)
    excused = np.where(is_joined, 0.0, part.missing(part.before))
    growth = beyond_noise(missing - excused, part.problem.noise[:, None])
    found = []
    for row in np.flatnonzero(growth.any(1)).tolist():
        period = int(np.flatnonzero(growth[row])[0])
        found.append(Lack(int(part.items[row]), period, float(growth[row, period])))
    return found


def _has_chosen_parent(problem: Problem, schedule: Evaluation) -> Mask:
    uses = problem.components
    is_chosen = chosen_lots(problem, schedule.schedule.lots)[uses.way]
    return sum_by(uses.item, is_chosen.astype(float), problem.items) > 0


def _of_stores(now: Evaluation, part: Surroundings, after: Evaluation) -> list[Overfull]:
    if not now.problem.stores:
        return []
    growth = after.fill - part.before.fill
    excess = np.where(growth > LEAST_HOURS, hours_over(now.fill + growth, now.problem.store_room), 0.0)
    if not excess.any():
        return []
    store, period = _largest(excess)
    return [Overfull(store, period, float(excess[store, period]))]


def _largest(table: Array) -> tuple[int, int]:
    return divmod(int(table.argmax()), int(table.shape[1]))
