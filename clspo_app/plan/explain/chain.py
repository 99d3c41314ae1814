"""A lot's chain both ways, and the lots that stand before their components: for the board and the run list."""

from clspo_app.plan.analysis.arrays import evaluation_of, per_plan
from clspo_app.plan.analysis.timeline import timeline_of
from clspo_app.plan.analysis.words import figure, listing
from clspo_app.plan.explain.names import Names
from clspo_app.plan.model.plan import Plan
from clspo_app.text import tr
from clspo_solver import Evaluation
from clspo_solver.diagnosis.early_starts import EarlyStart, early_starts
from clspo_solver.diagnosis.pegging import Demand, Lot, Missing, OpeningStock, Peg, Pegging, Receipt, Source, Use, Waste


@per_plan
def pegging_of(plan: Plan) -> Pegging | None:
    now = evaluation_of(plan)
    return None if now is None else Pegging(now)


def early_starts_of(now: Evaluation, only_period: int | None = None) -> list[EarlyStart]:
    """By the hours of the run list. A line whose lots run in any order counts in the order in which it lists them."""
    if not len(now.problem.components.way):
        return []
    timeline = timeline_of(now)
    return early_starts(now, timeline.start, timeline.end, only_period)


def early_start_sentence(plan: Plan, early: EarlyStart) -> str:
    names = Names(plan)
    text = tr("{way} starts at hour {start}, but the lot of {component} that it needs ends at hour {ready}.")
    return text.format(
        way=names.way(early.way),
        start=figure(round(early.start, 2)),
        component=names.way(early.component_way),
        ready=figure(round(early.ready, 2)),
    )


def source_name(names: Names, source: Source) -> str:
    """Such as: the lot of 2027-W02."""
    match source:
        case Lot(way, period):
            text = tr("the order of {period}") if names.is_bought(way) else tr("the lot of {period}")
            return text.format(period=names.period(period))
        case Receipt(period):
            return tr("the receipt of {period}").format(period=names.period(period))
        case OpeningStock():
            return tr("the opening stock")
        case Missing():
            return tr("nothing in the plan")


def use_name(names: Names, use: Use) -> str:
    """Such as: the demand of 2027-W03."""
    match use:
        case Lot(way, period):
            return tr("the lot of {way} {when}").format(way=names.way(way), when=names.when(period))
        case Demand(period):
            return tr("the demand of {period}").format(period=names.period(period))
        case Waste(period):
            return tr("waste at the end of {period}").format(period=names.period(period))
    return tr("the stock when the plan ends")


def peg_sentence(plan: Plan, peg: Peg) -> str:
    names = Names(plan)
    if isinstance(peg.source, Missing):
        text = tr("{units} of {item} are missing for {use}.")
    elif peg.is_late:
        text = tr("{units} of {item} go from {source} to {use}, late.")
    else:
        text = tr("{units} of {item} go from {source} to {use}.")
    return text.format(
        units=names.units(peg.item, peg.quantity),
        item=names.item(peg.item),
        source=source_name(names, peg.source),
        use=use_name(names, peg.use),
    )


def components_taken(names: Names, pegs: list[Peg]) -> str:
    """What one lot takes, and where each component comes from."""
    by_item: dict[int, list[Peg]] = {}
    for peg in pegs:
        by_item.setdefault(peg.item, []).append(peg)
    parts = []
    for item, found in by_item.items():
        sources = [source_name(names, peg.source) for peg in found if not peg.is_late]
        text = tr("{units} of {item} (from {sources})") if sources else tr("{units} of {item}")
        units = names.units(item, sum(peg.quantity for peg in found))
        parts.append(text.format(units=units, item=names.item(item), sources=listing(list(dict.fromkeys(sources)))))
    return tr("It takes {components}.").format(components=listing(parts)) if parts else ""
