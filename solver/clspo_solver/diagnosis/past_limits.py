"""What holds a cure back: it is searched for again with no limit on the stores, or none on the hours."""

from typing import NamedTuple

from clspo_solver.diagnosis.hours_problem import hours_to_add
from clspo_solver.diagnosis.searching import ShouldStop, is_less, schedule_in
from clspo_solver.model.arrays import NONE, Array
from clspo_solver.model.evaluation import Evaluation, evaluate, ties
from clspo_solver.model.hours import hours_over
from clspo_solver.model.problem import Problem
from clspo_solver.model.schedule import Schedule
from clspo_solver.runtime.settings import Settings
from clspo_solver.solve import solve


class MoreRoom(NamedTuple):
    """A schedule was found that does better than the cure, if the stores hold more."""

    space: Array
    """To add, by store and period."""
    hours: float
    """The extra hours that it takes."""
    is_less_late: bool
    is_on_time: bool


class MoreHours(NamedTuple):
    """A schedule was found that serves better than the cure, with hours that cannot be had."""

    schedule: Schedule
    hours: float
    """The extra hours that it takes."""
    lacking: Array
    """Those of them that cannot be had, by resource and period."""
    is_less_late: bool
    """Or less overloaded. Otherwise it only holds more safety stock."""


def with_more_room(
    problem: Problem, fewest: Evaluation, settings: Settings, should_stop: ShouldStop
) -> MoreRoom | None:
    if not any(fewest.figures):
        return None
    boundless = fewest.problem.replace(store=NONE)
    schedule = schedule_in(problem, solve(boundless, settings, fewest.schedule, should_stop=should_stop))
    roomy = evaluate(fewest.problem, schedule)
    space = hours_over(roomy.fill, problem.store_room)
    if not space.any() or not roomy.beats(fewest):
        return None
    service = zip(roomy.figures[1:3], fewest.figures[1:3], strict=True)
    is_less_late = not all(ties(with_room, without) for with_room, without in service)
    hours = float(hours_to_add(problem, schedule).sum())
    return MoreRoom(space, hours, is_less_late, is_on_time=not roomy.figures.late and not roomy.figures.shortfall)


def with_more_hours(
    problem: Problem, any_hours: Problem, fewest: Evaluation, settings: Settings, should_stop: ShouldStop
) -> MoreHours | None:
    """`any_hours` is the problem of `fewest`, without its ceiling."""
    if not any(fewest.figures[:3]) or (any_hours.overtime_limit <= fewest.problem.overtime_limit).all():
        return None
    found = solve(any_hours, settings, fewest.schedule, should_stop=should_stop)
    schedule = schedule_in(problem, found)
    lacking = evaluate(fewest.problem, schedule).overload
    if not lacking.any() or not is_less(found.figures[:3], fewest.figures[:3]):
        return None
    hours = float(hours_to_add(problem, schedule).sum())
    return MoreHours(schedule, hours, lacking, is_less(found.figures[:2], fewest.figures[:2]))
