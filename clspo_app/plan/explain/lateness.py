"""What is late or below safety stock, by how much, and whether that is proved unavoidable."""

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from clspo_app.plan.analysis.arrays import evaluation_of, is_out_of_date, to_problem
from clspo_app.plan.analysis.words import Words, figure, hours, listing, sentences
from clspo_app.plan.explain.finding import Finding, Kind
from clspo_app.plan.model.plan import Plan
from clspo_app.text import number, tr, tr_count
from clspo_solver import Evaluation, Problem
from clspo_solver.diagnosis.proofs import (
    BEYOND_HOURS,
    Obstacle,
    Shortage,
    must_be_on_time,
    obstacles,
    shortages,
    spare_hours,
    uses,
)
from clspo_solver.model.problem import Array, Indices
from clspo_solver.model.result import OPTIMAL_GAP


def lateness_of(plan: Plan) -> Iterator[Finding]:
    problem, schedule, words = to_problem(plan), evaluation_of(plan), Words(plan)
    for_orders = _Proofs(words, problem, safety=False, late_bound=_late_bound(plan))
    yield from for_orders.short_lines()
    if schedule is None:
        yield from for_orders.short_items()
        return
    late = schedule.backlog * must_be_on_time(problem)
    # An item that is late has no stock either: saying so twice would not help.
    dip = schedule.dip * (late == 0)
    priced_dip = ~np.isnan(problem.shortfall_cost)[:, None]
    yield from for_orders.items("late", late, schedule.load)
    if (dip * ~priced_dip).any():
        for_safety = _Proofs(words, problem, safety=True)
        if not late.any():
            yield from for_safety.short_lines()
        yield from for_safety.items("dip", dip * ~priced_dip, schedule.load)
    yield from _priced(
        words,
        schedule.backlog - late,
        problem.late_cost,
        tr("{item} is late {when}, by up to {units}. Its late cost permits that, and charges {cost} for it."),
    )
    yield from _priced(
        words,
        schedule.dip * priced_dip,
        problem.shortfall_cost,
        tr(
            "{item} is below safety stock {when}, by up to {units}. "
            "Its shortfall cost permits that, and charges {cost} for it."
        ),
    )


def verdict(plan: Plan) -> str:
    """The state of the schedule, in a sentence or two."""
    problem, schedule = to_problem(plan), evaluation_of(plan)
    if schedule is None:
        return tr("There is no schedule yet.")
    late = int((schedule.backlog * must_be_on_time(problem)).any(1).sum())
    dipping = int((schedule.dip.any(1) & np.isnan(problem.shortfall_cost)).sum())
    overloaded = tr("The lots take more hours than there are.") if schedule.figures.overload else ""
    if late:
        fact = tr_count("{count} item is late.", "{count} items are late.", late).format(count=number(late))
        return sentences(overloaded, fact, _how_unavoidable(plan, problem, schedule))
    on_time = tr("Nothing is late, except where a late cost permits it.") if schedule.backlog.any() else ""
    text = tr_count("{count} item dips below its safety stock.", "{count} items dip below their safety stock.", dipping)
    return sentences(overloaded, on_time or tr("Nothing is late."), text.format(count=number(dipping)) * bool(dipping))


def _late_bound(plan: Plan) -> float:
    """The solver's proof, for as long as it holds."""
    return (
        0 if plan.schedule is None or not plan.schedule.late_bound or is_out_of_date(plan) else plan.schedule.late_bound
    )


def _how_unavoidable(plan: Plan, problem: Problem, schedule: Evaluation) -> str:
    share = _late_bound(plan) / schedule.figures.late
    if share >= 1 - OPTIMAL_GAP:
        return tr("It is proved that no schedule within these hours is less late.")
    if share >= 0.01:
        return tr("At least {share}% of this lateness is proved unavoidable.").format(share=int(share * 100))
    if share > OPTIMAL_GAP or shortages(problem) or obstacles(problem):
        return tr("Some lateness is proved unavoidable.")
    return tr("That is not proved unavoidable: solving again, or for longer, may remove it.")


def _worst_first(amounts: Array, weight: Array) -> Indices:
    total = amounts.sum(1) * weight
    return np.argsort(-total, kind="stable")[: np.count_nonzero(total)]


def _priced(words: Words, amounts: Array, price: Array, text: str) -> Iterator[Finding]:
    def describe(row: int) -> str:
        return text.format(
            item=words.item(row),
            when=words.whenever(amounts[row] > 0),
            units=words.units(row, amounts[row].max()),
            cost=words.money(amounts[row].sum() * price[row]),
        )

    first = (amounts > 0).argmax(1).tolist()
    for row in _worst_first(amounts, np.nan_to_num(price) + 1e-12).tolist():
        yield Finding("permitted", partial(describe, row), words.item(row), period=first[row])


class _Proofs:
    """Words what the inputs prove about one goal: being on time, or holding safety stock too."""

    def __init__(self, words: Words, problem: Problem, *, safety: bool, late_bound: float = 0) -> None:
        self._words, self._problem, self._safety = words, problem, safety
        self._shortages = {found.resource: found for found in shortages(problem, safety=safety)}
        self._obstacles = obstacles(problem, safety=safety)
        # Where single items explain a bound, it says nothing of the others.
        self._bounded = late_bound > 0 and not self._obstacles and not self._shortages

    @cached_property
    def _spare(self) -> Array:
        return spare_hours(self._problem, self._problem.hours_limit)

    def short_lines(self) -> Iterator[Finding]:
        for line, found in self._shortages.items():
            wording = partial(self._shortage, found)
            yield Finding("shortage", wording, None, self._words.line(line), found.period, proved=True)

    def short_items(self) -> Iterator[Finding]:
        def describe(row: int, obstacle: Obstacle) -> str:
            fact = tr("{item} cannot be on time {when}.")
            named = fact.format(item=self._words.item(row), when=self._words.when(obstacle.period))
            return sentences(named, self._obstacle(row, obstacle))

        for row, found in self._obstacles.items():
            yield Finding("late", partial(describe, row, found), self._words.item(row), None, found.period, proved=True)

    def items(self, kind: Kind, amounts: Array, load: Array) -> Iterator[Finding]:
        words, first = self._words, (amounts > 0).argmax(1)
        free = np.maximum(self._problem.hours_limit - load, 0).cumsum(1)[:, first]
        # Of an item's lines, name one that is proved short of hours, else the one with the fewest left by then.
        tightness = free.copy()
        for short_line, shortage in self._shortages.items():
            tightness[short_line] = -shortage.hours
        tightness[~uses(self._problem)] = np.inf
        lines = tightness.argmin(0) if len(load) else first
        routed = np.isfinite(tightness).any(0)
        for row in _worst_first(amounts, self._problem.weight).tolist():
            line = int(lines[row]) if routed[row] else None
            wording = partial(self._item, row, amounts[row], line, 0 if line is None else free[line, row])
            code = None if line is None else words.line(line)
            yield Finding(kind, wording, words.item(row), code, int(first[row]), proved=row in self._obstacles)

    def _item(self, row: int, amounts: Array, line: int | None, free: float) -> str:
        words, short = self._words, amounts > 0
        if self._safety:
            text = tr("{item} is below safety stock {when}, by {units}.")
        else:
            text = tr("{item} is late {when}, by {units}.")
        units = words.units(row, amounts.max())
        if np.ptp(amounts[short]) > self._problem.noise[row]:
            units = tr("up to {units}").format(units=units)
        fact = text.format(item=words.item(row), when=words.whenever(short), units=units)
        if row in self._obstacles:
            return sentences(fact, self._obstacle(row, self._obstacles[row]))
        if line in self._shortages:
            shortage = self._shortages[line]
            cause = tr("It is made on {line}, which is {hours} short by {period}, so some item there must give way.")
            when = words.period(shortage.period)
            return sentences(fact, cause.format(line=words.line(line), hours=hours(shortage.hours), period=when))
        where = ""
        if line is not None:
            where = tr("It is made on {line}, which has {free} free up to {period}.").format(
                line=words.line(line),
                free=hours(round(free, 2)) if free >= 0.005 else tr("no hours"),
                period=words.period(int(short.argmax())),
            )
        return sentences(
            fact,
            where,
            tr("It is proved that some item must be late.") if self._bounded else tr("Not proved unavoidable."),
        )

    def _lines(self, row: int) -> str:
        used = self._problem.unit_time[:, row] + self._problem.setup_time[:, row]
        return listing([self._words.line(line) for line in np.flatnonzero(used).tolist()])

    def _shortage(self, shortage: Shortage) -> str:
        words, problem = self._words, self._problem
        if problem.free[uses(problem)[shortage.resource], : shortage.period + 1].all():
            text = tr("{line} is {gap} short by the end of {period}: {goal} takes at least {needed}, and it has {has}.")
        else:
            text = tr(
                "{line} is {gap} short by the end of {period}: beside the pinned lots, "
                "{goal} takes at least {needed}, and it has {has} left."
            )
        fact = text.format(
            line=words.line(shortage.resource),
            gap=hours(shortage.hours),
            period=words.period(shortage.period),
            goal=tr("holding safety stock") if self._safety else tr("being on time"),
            needed=hours(shortage.needed),
            has=figure(shortage.available),
        )
        since = tr("It first falls short {when}.").format(when=words.when(shortage.first_period))
        has_setups = bool(problem.setup_time[shortage.resource].any()) and shortage.period > 0
        more = tr("That counts the fewest setups possible, so the cure may need more.")
        return sentences(fact, since * (shortage.first_period != shortage.period), more * has_setups)

    def _obstacle(self, row: int, obstacle: Obstacle) -> str:
        if obstacle.cause == "smallest lot":
            return self._smallest_lot(row, obstacle.period)
        if obstacle.cause == "hours" and not obstacle.possible:
            text = tr("It needs {needed} made by {period}, and no lot of it fits on {lines} up to then.")
        elif obstacle.cause == "hours":
            text = tr("It needs {needed} made by {period}, and all the hours it could have on {lines} make {possible}.")
        elif obstacle.cause == "maximum lot":
            text = tr("It needs {needed} made by {period}, and its maximum lot of {max_lot} allows {possible}.")
        elif obstacle.possible:
            text = tr(
                "Beside its pinned lots it needs {needed} by {period}, "
                "and its maximum lot of {max_lot} allows {possible} in the periods that are not pinned."
            )
        else:
            text = tr("All its lots up to {period} are pinned, and they fall {needed} short.")
        if obstacle.cause in BEYOND_HOURS:
            text = sentences(text, tr("No extra hours can cure that."))
        else:
            text = sentences(text, tr("No schedule avoids that."))
        return text.format(
            needed=self._words.units(row, obstacle.needed),
            period=self._words.period(obstacle.period),
            possible=figure(obstacle.possible),
            lines=self._lines(row),
            max_lot=figure(self._problem.max_lot[row]) if np.isfinite(self._problem.max_lot[row]) else "",
        )

    def _smallest_lot(self, row: int, period: int) -> str:
        problem, lot = self._problem, self._problem.smallest_lot[row]
        takes = problem.unit_time[:, row] * lot + problem.setup_time[:, row]
        spare = self._spare[:, : period + 1][:, problem.free[row, : period + 1]]
        # The period in which it comes closest to fitting, and the line that stops it then.
        closest = spare[:, (takes[:, None] - spare).max(0).argmin()]
        line = int((takes - closest).argmax())
        text = tr(
            "Its {rule} of {lot} takes {hours} on {line}, and fits in no period up to {period}. "
            "The closest has {spare}. No schedule avoids that."
        )
        return text.format(
            rule=tr("minimum lot") if problem.min_lot[row] >= problem.lot_multiple[row] else tr("lot multiple"),
            lot=self._words.units(row, lot),
            hours=hours(takes[line]),
            line=self._words.line(line),
            period=self._words.period(period),
            spare=hours(closest[line]),
        )
