"""Other choices than the schedule's, and what they would do, in words."""

from clspo_app.plan.analysis.words import Words, figure, hours, listing, sentences
from clspo_app.text import tr
from clspo_solver import Problem
from clspo_solver.diagnosis.moves import Trial
from clspo_solver.model.evaluation import Costs

LEAST_MONEY = 0.005

COST_PHRASES = {
    "making": "{amount} in making",
    "holding": "{amount} of holding",
    "setups": "{amount} of setups",
    "lateness": "{amount} of late cost",
    "dips": "{amount} of shortfall cost",
    "regular_hours": "{amount} of regular hours",
    "overtime": "{amount} of overtime",
}


def outcome(words: Words, problem: Problem, choice: str, trial: Trial) -> str:
    """The sentence that begins with `choice`, such as "Making 20 pcs in W02 instead"."""
    if trial.barrier == "pinned":
        return tr("{choice} is ruled out: that period is pinned.").format(choice=choice)
    if trial.barrier == "maximum lot":
        text = tr("{choice} would pass the maximum lot of {limit}.")
        return text.format(choice=choice, limit=figure(problem.max_lot[trial.move.item]))
    if trial.full:
        text = tr("{choice} does not fit: it takes {needed} on {line}, which has {free} free then.")
        free = figure(round(trial.full.free, 2)) if trial.full.free >= 0.005 else tr("none")
        return text.format(
            choice=choice, needed=hours(trial.full.needed), line=words.line(trial.full.resource), free=free
        )
    hint = tr("That is better: solve again, or make the change yourself.") * trial.improves
    overload, late, shortfall, _ = trial.figures
    if overload < -1e-6:
        effect = tr("would remove {hours} of overload").format(hours=hours(-overload))
    elif abs(late) > 1e-9:
        effect = tr("would be less late") if late < 0 else tr("would be later")
    elif abs(shortfall) > 1e-9:
        effect = tr("would hold more safety stock") if shortfall < 0 else tr("would use up safety stock")
    else:
        effect = _trade(words, trial.costs)
    return sentences(f"{choice} {effect}.", hint)


def cost_parts(words: Words, change: Costs, sign: int) -> str:
    """The kinds of cost that rise, or with a sign of -1 those that fall, largest first."""
    amounts = sorted(((sign * amount, kind) for kind, amount in change._asdict().items()), reverse=True)
    parts = [
        tr(COST_PHRASES[kind]).format(amount=words.money(amount)) for amount, kind in amounts if amount >= LEAST_MONEY
    ]
    return listing(parts, len(parts))


def _trade(words: Words, change: Costs) -> str:
    saved, added = cost_parts(words, change, -1), cost_parts(words, change, 1)
    if saved and added:
        return tr("would save {saved}, but add {added}").format(saved=saved, added=added)
    if saved or added:
        return (tr("would save {parts}") if saved else tr("would add {parts}")).format(parts=saved or added)
    return tr("would cost the same")
