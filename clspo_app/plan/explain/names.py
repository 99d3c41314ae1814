"""What sentences call the ways, stores and times of a whole plant."""

from collections.abc import Iterable

import numpy as np

from clspo_app.plan.analysis.arrays import to_problem
from clspo_app.plan.analysis.words import Words, listing
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.ways import ways_by_item, ways_of
from clspo_app.text import number, tr, tr_count
from clspo_solver.model.arrays import Array

LEAST_HOURS_SHOWN = 0.005


class Names(Words):
    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        self.plan = plan
        self.problem = to_problem(plan)
        self._ways = ways_of(plan)

    def started(self, way: int, quantity: float) -> str:
        return self.units(self._ways[way].item_row, quantity)

    def is_bought(self, way: int) -> bool:
        return self._ways[way].item.bought

    def supplier_of(self, item: int) -> int | None:
        """The quickest of the item's ways that is a purchase."""
        bought = [way for way in ways_by_item(self.plan)[item] if self.is_bought(way)]
        return min(bought, key=lambda way: int(self.problem.lead_time[way]), default=None)

    def by_way(self, way: int) -> str:
        """Tells a way from its item's others: on Fill 1, from its usual supplier, or by its alternative Old recipe."""
        entry = self._ways[way]
        siblings = [self._ways[other] for other in ways_by_item(self.plan)[entry.item_row] if other != way]
        has_lines_of_its_own = entry.lines and all(entry.lines != other.lines for other in siblings)
        if has_lines_of_its_own and not entry.item.bought:
            return tr("on {lines}").format(lines=listing(entry.lines))
        if entry.alternative:
            return tr("by its alternative {alternative}").format(alternative=entry.alternative)
        return tr("from its usual supplier") if entry.item.bought else tr("by its usual way")

    def items(self, rows: Iterable[int]) -> str:
        return listing([self.item(row) for row in dict.fromkeys(rows)])

    def ways(self, rows: Iterable[int]) -> str:
        return listing([self.way(row) for row in dict.fromkeys(rows)])

    def lines(self, rows: Iterable[int]) -> str:
        return listing([self.line(row) for row in dict.fromkeys(rows)])

    def duration(self, periods: float) -> str:
        match self.plan.calendar.bucket:
            case "day":
                text = tr_count("one day", "{count} days", periods)
            case "week":
                text = tr_count("one week", "{count} weeks", periods)
            case "month":
                text = tr_count("one month", "{count} months", periods)
        return text.format(count=number(periods))


def largest_first(amounts: Array) -> list[int]:
    """The rows whose amount is above zero."""
    rows: list[int] = np.argsort(-amounts, kind="stable")[: np.count_nonzero(amounts > 0)].tolist()
    return rows


def first_period(amounts: np.ndarray) -> int:
    return int(np.flatnonzero(amounts)[0])
