"""Which part of a schedule to set free next. Each kind of neighbourhood finds its own size, and earns its turns."""

from dataclasses import dataclass, field
from enum import Enum, auto
from functools import lru_cache

import numpy as np

from clspo_solver.methods.plant.mip.task import Goal, Scope
from clspo_solver.model.arrays import Array, Indices, Mask
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.problem import Problem

FIRST_SIZE = 40.0
"""In ways times periods."""
AMOUNTS_PER_SETUP = 12
FEWEST_AMOUNTS = 700
MEMORY = 0.75
"""How much of a kind's past gain and work still counts after each try."""
FAIR_SHARE = 0.3
"""Of the work, spread over all kinds whatever they gained."""


class Kinship(Enum):
    """Which items are freed together with the first."""

    LINE = auto()
    CHAIN = auto()
    """Parents and components, and theirs."""
    FAMILY = auto()


@dataclass
class Kind:
    kinship: Kinship
    window: float
    """The window's length is the size to this power: 0.3 frees a few periods, 1 the whole horizon."""
    size: float = FIRST_SIZE
    gain: float = 0.0
    work: float = 0.0

    def learn(self, gain: float, work: float, aim: float) -> None:
        """`aim` is the work that one neighbourhood should take."""
        self.gain = MEMORY * self.gain + gain
        self.work = MEMORY * self.work + work
        self.size = max(self.size * float(np.clip((aim / max(work, 1e-6)) ** 0.3, 0.7, 1.3)), 8.0)


@dataclass
class Neighbourhoods:
    random: np.random.Generator
    kinds: list[Kind] = field(default_factory=list)

    @classmethod
    def of(cls, problem: Problem, seed: int) -> "Neighbourhoods":
        kinds = [Kind(Kinship.LINE, window) for window in (0.3, 0.5, 0.8)]
        if len(problem.components.way):
            kinds += [Kind(Kinship.CHAIN, window) for window in (0.45, 0.7)]
        if problem.sequenced.any() and len(np.unique(problem.family_of)) < problem.items:
            kinds.append(Kind(Kinship.FAMILY, 0.5))
        return cls(np.random.default_rng(seed), kinds)

    def next_kind(self) -> Kind:
        if untried := [kind for kind in self.kinds if not kind.work]:
            return untried[0]
        rates = np.array([kind.gain / kind.work for kind in self.kinds]) + 1e-12
        chances = FAIR_SHARE / len(rates) + (1 - FAIR_SHARE) * rates / rates.sum()
        return self.kinds[self.random.choice(len(rates), p=chances)]

    def scope(self, kind: Kind, base: Evaluation, goal: Goal) -> Scope:
        problem = base.problem
        kind.size = min(kind.size, float(problem.firm.size))
        item, period = self._centre(base, goal)
        items = _relatives(problem).nearest_first(item, kind.kinship, self.random)
        cells = np.bincount(problem.item_of, problem.choosable.mean(1), problem.items)[items].cumsum()
        length = max(kind.size**kind.window * self.random.uniform(0.8, 1.25), kind.size / max(cells[-1], 1), 2)
        length = min(round(length), problem.periods)
        first = int(np.clip(period - self.random.integers(length), 0, problem.periods - length))
        freed = items[: np.searchsorted(cells, kind.size / length) + 1]
        setups = _cells(problem, freed, first, first + length)

        most_amounts = max(AMOUNTS_PER_SETUP * kind.size, FEWEST_AMOUNTS)
        margin = max(length // 2, 4, round((most_amounts / problem.ways - length) / 2))
        involved = _relatives(problem).around(freed, int(most_amounts / (length + margin)), self.random)
        amounts = _cells(problem, involved, first - margin, first + length + margin)
        return Scope.around(problem, setups, amounts)

    def _centre(self, base: Evaluation, goal: Goal) -> tuple[int, int]:
        """Where the goal has most to gain, or anywhere."""
        problem = base.problem
        at_stake = {Goal.LATE: base.backlog, Goal.SHORTFALL: base.dip}.get(goal)
        if goal == Goal.OVERLOAD:
            at_stake = problem.by_item(problem.pinned_lots * (problem.unit_time.T @ base.overload))
        if at_stake is not None and at_stake.any() and self.random.random() < 0.7:
            item, period = np.divmod(self._draw(np.sqrt(problem.weight[:, None] * at_stake).ravel()), problem.periods)
            return int(item), int(period)
        return self._draw(np.where(base.lots.any(1), 1.0, 0.1)), int(self.random.integers(problem.periods))

    def _draw(self, weights: Array) -> int:
        return int(self.random.choice(len(weights), p=weights / weights.sum()))


def _cells(problem: Problem, items: Indices, first: int, end: int) -> Mask:
    periods = np.arange(problem.periods)
    return np.isin(problem.item_of, items)[:, None] & (first <= periods) & (periods < end)


class _Relatives:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._parent, self._part = problem.item_of[problem.components.way], problem.components.item
        self._item, self._line = problem.item_of[problem.steps.way], problem.steps.resource

    def _by_parts(self, items: Mask) -> Mask:
        wider = items.copy()
        wider[self._part[items[self._parent]]] = True
        wider[self._parent[items[self._part]]] = True
        return wider

    def _by_lines(self, items: Mask) -> Mask:
        wider = items.copy()
        wider[self._item[np.isin(self._line, self._line[items[self._item]])]] = True
        return wider

    def _with_components(self, items: Mask) -> Mask:
        wider = items.copy()
        for _ in range(self._problem.level.max(initial=0)):
            wider[self._part[wider[self._parent]]] = True
        return wider

    def nearest_first(self, item: int, kinship: Kinship, random: np.random.Generator) -> Indices:
        problem = self._problem
        rings = [np.arange(problem.items) == item]
        lines = self._line[self._item == item]
        on_line = np.isin(
            np.arange(problem.items), self._item[self._line == random.choice(lines)] if len(lines) else []
        )
        if kinship == Kinship.FAMILY:
            rings.append(problem.family_of == problem.family_of[item])
            rings.insert(1, rings[-1] & on_line)
        if kinship == Kinship.CHAIN:
            for _ in range(3):
                rings.append(self._by_parts(rings[-1]))
        else:
            rings.append(on_line | rings[-1])
            rings.append(self._by_parts(rings[-1]))
        rings.append(self._by_lines(rings[-1]))
        return _in_turn(rings, random)

    def around(self, freed: Indices, count: int, random: np.random.Generator) -> Indices:
        """The freed items, what they are made of, and then those that compete with them or take them."""
        rings = [np.isin(np.arange(self._problem.items), freed)]
        rings.append(self._with_components(rings[0]))
        rings.append(rings[-1] | self._by_lines(rings[0]) | self._by_parts(rings[0]))
        rings.append(self._with_components(rings[-1]))
        rings.append(self._by_lines(rings[-1]))
        return _in_turn(rings, random)[: max(count, int(rings[1].sum()))]


def _in_turn(rings: list[Mask], random: np.random.Generator) -> Indices:
    """All items: those of the first ring, then those of the next, each ring in a random order."""
    first_ring = np.argmax([*rings, np.ones_like(rings[0])], axis=0)
    return np.argsort(first_ring + random.random(len(first_ring)))


@lru_cache(maxsize=1)
def _relatives(problem: Problem) -> _Relatives:
    return _Relatives(problem)
