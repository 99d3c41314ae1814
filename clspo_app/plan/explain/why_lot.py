"""Why this lot: what it covers, and why it is made then."""

import numpy as np

from clspo_app.plan.analysis.arrays import evaluation_of, to_problem
from clspo_app.plan.analysis.words import Words, figure
from clspo_app.plan.edits.pins import frozen_periods
from clspo_app.plan.explain.trials import outcome
from clspo_app.plan.model.plan import Plan
from clspo_app.text import tr
from clspo_solver import Evaluation, Problem
from clspo_solver.diagnosis.lot_reasons import LotReasons, catch_up, lot_reasons


def why_lot(plan: Plan, row: int, period: int) -> list[str]:
    """The sentences about one cell of the schedule: the fact first, then the reasons."""
    problem, schedule, words = to_problem(plan), evaluation_of(plan), Words(plan)
    if schedule is None:
        return []
    pinned = []
    if period < frozen_periods(plan) and problem.items > 1:
        pinned = [tr("This period is frozen, so a solve keeps it as it is.")]
    elif not problem.free[row, period]:
        pinned = [
            tr("It is pinned at {lot}, so a solve plans around it.").format(lot=figure(problem.firm[row, period]))
        ]
    if not schedule.lots[row, period]:
        return [
            _no_lot(words, problem, schedule, row, period),
            *pinned,
            *_why_short(words, problem, schedule, row, period),
        ]

    reasons = lot_reasons(problem, schedule, row, period)
    found = [_coverage(words, reasons, row, period, schedule.lots[row, period]), *pinned]
    if not pinned and (reasons.held_by_lot_rules or reasons.surplus):
        found += _lot_rule(problem, reasons, row, schedule.lots[row, period])
    for trial in (reasons.sooner, reasons.later):
        if trial:
            whole = trial.move.quantity == schedule.lots[row, period]
            text = tr("Making it {when} instead") if whole else tr("Making {units} of it {when} instead")
            choice = text.format(units=words.units(row, trial.move.quantity), when=words.when(trial.move.target))
            found.append(outcome(words, problem, choice, trial))
    if reasons.merged:
        choice = tr("Making it with the lot of {period}").format(period=words.period(reasons.merged.move.target))
        found.append(outcome(words, problem, choice, reasons.merged))
    return found + _why_short(words, problem, schedule, row, period)


def _why_short(words: Words, problem: Problem, schedule: Evaluation, row: int, period: int) -> list[str]:
    trial = catch_up(problem, schedule, row, period)
    if trial is None:
        return []
    _, source, _, quantity = trial.move
    if source is None:
        text = tr("Making {units} more {when}, to catch up,")
    else:
        text = tr("Bringing {units} forward from {source}, to catch up,")
    names = {"when": words.when(period), "source": words.period(source or 0)}
    return [outcome(words, problem, text.format(units=words.units(row, quantity), **names), trial)]


def _no_lot(words: Words, problem: Problem, schedule: Evaluation, row: int, period: int) -> str:
    due = problem.due[row, period]
    if amount := schedule.backlog[row, period]:
        text = tr("Nothing is made {when}, and it ends {amount} behind.")
    elif amount := schedule.dip[row, period]:
        text = tr("Nothing is made {when}, and it ends {amount} below safety stock.")
    elif due:
        amount = max(schedule.stock[row, period], 0)
        text = tr("No lot is needed {when}: {source} the {due} due, and {amount} will be left.")
    else:
        text = tr("No lot is needed {when}: nothing is due.")
    source = tr("stock and receipts cover") if problem.receipts[row, period] else tr("stock covers")
    return text.format(when=words.when(period), amount=words.units(row, amount), due=figure(due), source=source)


def _coverage(words: Words, reasons: LotReasons, row: int, period: int, lot: float) -> str:
    covered = np.flatnonzero(reasons.covers).tolist()
    if not covered:
        text = tr("The lot of {lot} {when} is not needed before the plan ends.")
    elif covered[0] < period:
        text = tr("The lot of {lot} {when} serves {span}; {late} of it comes after it was due.")
    elif reasons.surplus:
        text = tr("The lot of {lot} {when} serves {span}, with {surplus} left over when the plan ends.")
    else:
        text = tr("The lot of {lot} {when} serves {span}.")
    return text.format(
        lot=words.units(row, lot),
        when=words.when(period),
        span=tr("the needs of {span}").format(span=words.span(covered[0], covered[-1])) if covered else "",
        late=figure(reasons.covers[:period].sum()),
        surplus=figure(reasons.surplus),
    )


def _lot_rule(problem: Problem, reasons: LotReasons, row: int, lot: float) -> list[str]:
    """Names the rule that makes the lot larger than what is needed at once, if one does."""
    least, multiple = problem.min_lot[row], problem.lot_multiple[row]
    if least > multiple and lot <= problem.smallest_lot[row] + 1e-6:
        return [tr("It can be no smaller: the minimum lot is {least}.").format(least=figure(least))]
    if least > multiple and reasons.held_by_lot_rules and lot - reasons.covers[reasons.covers > 0][0] >= multiple:
        return [tr("It cannot be split: the minimum lot is {least}.").format(least=figure(least))]
    if multiple and (reasons.held_by_lot_rules or reasons.surplus < multiple):
        return [tr("It is rounded up to a multiple of {multiple}.").format(multiple=figure(multiple))]
    return []
