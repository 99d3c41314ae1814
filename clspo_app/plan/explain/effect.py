"""What a change by hand did to the schedule."""

from clspo_app.plan.analysis.arrays import to_problem
from clspo_app.plan.analysis.words import Words, figure, hours, listing, sentences
from clspo_app.plan.explain.trials import LEAST_MONEY, cost_parts
from clspo_app.plan.model.plan import Plan
from clspo_app.text import tr
from clspo_solver import Evaluation
from clspo_solver.diagnosis.proofs import must_be_on_time
from clspo_solver.model.evaluation import Costs
from clspo_solver.model.problem import Array


def effect_of(plan: Plan, before: Evaluation, after: Evaluation) -> str:
    """Compares two schedules of this plan, worst news first."""
    words, strict = Words(plan), must_be_on_time(to_problem(plan))

    def grown(old: Array, new: Array) -> list[int]:
        return list(map(int, (new.sum(1) > old.sum(1) * (1 + 1e-9)).nonzero()[0]))

    def items(text: str, rows: list[int]) -> str:
        return text.format(items=listing([words.item(row) for row in rows])) if rows else ""

    overload, added = "", after.overload - before.overload
    if added.max(initial=0) > 1e-6:
        line, period = divmod(int(added.argmax()), plan.calendar.periods)
        overload = tr("{line} is now overloaded by {hours} {when}.").format(
            line=words.line(line), hours=hours(after.overload[line, period]), when=words.when(period)
        )
    elif added.min(initial=0) < -1e-6:
        overload = tr("The overload falls by {hours}.").format(hours=hours(-added.sum()))
    later = grown(before.backlog * strict, after.backlog * strict)
    lower = sorted(set(grown(before.dip, after.dip)) - set(later))
    return sentences(
        overload,
        items(tr("It makes {items} later."), later),
        items(tr("It uses up safety stock of {items}."), lower),
        items(tr("It makes {items} less late."), grown(after.backlog * strict, before.backlog * strict)),
        _cost(words, Costs(*(new - old for old, new in zip(before.costs, after.costs, strict=True)))),
        _overtime(float(after.overtime.sum() - before.overtime.sum())),
    )


def _cost(words: Words, change: Costs) -> str:
    total, added, saved = sum(change), cost_parts(words, change, 1), cost_parts(words, change, -1)
    if abs(total) < LEAST_MONEY:
        return tr("The cost stays the same.")
    if not (added and saved):
        text = tr("The change adds {added}.") if added else tr("The change saves {saved}.")
    elif total > 0:
        text = tr("The change costs {total}: it adds {added}, and saves {saved}.")
    else:
        text = tr("The change saves {total}: it saves {saved}, and adds {added}.")
    return text.format(total=words.money(abs(total)), added=added, saved=saved)


def _overtime(change: float) -> str:
    if abs(change) < 0.005:
        return ""
    return (tr("Overtime: +{hours} h.") if change > 0 else tr("Overtime: −{hours} h.")).format(
        hours=figure(abs(change))
    )
