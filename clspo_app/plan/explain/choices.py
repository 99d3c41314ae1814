"""What the nearest other choices for a lot would do: another period, another way, another place in the order."""

import numpy as np

from clspo_app.plan.analysis.words import hours
from clspo_app.plan.explain.names import LEAST_HOURS_SHOWN, Names
from clspo_app.plan.explain.trials import LEAST_MONEY, free_hours, outcome
from clspo_app.text import tr
from clspo_solver import Evaluation
from clspo_solver.diagnosis.lot_reasons import OtherChoices
from clspo_solver.diagnosis.pegging import Lot
from clspo_solver.diagnosis.trials.barriers import Full
from clspo_solver.diagnosis.trials.trial import Trial


def why_then(names: Names, now: Evaluation, lot: Lot, choices: OtherChoices) -> list[str]:
    found = []
    for trial in filter(None, (choices.sooner, choices.later)):
        is_whole = trial.move.quantity == now.schedule.lots[lot]
        if names.is_bought(lot.way):
            text = tr("Ordering it {when} instead") if is_whole else tr("Ordering {units} of it {when} instead")
        else:
            text = tr("Making it {when} instead") if is_whole else tr("Making {units} of it {when} instead")
        choice = text.format(units=names.started(lot.way, trial.move.quantity), when=names.when(trial.move.target))
        found.append(outcome(names, choice, trial))
    if choices.merged:
        found.append(_not_with_the_lot_before(names, now, lot, choices.merged))
    return found


def _not_with_the_lot_before(names: Names, now: Evaluation, lot: Lot, trial: Trial) -> str:
    item, earlier = int(now.problem.item_of[lot.way]), names.period(trial.move.target)
    shelf_life, is_bought = now.problem.shelf_life[item], names.is_bought(lot.way)
    if item not in trial.expired or np.isinf(shelf_life) or not trial.serves_less:
        text = tr("Ordering it with the order of {period}") if is_bought else tr("Making it with the lot of {period}")
        return outcome(names, text.format(period=earlier), trial)
    if is_bought:
        fact = tr("{item} is ordered {when} and not with the order of {period}, since {reason}.")
    else:
        fact = tr("{item} is made {when} and not with the lot of {period}, since {reason}.")
    reason = tr("it keeps {duration}") if shelf_life else tr("it must be used at once")
    reason = reason.format(duration=names.duration(shelf_life))
    return fact.format(item=names.item(item), when=names.when(lot.period), period=earlier, reason=reason)


def why_this_way(names: Names, lot: Lot, choices: OtherChoices) -> list[str]:
    trial = choices.other_way
    if trial is None:
        return []
    other, barrier = trial.move.target_way, trial.barrier
    steps = names.problem.steps
    is_alternative = lot.way >= names.problem.items
    if is_alternative and isinstance(barrier, Full) and barrier.line in steps.resource[steps.way == other]:
        if names.is_bought(lot.way):
            text = tr(
                "It is bought in, because {line} is full: the lot would take {needed} there, and {free} are free."
            )
        else:
            text = tr(
                "It is made {by_way}, because {line} is full: the lot would take {needed} there, and {free} are free."
            )
        parts = {"line": names.line(barrier.line), "needed": hours(barrier.needed), "free": free_hours(barrier)}
        return [text.format(by_way=names.by_way(lot.way), **parts)]
    if trial.move.target == lot.period:
        text = tr("Buying it {by_way} instead") if names.is_bought(other) else tr("Making it {by_way} instead")
    elif names.is_bought(other):
        text = tr("Buying it {by_way} {when} instead")
    else:
        text = tr("Making it {by_way} {when} instead")
    return [outcome(names, text.format(by_way=names.by_way(other), when=names.when(trial.move.target)), trial)]


def why_there(names: Names, choices: OtherChoices) -> list[str]:
    """The other place is the one with the fewest changeover hours, so the claim is about those."""
    trial = choices.other_place
    if trial is None:
        return []
    if trial.improves:
        return [outcome(names, tr("Another place in the order"), trial)]
    if trial.setup_hours >= LEAST_HOURS_SHOWN:
        text = tr("The next best place in the order takes {hours} more of changeovers.")
        return [text.format(hours=hours(trial.setup_hours))]
    if abs(trial.figures.cost) < LEAST_MONEY and not trial.barriers:
        return [tr("Another place in the order would cost the same.")]
    return [outcome(names, tr("The next best place in the order"), trial)]
