"""A pass backwards through the periods that moves what does not fit to another way, or to an earlier period."""

import numpy as np

from clspo_solver.methods.construct.line_up import ChangeoverHours
from clspo_solver.methods.construct.routings import Step, Way, ways_by_item, ways_of
from clspo_solver.methods.negligible import negligible
from clspo_solver.model.arrays import NONE, Array, Indices
from clspo_solver.model.problem import Problem


class Levelling:
    """Called with each level's lots in turn, and keeps count of the hours that they take."""

    def __init__(self, problem: Problem, hours: Array) -> None:
        self._problem = problem
        self._ways_of_item = ways_by_item(problem, ways_of(problem))
        self._changeovers = ChangeoverHours(problem)
        self._sequenced: list[bool] = problem.sequenced.tolist()
        self._spare: list[list[float]] = (hours - problem.load(problem.pinned_lots)).T.tolist()
        self._last_item: dict[int, int] = {}
        """On each line, in the period at hand."""

    def __call__(self, lots: Array, items: Indices) -> None:
        problem = self._problem
        items = items[np.argsort(problem.family_of[items], kind="stable")]
        wanted = (lots[items] - problem.pinned_lots[items]) * (1 - problem.scrap[items, None])
        lots[items] = problem.pinned_lots[items]
        carried = np.zeros(len(items))
        noise = negligible(problem)[items]
        for period in reversed(range(problem.periods)):
            self._last_item = {}
            carried += wanted[:, period]
            for row in np.flatnonzero(carried >= noise).tolist():
                item = int(items[row])
                carried[row] -= self._place(lots, item, period + problem.lead_time.item(item), carried.item(row))
            carried = np.maximum(carried, 0)
        # What found no room is wanted at once, and so is made as soon as it can be.
        lots[items, 0] += carried / (1 - problem.scrap[items])

    def _place(self, lots: Array, item: int, arrival: int, good_units: float) -> float:
        """Start as many of these units as fit, to arrive in this period. Returns how many that is."""
        placed = 0.0
        for way in self._ways_of_item[item]:
            period = arrival - way.lead_time
            if good_units - placed < way.noise or period < 0 or arrival >= self._problem.periods:
                continue
            if self._problem.free.item(way.row, period):
                placed += self._add(lots, way, period, (good_units - placed) / way.good_share) * way.good_share
        return placed

    def _add(self, lots: Array, way: Way, period: int, units: float) -> float:
        pinned = lots.item(way.row, period)
        spare = self._spare[period]
        setups = [0.0 if pinned else self._setup_hours(way, step) for step in way.steps]
        most = way.lot_covering(pinned + units)
        for step, setup in zip(way.steps, setups, strict=True):
            left = spare[step.line] + 1e-9 - setup
            if left < 0:
                return 0.0
            if step.unit_time:
                most = min(most, pinned + left / step.unit_time)
        extra = way.lot_within(most) - pinned
        if extra <= 0:
            return 0.0
        lots[way.row, period] += extra
        for step, setup in zip(way.steps, setups, strict=True):
            spare[step.line] -= setup + extra * step.unit_time
            self._last_item[step.line] = way.item
        return extra

    def _setup_hours(self, way: Way, step: Step) -> float:
        if not self._sequenced[step.line]:
            return step.setup_time
        return self._changeovers.between(step.line, self._last_item.get(step.line, NONE), way.row)
