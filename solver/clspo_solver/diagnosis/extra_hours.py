"""The fewest extra hours that put everything on time, with the schedule that proves it."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from clspo_solver.diagnosis.gathering import gathered
from clspo_solver.diagnosis.hours_problem import (
    HOUR_DECIMALS,
    counted_floor,
    faintly_priced,
    hours_to_add,
    priced_by_extra_hours,
)
from clspo_solver.diagnosis.plant_gathering import gathered_by_trials
from clspo_solver.model.arrays import NONE, Array
from clspo_solver.model.evaluation import Evaluation, evaluate, ties
from clspo_solver.model.hours import hours_over
from clspo_solver.model.problem import Problem
from clspo_solver.model.result import Progress, Result
from clspo_solver.model.rules import Rule
from clspo_solver.model.schedule import Schedule, as_schedule
from clspo_solver.runtime.settings import Settings
from clspo_solver.solve import solve

SEARCH_SHARE = 0.65
"""Of the time; the rest makes the schedule cheap within the hours found."""
STORES_SHARE = 0.15
"""Of the time, taken from the search where there are stores: to see whether more room would do instead."""
GUIDED_SHARE = 0.4
"""Of the search, on a whole plant of more than `MOST_CELLS_UNGUIDED` lots by way and period."""
MOST_CELLS_UNGUIDED = 300
GATHERING_SHARE = 0.015
"""Of the hours found: the most that is added to have them in fewer periods. Nothing is added to a proved least."""

ShouldStop = Callable[[], bool] | None


class MoreRoom(NamedTuple):
    """A schedule was found that does better than the cure, if the stores hold more."""

    space: Array
    """To add, by store and period."""
    hours: float
    """The extra hours that it takes."""
    is_less_late: bool
    is_on_time: bool


@dataclass(frozen=True, eq=False)
class ExtraHours:
    hours: Array
    """To add to the overtime limit, by resource and period. They also cover what pinned lots overload."""
    result: Result
    """A schedule within those hours: the least late that was found with any number of them."""
    floor: float
    """Proved: no smaller total will do."""
    added: float = 0.0
    """How many of the hours are the price of having them in fewer periods."""
    more_room: MoreRoom | None = None

    @property
    def is_fewest(self) -> bool:
        """Proved, but for each cell's being rounded up to a figure that can be typed."""
        return _meets(self.hours, self.floor)

    def beats(self, other: "ExtraHours") -> bool:
        """Less late, or as late with fewer hours."""
        late, other_late = self.result.figures.late, other.result.figures.late
        return bool(self.hours.sum() < other.hours.sum()) if ties(late, other_late) else late < other_late


def find_extra_hours(
    problem: Problem,
    settings: Settings,
    start: Schedule | Array | None = None,
    *,
    safety: bool = False,
    on_progress: Callable[[float], None] | None = None,
    should_stop: ShouldStop = None,
) -> ExtraHours:
    """With `safety`, the hours also restore safety stock. Stopped early, it returns more hours, but still a cure.

    `on_progress` is told the fewest hours found so far.
    """

    def report(progress: Progress) -> None:
        if on_progress:
            on_progress(progress.best.figures.cost)

    began = time.monotonic()
    settings = replace(settings, method="exact" if settings.method == "exact" else "auto")
    has_stores = Rule.STORES in problem.rules
    search_share = SEARCH_SHARE - STORES_SHARE if has_stores else SEARCH_SHARE
    hours_only = priced_by_extra_hours(problem, safety)
    afresh = replace(settings, steady=False)
    search = _within(afresh, settings.time_limit * search_share)
    fewest = _search(problem, hours_only, search, start, report, should_stop)
    was_stopped = fewest.stop_reason == "stopped"
    floor = _floor(problem, hours_only, fewest, safety)

    schedule = _schedule_of(problem, fewest)
    ungathered = hours_to_add(problem, schedule)
    allowance = 0 if _meets(ungathered, floor) else GATHERING_SHARE * ungathered.sum()
    if problem.rules:
        schedule = gathered_by_trials(evaluate(hours_only, schedule), allowance, should_stop)
    else:
        schedule = Schedule(gathered(problem, schedule.lots, allowance, should_stop))
    hours = hours_to_add(problem, schedule)

    more_room = None
    if has_stores and not was_stopped:
        brief = _within(afresh, settings.time_limit * STORES_SHARE)
        more_room = _with_more_room(problem, evaluate(hours_only, schedule), brief, should_stop)

    cured = problem.replace(overtime_limit=problem.overtime_limit + hours)
    proof = evaluate(cured, schedule)
    best = Result(proof.lots, proof.figures, None, None, 0, fewest.stop_reason, schedule=schedule)
    if not was_stopped:
        rest = _within(settings, settings.time_limit - (time.monotonic() - began))
        best = _made_cheap(cured, rest, best, start, safety, should_stop)
    # Taking back hours that went unused leaves fewer schedules to choose from, so the bounds still hold.
    needed = np.minimum(hours, hours_to_add(problem, _schedule_of(problem, best)))
    total = float(needed.sum())
    added = max(round(total - float(ungathered.sum()), HOUR_DECIMALS), 0.0)
    if more_room and not more_room.is_less_late and more_room.hours >= total:
        more_room = None
    return ExtraHours(needed, replace(best, seconds=time.monotonic() - began), min(floor, total), added, more_room)


def _search(
    problem: Problem,
    hours_only: Problem,
    settings: Settings,
    start: Schedule | Array | None,
    on_progress: Callable[[Progress], None],
    should_stop: ShouldStop,
) -> Result:
    """With no costs but the hours, a search of a large plant wanders. So it begins with faint ones to guide it."""
    is_large = problem.rules and problem.firm.size > MOST_CELLS_UNGUIDED
    if is_large and start is not None and (guided := faintly_priced(hours_only, evaluate(problem, start))):
        first = solve(guided, _within(settings, settings.time_limit * GUIDED_SHARE), start, None, should_stop)
        start = _schedule_of(problem, first)
        settings = _within(settings, settings.time_limit - first.seconds)
    return solve(hours_only, settings, start, on_progress, should_stop)


def _schedule_of(problem: Problem, result: Result) -> Schedule:
    return as_schedule(problem, result.schedule or result.lots)


def _floor(problem: Problem, hours_only: Problem, fewest: Result, safety: bool) -> float:
    by_the_solver = (fewest.lower_bound or 0) / float(hours_only.overtime_cost.max(initial=1))
    # Items that compete for a component can each be made, but not all: counting their hours would count too many.
    if problem.rules and (fewest.figures.late or fewest.figures.shortfall):
        return by_the_solver
    return max(counted_floor(problem, safety), by_the_solver)


def _meets(hours: Array, floor: float) -> bool:
    rounding = np.count_nonzero(hours) / 10**HOUR_DECIMALS
    return bool(hours.sum() * (1 - 1e-9) - floor <= rounding)


def _with_more_room(
    problem: Problem, fewest: Evaluation, settings: Settings, should_stop: ShouldStop
) -> MoreRoom | None:
    """Searches again as if no store had a limit."""
    if not any(fewest.figures):
        return None
    boundless = fewest.problem.replace(store=NONE)
    schedule = _schedule_of(problem, solve(boundless, settings, fewest.schedule, should_stop=should_stop))
    roomy = evaluate(fewest.problem, schedule)
    space = hours_over(roomy.fill, problem.store_room)
    if not space.any() or not roomy.beats(fewest):
        return None
    service = zip(roomy.figures[1:3], fewest.figures[1:3], strict=True)
    is_less_late = not all(ties(with_room, without) for with_room, without in service)
    hours = float(hours_to_add(problem, schedule).sum())
    return MoreRoom(space, hours, is_less_late, is_on_time=not roomy.figures.late and not roomy.figures.shortfall)


def _made_cheap(
    cured: Problem,
    settings: Settings,
    proof: Result,
    present: Schedule | Array | None,
    safety: bool,
    should_stop: ShouldStop,
) -> Result:
    """The proof ignores costs. Steady, a schedule near the present one is tried first, and kept if it cures as well."""
    if settings.steady and present is not None:
        settings = _within(settings, settings.time_limit / 2)
        near = solve(cured, settings, present, should_stop=should_stop)
        goals = 3 if safety else 2
        pairs = zip(near.figures[:goals], proof.figures[:goals], strict=True)
        if all(found <= proved or ties(found, proved) for found, proved in pairs):
            return near
    schedule = _schedule_of(cured, proof)
    cheap = solve(cured, replace(settings, steady=False), schedule, should_stop=should_stop)
    return proof if evaluate(cured, schedule).beats(evaluate(cured, _schedule_of(cured, cheap))) else cheap


def _within(settings: Settings, seconds: float) -> Settings:
    return settings if np.isinf(seconds) else replace(settings, seconds=max(seconds, 0.05))
