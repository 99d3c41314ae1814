"""The fewest extra hours that put everything on time, with the schedule that proves it."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from clspo_solver.diagnosis.gathering import gathered
from clspo_solver.diagnosis.proofs import hours_needed, requirement, spare_hours
from clspo_solver.model.evaluation import evaluate, ties
from clspo_solver.model.hours import hours_over
from clspo_solver.model.problem import Array, Problem
from clspo_solver.model.result import Progress, Result
from clspo_solver.runtime.settings import Settings
from clspo_solver.solve import solve

HOUR_DECIMALS = 2
SEARCH_SHARE = 0.65
"""Of the time; the rest makes the schedule cheap within the hours found."""
SHUTDOWN_PREMIUM = 1e-3
"""Between equal cures, take the one that leaves a shutdown closed."""
GATHERING_SHARE = 0.015
"""Of the hours found: the most that is added to have them in fewer periods. Nothing is added to a proved least."""


@dataclass(frozen=True, eq=False)
class ExtraHours:
    hours: Array
    """To add to the overtime limit, by resource and period. They also cover what firm lots overload."""
    result: Result
    """A schedule within those hours. It is late only where firm lots or the maximum lot force it."""
    floor: float
    """Proved: no smaller total will do."""
    added: float = 0.0
    """How many of the hours are the price of having them in fewer periods."""

    @property
    def is_fewest(self) -> bool:
        """Proved, but for each cell's being rounded up to a figure that can be typed."""
        return _meets(self.hours, self.floor)


def find_extra_hours(
    problem: Problem,
    settings: Settings,
    start: Array | None = None,
    *,
    safety: bool = False,
    on_progress: Callable[[float], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> ExtraHours:
    """With `safety`, the hours also restore safety stock. Stopped early, it returns more hours, but still a cure.

    `on_progress` is told the fewest hours found so far.
    """

    def report(progress: Progress) -> None:
        if on_progress:
            on_progress(progress.best.figures.cost)

    began, limit = time.monotonic(), settings.time_limit
    settings = replace(settings, method="exact" if settings.method == "exact" else "auto")
    hours_only = _priced_by_extra_hours(problem, safety)
    search = replace(_within(settings, limit * SEARCH_SHARE), steady=False)
    fewest = solve(hours_only, search, start, report, should_stop)
    premium = float(hours_only.overtime_cost.max(initial=1))
    floor = max(_counted_floor(problem, safety), (fewest.lower_bound or 0) / premium)
    spread = _hours_past_limit(problem, fewest.lots)
    lots = gathered(problem, fewest.lots, 0 if _meets(spread, floor) else GATHERING_SHARE * spread.sum(), should_stop)
    hours = _hours_past_limit(problem, lots)

    cured = problem.replace(overtime_limit=problem.overtime_limit + hours)
    best = Result(lots, evaluate(cured, lots).figures, None, None, 0, fewest.stop_reason)
    if fewest.stop_reason != "stopped":
        best = _polished(cured, _within(settings, max(limit - fewest.seconds, 0)), best, start, safety, should_stop)
    # Taking back hours that went unused leaves fewer schedules to choose from, so the bounds still hold.
    hours = np.minimum(hours, _hours_past_limit(problem, best.lots))
    total = float(hours.sum())
    added = max(round(total - float(spread.sum()), HOUR_DECIMALS), 0.0)
    return ExtraHours(hours, replace(best, seconds=time.monotonic() - began), min(floor, total), added)


def _meets(hours: Array, floor: float) -> bool:
    return bool(hours.sum() - floor <= np.count_nonzero(hours) / 10**HOUR_DECIMALS)


def _polished(
    cured: Problem,
    settings: Settings,
    proof: Result,
    present: Array | None,
    safety: bool,
    should_stop: Callable[[], bool] | None,
) -> Result:
    """The proof ignores costs. Steady, a schedule near the present one is tried first, and kept if it cures as well."""
    if settings.steady and present is not None:
        settings = _within(settings, settings.time_limit / 2)
        near = solve(cured, settings, present, should_stop=should_stop)
        goals = zip(near.figures[: 2 + safety], proof.figures, strict=False)
        if all(found <= proved or ties(found, proved) for found, proved in goals):
            return near
    cheap = solve(cured, replace(settings, steady=False), proof.lots, should_stop=should_stop)
    return proof if evaluate(cured, proof.lots).beats(evaluate(cured, cheap.lots)) else cheap


def _within(settings: Settings, seconds: float) -> Settings:
    return settings if np.isinf(seconds) else replace(settings, seconds=max(seconds, 0.05))


def _priced_by_extra_hours(problem: Problem, safety: bool) -> Problem:
    """The same plant where all its hours are free, any more can be had, and those are the only cost."""
    everything = requirement(problem, safety=safety)[:, -1] + problem.smallest_lot + problem.lot_multiple
    ample = (problem.unit_time @ everything + problem.setup_time.sum(1))[:, None] + problem.load(problem.firm_lots)
    held = safety & np.isnan(problem.shortfall_cost)
    return problem.replace(
        regular_hours=problem.hours_limit,
        overtime_limit=ample,
        regular_cost=0,
        overtime_cost=1 + SHUTDOWN_PREMIUM * (problem.hours_limit == 0),
        unit_cost=0,
        holding_cost=0,
        setup_cost=0,
        safety_stock=problem.safety_stock * held[:, None],
        shortfall_cost=np.nan,
        late_cost=problem.late_cost * 0,
    )


def _hours_past_limit(problem: Problem, lots: Array) -> Array:
    scale = 10**HOUR_DECIMALS
    past = hours_over(problem.load(lots), problem.hours_limit)
    return np.asarray(np.ceil(np.maximum(past - 5e-7, 0) * scale) / scale)


def _counted_floor(problem: Problem, safety: bool) -> float:
    gap = hours_needed(problem, safety=safety) - spare_hours(problem, problem.hours_limit).cumsum(1)
    overload = hours_over(problem.load(problem.firm_lots), problem.hours_limit)
    return float(gap.max(1, initial=0).sum() + overload.sum())
