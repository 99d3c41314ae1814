"""Other choices than the schedule's, and what they would do, in words."""

import numpy as np

from clspo_app.plan.analysis.words import figure, hours, listing, sentences
from clspo_app.plan.explain.names import LEAST_HOURS_SHOWN, Names
from clspo_app.text import tr
from clspo_solver.diagnosis.quantities import ways_of_item
from clspo_solver.diagnosis.trials.barriers import (
    AboveMaximum,
    Barrier,
    Full,
    Lack,
    LotBarrier,
    Overfull,
    PastHorizon,
    Pinned,
    Released,
)
from clspo_solver.diagnosis.trials.trial import LEAST_CHANGE, Trial
from clspo_solver.model.evaluation import Costs

LEAST_MONEY = LEAST_CHANGE.cost


def outcome(names: Names, choice: str, trial: Trial) -> str:
    """The sentence that begins with `choice`, such as "Making 20 pcs in W02 instead"."""
    if trial.along:
        components = names.items(names.problem.item_of[move.way] for move in trial.along)
        choice = tr("{choice}, with its {components},").format(choice=choice.rstrip(","), components=components)
    if trial.barrier:
        return _barred(names, choice, trial, trial.barrier)
    overload, late, shortfall, _ = trial.figures
    if overload < -LEAST_CHANGE.overload:
        effect = tr("{choice} would remove {hours} of overload.").format(choice=choice, hours=hours(-overload))
    elif abs(late) > LEAST_CHANGE.late:
        text = tr("{choice} would be less late.") if late < 0 else tr("{choice} would be later.")
        effect = text.format(choice=choice)
    elif shortfall < -LEAST_CHANGE.shortfall:
        effect = tr("{choice} would hold more safety stock.").format(choice=choice)
    elif shortfall > LEAST_CHANGE.shortfall:
        effect = tr("{choice} would use up safety stock.").format(choice=choice)
    else:
        effect = _trade(names, choice, trial)
    if trial.improves:
        return sentences(effect, _advice())
    return sentences(effect, _more_waste(names, trial), _more_changeovers(names, trial))


def _advice() -> str:
    return tr("That is better: make the change yourself, or press Improve.")


def advising_once(found: list[str]) -> list[str]:
    """Where several choices are better, only the first says what to do about it."""
    first = next((at for at, sentence in enumerate(found) if _advice() in sentence), len(found))
    later = [sentence.replace(_advice(), tr("That is better too.")) for sentence in found[first + 1 :]]
    return found[: first + 1] + later


def catching_up(names: Names, trial: Trial) -> str:
    way, source, target, quantity, _ = trial.move
    has_other_ways = len(ways_of_item(names.problem, int(names.problem.item_of[way]))) > 1
    if source is not None and has_other_ways:
        text = tr("Bringing {units} forward from {source} {by_way}, to catch up,")
    elif source is not None:
        text = tr("Bringing {units} forward from {source}, to catch up,")
    elif names.is_bought(way) and has_other_ways:
        text = tr("Ordering {units} more {by_way} {when}, to catch up,")
    elif names.is_bought(way):
        text = tr("Ordering {units} more {when}, to catch up,")
    elif has_other_ways:
        text = tr("Making {units} more {by_way} {when}, to catch up,")
    else:
        text = tr("Making {units} more {when}, to catch up,")
    choice = text.format(
        units=names.started(way, quantity),
        when=names.when(target),
        source=names.period(source or 0),
        by_way=names.by_way(way),
    )
    return outcome(names, choice, trial)


def free_hours(full: Full) -> str:
    return figure(round(full.free, 2)) if full.free >= LEAST_HOURS_SHOWN else tr("none")


def _barred(names: Names, choice: str, trial: Trial, barrier: Barrier) -> str:
    match barrier:
        case Full(line, period, needed):
            if period == trial.move.target:
                text = tr("{choice} does not fit: it takes {needed} on {line}, which has {free} free then.")
            else:
                text = tr("{choice} does not fit: it takes {needed} on {line} {when}, which has {free} free then.")
            parts = {"needed": hours(needed), "line": names.line(line), "free": free_hours(barrier)}
            return text.format(choice=choice, when=names.when(period), **parts)
        case Overfull(store, period, excess):
            text = tr("{choice} would fill the store {store} past its space {when}, by {excess}.")
            return text.format(choice=choice, store=names.store(store), when=names.when(period), excess=figure(excess))
        case Lack():
            return _lacking(names, choice, trial, barrier)
        case LotBarrier():
            return _against_a_lot_rule(barrier).format(
                choice=choice,
                limit=figure(min(names.problem.max_lot[barrier.way], 1e15)),
                released=figure(names.problem.at_least[barrier.way, barrier.period]),
            )


def _against_a_lot_rule(barrier: LotBarrier) -> str:
    match barrier:
        case Pinned():
            return tr("{choice} is ruled out: that period is pinned.")
        case AboveMaximum():
            return tr("{choice} would pass the maximum lot of {limit}.")
        case Released():
            return tr("{choice} is ruled out: an order for {released} is released.")
        case PastHorizon():
            return tr("{choice} is ruled out: it would arrive after the plan ends.")
    return tr("{choice} would leave a lot that breaks the minimum lot or the multiple.")


def _lacking(names: Names, choice: str, trial: Trial, lack: Lack) -> str:
    problem = names.problem
    first_arrival = int(problem.lead_time[ways_of_item(problem, lack.item)].min())
    if lack.item == problem.item_of[trial.move.way]:
        text = tr("{choice} would leave the lots that need it {units} short {when}.")
    elif lack.period < first_arrival:
        text = tr("{choice} lacks {units} of {item} {when}, and no more can arrive before {arrival}.")
    else:
        text = tr("{choice} would leave {item} {units} short {when}.")
    return text.format(
        choice=choice,
        units=names.units(lack.item, lack.quantity),
        item=names.item(lack.item),
        when=names.when(lack.period),
        arrival=names.period(first_arrival),
    )


def _more_waste(names: Names, trial: Trial) -> str:
    if not trial.expired:
        return ""
    item = max(trial.expired, key=lambda row: trial.expired[row] * names.problem.weight[row])
    text = tr("{units} more of {item} would expire.")
    return text.format(units=names.units(item, trial.expired[item]), item=names.item(item))


def _more_changeovers(names: Names, trial: Trial) -> str:
    steps = names.problem.sequenced_steps
    if trial.setup_hours < LEAST_HOURS_SHOWN or trial.move.target_way not in steps.way:
        return ""
    return tr("Changeovers would take {hours} more.").format(hours=hours(trial.setup_hours))


def cost_parts(names: Names, change: Costs, cost_of_waste: float, ways: list[int]) -> tuple[str, str]:
    """The kinds of cost that rise, and those that fall, largest first, when lots of these ways change."""
    setups, making = tr("{amount} of setups"), tr("{amount} in making")
    if ways and all(map(names.is_bought, ways)):
        setups, making = tr("{amount} of order costs"), tr("{amount} in buying")
    elif any(map(names.is_bought, ways)):
        setups, making = tr("{amount} of setups and order costs"), tr("{amount} in making and buying")
    elif np.isin(names.problem.sequenced_steps.way, ways).any():
        setups = tr("{amount} of setups and changeovers")
    phrases = [
        (change.making, making),
        (change.holding - cost_of_waste, tr("{amount} of holding")),
        (cost_of_waste, tr("{amount} of waste")),
        (change.setups, setups),
        (change.lateness, tr("{amount} of late cost")),
        (change.dips, tr("{amount} of shortfall cost")),
        (change.regular_hours, tr("{amount} of regular hours")),
        (change.overtime, tr("{amount} of overtime")),
    ]
    largest_first = sorted(phrases, key=lambda phrase: (abs(phrase[0]), phrase[1]), reverse=True)
    added = [text.format(amount=names.money(amount)) for amount, text in largest_first if amount >= LEAST_MONEY]
    saved = [text.format(amount=names.money(-amount)) for amount, text in largest_first if amount <= -LEAST_MONEY]
    return listing(added, len(added)), listing(saved, len(saved))


def _trade(names: Names, choice: str, trial: Trial) -> str:
    ways = [way for move in (trial.move, *trial.along) for way in (move.way, move.target_way)]
    added, saved = cost_parts(names, trial.costs, trial.cost_of_waste, ways)
    if saved and added:
        text = tr("{choice} would save {saved}, but add {added}.")
    elif saved:
        text = tr("{choice} would save {saved}.")
    elif added:
        text = tr("{choice} would add {added}.")
    else:
        text = tr("{choice} would cost the same.")
    return text.format(choice=choice, saved=saved, added=added)
