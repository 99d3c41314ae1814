"""Why this overtime, and where one more hour is worth most."""

from typing import NamedTuple

from clspo_app.plan.analysis.arrays import evaluation_of, per_plan, to_problem
from clspo_app.plan.analysis.words import Words, figure, hours
from clspo_app.plan.explain.trials import outcome
from clspo_app.plan.model.plan import Plan
from clspo_app.text import tr
from clspo_solver import Evaluation, Problem
from clspo_solver.diagnosis.hour_values import HourValue, hour_values
from clspo_solver.diagnosis.overtime_reasons import overtime_reasons
from clspo_solver.model.hours import hours_over

PLACES_SHOWN = 3


class ValuableHour(NamedTuple):
    resource: str
    period: int
    place: str
    worth: str

    @property
    def sentence(self) -> str:
        return f"{self.place} {self.worth}"


def why_hours(plan: Plan, line: int, period: int) -> list[str]:
    """The sentences about one line in one period: its load first, then the reasons for any overtime."""
    problem, schedule, words = to_problem(plan), evaluation_of(plan), Words(plan)
    if schedule is None:
        return []
    load, regular = schedule.load[line, period], problem.regular_hours[line, period]
    overtime, overload = hours_over(load, regular), schedule.overload[line, period]
    if overload:
        text = tr("{line} needs {load} {when}: {overload} more than its regular hours and overtime together.")
    elif overtime:
        text = tr("{line} works {load} {when}, {overtime} of them overtime, for {cost}.")
    else:
        text = tr("{line} works {load} {when}, of {regular} regular, with no overtime.")
    fact = text.format(
        line=words.line(line),
        when=words.when(period),
        load=hours(load),
        regular=figure(regular),
        overload=figure(overload),
        overtime=figure(float(overtime)),
        cost=words.money(overtime * problem.overtime_cost[line, period]),
    )
    return [fact, *_why_overtime(words, problem, schedule, line, period)] if overtime else [fact]


def _why_overtime(words: Words, problem: Problem, schedule: Evaluation, line: int, period: int) -> list[str]:
    reasons, found = overtime_reasons(problem, schedule, line, period), []
    if hours_over(problem.load(problem.firm_lots), problem.regular_hours)[line, period]:
        found.append(tr("The pinned lots alone take {hours}.").format(hours=hours(reasons.pinned_hours)))
    if reasons.unavoidable >= 0.005:
        text = tr("Being on time up to then takes at least {hours} more than the regular hours.")
        if problem.load(problem.firm_lots)[line, : period + 1].any():
            text = tr("Being on time up to then takes at least {hours} more than the pins leave of the regular hours.")
        found.append(text.format(hours=hours(reasons.unavoidable)))
    if trial := reasons.way_out:
        item, _, target, quantity = trial.move
        text = tr("The cheapest way found to work less of it, making {units} of {item} {when} instead,")
        choice = text.format(units=words.units(item, quantity), item=words.item(item), when=words.when(target))
        return [*found, outcome(words, problem, choice, trial)]
    return [
        *found,
        tr("Stock, pins and lot rules let none of these lots move into another period's spare regular hours."),
    ]


@per_plan
def valuable_hours(plan: Plan) -> tuple[ValuableHour, ...]:
    """Where one more regular hour does most good, best first."""
    problem, schedule, words = to_problem(plan), evaluation_of(plan), Words(plan)
    if schedule is None:
        return ()
    found = []
    for value in hour_values(problem, schedule, PLACES_SHOWN):
        line = words.line(value.resource)
        place = tr("{line} {when}:").format(line=line, when=words.when(value.period))
        found.append(ValuableHour(line, value.period, place, _worth(words, value)))
    return tuple(found)


def _worth(words: Words, value: HourValue) -> str:
    if value.move is None:
        return tr("saves {saving}, by replacing overtime.").format(saving=words.money(value.saving))
    item, source, _, quantity = value.move
    lot = {"units": words.units(item, quantity), "item": words.item(item)}
    if value.rank[0]:
        return tr("makes room for {units} more of {item}, which is late.").format(**lot)
    if source is None:
        return tr("makes room for {units} more of {item}, to restore its safety stock.").format(**lot)
    text = tr("saves {saving}, by making {units} of {item} then instead of {when}.")
    return text.format(saving=words.money(value.saving), when=words.when(source), **lot)
