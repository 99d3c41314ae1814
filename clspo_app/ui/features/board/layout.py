"""Where each lot stands on the board. A *position* is a time in periods: 2.5 is halfway through the third."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from clspo_app.plan import Plan
from clspo_app.plan.analysis.family_colours import family_colours
from clspo_app.plan.analysis.timeline import timeline_of
from clspo_app.plan.edits.pins import frozen_periods
from clspo_app.plan.explain.chain import early_starts_of
from clspo_app.plan.model.ways import way_rows
from clspo_app.ui.features.schedule.marks import Mark, lot_marks
from clspo_solver import Evaluation
from clspo_solver.diagnosis.early_starts import EarlyStart
from clspo_solver.model.arrays import Array, Indices

EarlyStarts = dict[tuple[int, int], list[EarlyStart]]
"""The lots that start before a component is made, by way and period."""
CLOCK_HOURS = {"day": 24, "week": 7 * 24, "month": 31 * 24}
SLIVER = 0.01
"""The share of a period that a lot without hours is drawn with, so that it can be seen and picked up."""


class Spot(NamedTuple):
    """A lot on one of its lines. Unlike the number of its run, this outlives an edit."""

    line: int
    period: int
    way: int


class Layout:
    """Arrays are by *run*, which is a row of `Evaluation.runs`, or by line and period."""

    def __init__(self, plan: Plan, evaluation: Evaluation) -> None:
        self.plan = plan
        self.evaluation = evaluation
        problem = self.problem = evaluation.problem
        timeline = self.timeline = timeline_of(evaluation)
        runs = self.runs = timeline.runs
        self.item = problem.item_of[runs.way]
        self.families = family_colours(plan)
        self.frozen = frozen_periods(plan)
        self.marks = self._marks()
        self.early_starts: EarlyStarts = {}
        self._first_runs = np.searchsorted(runs.line, np.arange(problem.resources + 1)).tolist()

        self.period_hours, self.line_hours = _hours_across(evaluation, CLOCK_HOURS[plan.calendar.bucket])
        """What a period's width stands for: on the ruler, and on each line."""
        sliver = np.where((runs.run_hours == 0) & ~runs.made_ready, SLIVER * self.line_hours[runs.line], 0)
        slivers_before = self._sums_before(sliver)
        drawn_load = evaluation.load.copy()
        slim = np.flatnonzero(sliver)
        np.add.at(drawn_load, (runs.line[slim], runs.period[slim]), sliver[slim])
        # What would run into the next period is squeezed into its own.
        cell_hours = np.maximum(self.line_hours[:, None], drawn_load)
        run_scale = cell_hours[runs.line, runs.period]
        self.changeover_start: Array = runs.period + (timeline.changeover_start + slivers_before) / run_scale
        self.start: Array = runs.period + (timeline.start + slivers_before) / run_scale
        self.end: Array = runs.period + (timeline.end + slivers_before + sliver) / run_scale
        periods = np.arange(problem.periods)
        self.regular_end: Array = periods + problem.regular_hours / cell_hours
        self.limit_end: Array = periods + problem.hours_limit / cell_hours
        self.load_end: Array = periods + evaluation.load / cell_hours

    def _marks(self) -> NDArray[np.uint16]:
        runs, problem = self.runs, self.problem
        marks = lot_marks(self.evaluation, self.frozen)[runs.way, runs.period] & ~np.uint16(Mark.OVERLOADED)
        marks |= (self.timeline.overload > 0) * np.uint16(Mark.OVERLOADED)
        before_arrival = np.minimum(runs.period + problem.lead_time[runs.way], problem.periods) - 1
        is_awaited = (before_arrival >= 0) & (self.evaluation.backlog[self.item, before_arrival] > 0)
        marks |= is_awaited * np.uint16(Mark.LATE)
        marks[runs.made_ready] = 0
        return marks

    def mark_early_starts(self, early: EarlyStarts) -> None:
        self.early_starts = early
        is_early = np.zeros(self.problem.free.shape, bool)
        for lot in early:
            is_early[lot] = True
        self.marks |= (is_early[self.runs.way, self.runs.period] & ~self.runs.made_ready) * np.uint16(Mark.EARLY)

    def has_the_rows_of(self, other: "Layout") -> bool:
        """Whether the numbers of lines and ways mean the same in both."""
        lines, other_lines = ([line.code for line in each.plan.resources] for each in (self, other))
        return lines == other_lines and way_rows(self.plan) == way_rows(other.plan)

    def _sums_before(self, amounts: Array) -> Array:
        """For each run, the sum over the earlier runs of its line and period."""
        if not amounts.any():
            return amounts
        cells = self.runs.line * self.problem.periods + self.runs.period
        so_far = amounts.cumsum() - amounts
        return np.asarray(so_far - so_far[np.searchsorted(cells, cells)])

    def lane(self, line: int) -> slice:
        """The runs of a line."""
        return slice(self._first_runs[line], self._first_runs[line + 1])

    def lots_on(self, line: int, period: int | None = None) -> Indices:
        """The runs that are lots, in their order."""
        span = self.lane(line) if period is None else self.runs.span(line, period)
        return int(span.start) + np.flatnonzero(~self.runs.made_ready[span])

    @cached_property
    def lots(self) -> Indices:
        return np.flatnonzero(~self.runs.made_ready)

    def spot(self, run: int) -> Spot:
        return Spot(int(self.runs.line[run]), int(self.runs.period[run]), int(self.runs.way[run]))

    def run_of(self, spot: Spot | None) -> int | None:
        if spot is None or spot.line >= self.problem.resources:
            return None
        lots = self.lots_on(spot.line, spot.period)
        return next(iter(lots[self.runs.way[lots] == spot.way].tolist()), None)

    def runs_of_lot(self, way: int, period: int) -> list[int]:
        """One for each line of its routing, in the routing's order."""
        spots = (Spot(line, period, way) for line in self.lines_of(way))
        return [run for run in map(self.run_of, spots) if run is not None]

    def lines_of(self, way: int) -> list[int]:
        steps = self.problem.steps
        lines: list[int] = steps.resource[slice(*np.searchsorted(steps.way, [way, way + 1]))].tolist()
        return lines

    def ways_beside(self, way: int) -> list[int]:
        """All the ways of this way's item that run on a line."""
        return [each for each in self.problem.ways_of(self.problem.item_of[[way]]).tolist() if self.lines_of(each)]

    def run_at(self, line: int, position: float, reach: float = 0.0) -> int | None:
        """The run whose lot or changeover is there, or else the nearest within reach."""
        lane = self.lane(line)
        distance = np.maximum(self.changeover_start[lane] - position, position - self.end[lane])
        if not len(distance) or distance.min() > reach:
            return None
        return int(lane.start + distance.argmin())

    def lot_near(self, line: int, position: float) -> int | None:
        lots = self.lots_on(line)
        distance = np.maximum(self.start[lots] - position, position - self.end[lots])
        return int(lots[distance.argmin()]) if len(lots) else None

    def middle(self, run: int) -> float:
        return float(self.start[run] + self.end[run]) / 2


def early_starts_in(layout: Layout) -> EarlyStarts:
    found: EarlyStarts = {}
    for early in early_starts_of(layout.evaluation):
        found.setdefault((early.way, early.period), []).append(early)
    return found


def _hours_across(evaluation: Evaluation, clock_hours: float) -> tuple[float, Array]:
    """All lines share one scale, so that the same hour stands at the same place.

    A line with far more hours than the others, and than the clock, stands for several machines or for no limit, and
    has a scale of its own.
    """
    problem = evaluation.problem
    if not problem.resources:
        return clock_hours, np.zeros(0)
    # A generous overtime limit, or one peak, would leave little room for the lots of all other periods.
    usual_overtime = np.minimum(problem.overtime_limit, problem.regular_hours.max(1, keepdims=True) / 3)
    hours = (problem.regular_hours + usual_overtime).max(1)
    is_usual = hours <= max(clock_hours, 2 * float(np.quantile(hours, 0.5, method="lower")))
    hours = np.minimum(hours, np.maximum(clock_hours, 2 * evaluation.load.max(1)))
    mostly_worked = np.quantile(np.minimum(evaluation.load, problem.hours_limit)[is_usual], 0.95)
    shared = float(max(hours[is_usual].max(), mostly_worked) or evaluation.load.max() or clock_hours)
    return shared, np.where(is_usual, shared, hours)
