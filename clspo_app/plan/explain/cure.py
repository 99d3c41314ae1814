"""The cure for lateness: extra hours by line and period, in words, and put into the plan."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from clspo_app.plan.analysis.arrays import evaluation_of, inputs_digest, to_problem, with_result
from clspo_app.plan.analysis.words import Words, figure, hours, listing, sentences
from clspo_app.plan.model.errors import InputError
from clspo_app.plan.model.fields import MAX_NUMBER, compact
from clspo_app.plan.model.plan import Plan
from clspo_app.text import tr
from clspo_solver import Problem, Result, Settings, evaluate
from clspo_solver.diagnosis.extra_hours import HOUR_DECIMALS, ExtraHours, find_extra_hours
from clspo_solver.diagnosis.proofs import BEYOND_HOURS, obstacles
from clspo_solver.model.problem import Array

MOST_LINES_NAMED = 5


class Extra(NamedTuple):
    resource: str
    period: int
    hours: float


@dataclass(frozen=True, eq=False)
class Cure:
    extras: tuple[Extra, ...]
    """Empty when a better schedule is all it takes, or when hours do not help."""
    sentence: str
    details: tuple[str, ...]
    """The extras in words, one for each line."""
    helps: bool
    """Whether applying it leaves less overload, lateness or shortfall than there is."""
    result: Result
    inputs: str
    """The digest of the inputs that it was found for."""

    @property
    def total_hours(self) -> float:
        return round(sum(extra.hours for extra in self.extras), HOUR_DECIMALS)

    def fits(self, plan: Plan) -> bool:
        return self.inputs == inputs_digest(plan)


def needs_cure(plan: Plan) -> bool:
    """Whether the schedule is overloaded, late or below safety stock."""
    schedule = evaluation_of(plan)
    return schedule is not None and any(schedule.figures[:3])


def cures_safety_stock(plan: Plan) -> bool:
    """Orders come first: only when they are on time, or past the help of hours, does a cure go on to safety stock."""
    problem, schedule = to_problem(plan), evaluation_of(plan)
    if schedule is None or schedule.figures.overload or not schedule.figures.shortfall:
        return False
    late = schedule.backlog.any(1) & (np.isnan(problem.late_cost) | (schedule.backlog[:, -1] > 0))
    return set(np.flatnonzero(late).tolist()) <= set(_beyond_hours(plan, safety=False))


def find_cure(plan: Plan, settings: Settings | None = None, should_stop: Callable[[], bool] | None = None) -> Cure:
    """Takes as long as a solve with these settings, or with the plan's. Stopped early, it gives more hours."""
    return cure_from(plan, cure_search(plan, settings)(should_stop=should_stop))


def cure_search(plan: Plan, settings: Settings | None = None) -> Callable[..., ExtraHours]:
    """The slow part of `find_cure`, which holds only arrays and so can be sent to another process."""
    schedule, settings = evaluation_of(plan), settings or plan.solver_settings()
    start = None if schedule is None else schedule.lots
    return partial(find_extra_hours, to_problem(plan), settings, start, safety=cures_safety_stock(plan))


def cure_from(plan: Plan, found: ExtraHours) -> Cure:
    """Put into words the hours that were found for this plan."""
    words, before = Words(plan), evaluation_of(plan)
    extras = tuple(
        Extra(words.line(line), period, float(found.hours[line, period]))
        for line, period in np.argwhere(found.hours).tolist()
    )
    details = tuple(_of_line(words, line, row) for line, row in enumerate(found.hours) if row.any())
    helps = before is None or _is_less(found.result.figures[:3], before.figures[:3])
    sentence = _summary(plan, found, extras, helps)
    return Cure(extras, sentence, details if helps else (), helps, found.result, inputs_digest(plan))


def apply_cure(plan: Plan, cure: Cure) -> Plan:
    """The plan with its overtime limits raised by the extra hours, and the schedule that uses them."""
    if not cure.fits(plan):
        raise InputError(tr("The plan has changed since this cure was found. Find the cure again."))
    rows = {resource.code: row for row, resource in enumerate(plan.resources)}
    limits, resources = to_problem(plan).overtime_limit.copy(), list(plan.resources)
    for code, period, extra in cure.extras:
        if code not in rows:
            raise InputError(tr("The plan has changed since this cure was found. Find the cure again."))
        limits[rows[code], period] = round(limits[rows[code], period] + extra, 9)
    if limits.max(initial=0) > MAX_NUMBER:
        raise InputError(tr("This cure needs more hours than a plan can hold. Check the times per unit."))
    for row in {rows[extra.resource] for extra in cure.extras}:
        resources[row] = resources[row].replace(overtime_limit=compact(tuple(limits[row].tolist())))
    return with_result(plan.replace(resources=tuple(resources)), cure.result)


def _is_less(after: tuple[float, ...], before: tuple[float, ...]) -> bool:
    return next((new < old for new, old in zip(after, before, strict=True) if abs(new - old) > 1e-9 * old), False)


def _beyond_hours(plan: Plan, *, safety: bool) -> list[int]:
    return [row for row, found in obstacles(to_problem(plan), safety=safety).items() if found.cause in BEYOND_HOURS]


def _of_line(words: Words, line: int, extra: Array) -> str:
    parts = [
        tr("{hours} {when}").format(hours=hours(extra[period]), when=words.when(period))
        for period in np.flatnonzero(extra).tolist()
    ]
    total = tr(", {hours} in all").format(hours=hours(extra.sum())) * (len(parts) > 1)
    return f"{words.line(line)}{total}: {listing(parts, len(parts))}"


def _where(words: Words, extra: Array) -> str:
    by_line = extra.sum(1)
    lines = np.argsort(-by_line, kind="stable")[: np.count_nonzero(by_line)].tolist()
    if len(lines) == 1:
        return tr("on {line} {when}").format(line=words.line(lines[0]), when=words.whenever(extra[lines[0]] > 0))
    shares = [tr("{hours} on {line}").format(hours=figure(by_line[line]), line=words.line(line)) for line in lines]
    if len(shares) > MOST_LINES_NAMED:
        shares[MOST_LINES_NAMED:] = [
            tr("{hours} elsewhere").format(hours=figure(by_line[lines[MOST_LINES_NAMED:]].sum()))
        ]
    return f"({listing(shares, len(shares))})"


def _shutdowns(words: Words, problem: Problem, extra: Array) -> str:
    opened = (extra > 0) & (problem.hours_limit == 0)
    if not opened.any():
        return ""
    text = tr("It means working {when}, when there are no hours on {lines} now.")
    lines = [words.line(line) for line in np.flatnonzero(opened.any(1)).tolist()]
    return text.format(when=words.whenever(np.asarray(opened.any(0))), lines=listing(lines))


def _how_few(found: ExtraHours) -> str:
    if found.is_fewest:
        return tr("It is proved that no fewer hours will do.")
    claim = tr("That is the fewest found")
    if found.added:
        claim = tr("That is the fewest found, plus {hours} to have them in fewer periods").format(
            hours=hours(found.added)
        )
    if found.floor < 0.01:
        return f"{claim}."
    return tr("{claim}; no cure has fewer than {hours}.").format(claim=claim, hours=hours(found.floor))


def _summary(plan: Plan, found: ExtraHours, extras: tuple[Extra, ...], helps: bool) -> str:
    words, problem, before = Words(plan), to_problem(plan), evaluation_of(plan)
    safety, total = cures_safety_stock(plan), float(found.hours.sum())
    stuck = listing([words.item(row) for row in _beyond_hours(plan, safety=safety)])
    rest = tr("Hours alone cannot put {items} right: change the pins or the maximum lot.").format(items=stuck) * bool(
        stuck
    )
    if not helps:
        return rest or tr("No extra hours are needed.")
    if safety:
        goal = tr("all other safety stock is held") if stuck else tr("all safety stock is held")
    else:
        goal = tr("everything else is on time") if stuck else tr("everything is on time")
    after = evaluate(problem.replace(overtime_limit=problem.overtime_limit + found.hours), found.result.lots)
    if extras:
        fact = tr("With {hours} more overtime {where}, {goal}.")
        fact = fact.format(hours=hours(total), where=_where(words, found.hours), goal=goal)
        proof = _how_few(found)
    else:
        fact, proof = tr("With a new schedule and no extra hours, {goal}.").format(goal=goal), ""
    change = ""
    if before is not None and words.money(after.figures.cost) != words.money(before.figures.cost):
        change = tr("The cost goes from {before} to {after}.")
        change = change.format(before=words.money(before.figures.cost), after=words.money(after.figures.cost))
    dips = tr("Safety stock is still short in places.") * bool(after.figures.shortfall and not safety)
    if found.result.stop_reason == "stopped":
        change = sentences(change, tr("The search was stopped: Improve can lower the cost afterwards."))
    return sentences(fact, proof, _shutdowns(words, problem, found.hours), change, dips, rest)
