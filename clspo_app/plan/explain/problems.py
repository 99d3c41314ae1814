"""The Problems list: all that is wrong with a plan and its schedule, worst first."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from clspo_app.plan.analysis.arrays import evaluation_of, per_plan, to_problem
from clspo_app.plan.analysis.warnings import warnings_of
from clspo_app.plan.analysis.words import Words, figure, hours, listing, sentences
from clspo_app.plan.explain.finding import KIND_LABELS, Finding
from clspo_app.plan.explain.lateness import lateness_of
from clspo_app.plan.model.plan import Plan
from clspo_app.text import tr
from clspo_solver import Evaluation, Problem
from clspo_solver.model.hours import hours_over
from clspo_solver.model.legality import LOT_TOLERANCE, broken_lots


@per_plan
def problems_of(plan: Plan) -> tuple[Finding, ...]:
    """Without a schedule, it lists what the inputs alone prove."""
    problem, schedule, words = to_problem(plan), evaluation_of(plan), Words(plan)
    found = [*_overloads(words, problem, schedule), *lateness_of(plan)]
    if schedule is not None:
        found += _broken_rules(words, problem, schedule)
    found += [
        Finding("warning", partial(str, warning.text), item=warning.item, field=warning.field)
        for warning in warnings_of(plan)
    ]
    order = list(KIND_LABELS)
    return tuple(sorted(found, key=lambda finding: order.index(finding.kind)))


def _overloads(words: Words, problem: Problem, schedule: Evaluation | None) -> Iterator[Finding]:
    pinned = problem.load(problem.firm_lots)
    load = pinned if schedule is None else schedule.load
    by_pins = hours_over(pinned, problem.hours_limit) > 0

    def describe(line: int, period: int) -> str:
        limit = problem.hours_limit[line, period]
        fact = tr("{line} is overloaded by {excess} {when}: the lots take {load}, and it has {limit}.").format(
            line=words.line(line),
            excess=hours(load[line, period] - limit),
            when=words.when(period),
            load=hours(load[line, period]),
            limit=figure(limit),
        )
        if not by_pins[line, period]:
            return sentences(fact, tr("Solve again to plan within its hours."))
        lots = problem.firm_lots[:, period]
        taken = problem.unit_time[line] * lots + problem.setup_time[line] * (lots > 0)
        items = [words.item(row) for row in np.argsort(-taken, kind="stable")[: np.count_nonzero(taken)].tolist()]
        cause = tr("The pinned lots of {items} alone take {pinned}: unpin one, or add hours.")
        return sentences(fact, cause.format(items=listing(items), pinned=hours(pinned[line, period])))

    for period, line in np.argwhere(hours_over(load, problem.hours_limit).T).tolist():
        proved = bool(by_pins[line, period])
        yield Finding("overload", partial(describe, line, period), None, words.line(line), period, proved=proved)


def _broken_rules(words: Words, problem: Problem, schedule: Evaluation) -> Iterator[Finding]:
    """Pins are exempt from the lot rules, so one that breaks them is only remarked on."""
    broken = broken_lots(problem, schedule.lots)
    odd_pins = np.zeros_like(broken)
    if not problem.free.all():
        odd_pins = broken_lots(problem.replace(firm=np.nan), problem.firm_lots) & ~broken

    def describe(row: int, period: int, others: int) -> str:
        lot, pin = schedule.lots[row, period], problem.firm[row, period]
        if odd_pins[row, period]:
            text = tr("The pinned lot of {item} {when}, {lot}, {rule}. A solve keeps it as it is.")
        elif np.isnan(pin):
            text = tr("The lot of {item} {when}, {lot}, {rule}. Solve again to put it right.")
        else:
            text = tr("The lot of {item} {when} is {lot}, but it is pinned at {pin}. Solve again to keep the pin.")
        fact = text.format(
            item=words.item(row),
            when=words.when(period),
            lot=words.units(row, lot),
            pin="" if np.isnan(pin) else figure(pin),
            rule=_rule_broken(problem, row, lot),
        )
        return sentences(fact, tr("More such lots of this item: {count}.").format(count=others) if others else "")

    for cells, exempt in ((broken, False), (odd_pins, True)):
        first, count = cells.argmax(1).tolist(), cells.sum(1).tolist()
        for row in np.flatnonzero(count).tolist():
            wording = partial(describe, row, first[row], count[row] - 1)
            yield Finding("permitted" if exempt else "rule", wording, words.item(row), period=first[row])


def _rule_broken(problem: Problem, row: int, lot: float) -> str:
    if lot < problem.min_lot[row] - LOT_TOLERANCE:
        return tr("is below the minimum lot of {limit}").format(limit=figure(problem.min_lot[row]))
    if lot > problem.max_lot[row] + LOT_TOLERANCE:
        return tr("is above the maximum lot of {limit}").format(limit=figure(problem.max_lot[row]))
    return tr("is not a multiple of {multiple}").format(multiple=figure(problem.lot_multiple[row]))
