"""The routings and bills of material as plain lists, for the loops that place one lot at a time."""

from math import ceil, floor, inf
from typing import NamedTuple

from clspo_solver.methods.negligible import negligible
from clspo_solver.model.problem import Problem


class Step(NamedTuple):
    line: int
    unit_time: float
    setup_time: float


class Way(NamedTuple):
    row: int
    item: int
    lead_time: int
    good_share: float
    multiple: float
    smallest: float
    largest: float
    noise: float
    steps: list[Step]
    components: list[tuple[int, float]]

    def lot_within(self, most: float) -> float:
        """The largest legal lot up to this amount."""
        lot = min(most, self.largest)
        if self.multiple and 0 < lot < inf:
            lot = floor(lot / self.multiple + 1e-11) * self.multiple
        return lot if lot >= max(self.smallest - 1e-9, self.noise) else 0.0

    def lot_covering(self, amount: float) -> float:
        """The smallest lot of at least this amount that obeys the minimum and the multiple."""
        if self.multiple:
            amount = ceil((amount - self.noise / 2) / self.multiple) * self.multiple
        return max(amount, self.smallest)


def ways_of(problem: Problem) -> list[Way]:
    columns = (
        problem.item_of,
        problem.lead_time,
        1 - problem.scrap,
        problem.lot_multiple,
        problem.smallest_lot,
        problem.largest_lot,
        negligible(problem),
    )
    rows = zip(range(problem.ways), *(column.tolist() for column in columns), strict=True)
    ways = [Way._make((*row, [], [])) for row in rows]
    way, line = problem.steps
    times = (line, problem.unit_time[line, way], problem.setup_time[line, way])
    for row, *step in zip(way.tolist(), *(column.tolist() for column in times), strict=True):
        ways[row].steps.append(Step._make(step))
    for row, item, quantity in zip(*(column.tolist() for column in problem.components), strict=True):
        ways[row].components.append((item, quantity))
    return ways


def ways_by_item(problem: Problem, ways: list[Way]) -> list[list[Way]]:
    grouped: list[list[Way]] = [[] for _ in range(problem.items)]
    for way in ways:
        grouped[way.item].append(way)
    return grouped
