"""The selected lot's chain: which lots to pick out on the board, and the rows of what it needs and serves."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from clspo_app.plan.analysis.words import Words
from clspo_app.plan.explain.chain import pegging_of
from clspo_app.plan.model.ways import ways_of
from clspo_app.text import tr
from clspo_app.ui.features.board.layout import Layout
from clspo_app.ui.features.board.scene import Highlight, Link
from clspo_solver.diagnosis.pegging import Demand, Lot, Missing, OpeningStock, Peg, Receipt, Source, Use, Waste

MOST_LINKS = 60
"""The nearest are drawn. More would hide the lots."""


class Step(NamedTuple):
    """A row of the chain: a supply that the lot needs, or a use that it serves."""

    depth: int
    item: int
    kind: str
    period: int | None
    quantity: str
    lot: Lot | None
    is_late: bool


class LotChain(NamedTuple):
    needs: list[Step]
    serves: list[Step]
    highlight: Highlight | None
    """None where no other lot on the board belongs to it."""


def chain_of(layout: Layout, run: int) -> LotChain:
    pegging, (_, period, way) = pegging_of(layout.plan), layout.spot(run)
    assert pegging is not None
    lot = Lot(way, period)
    chain = pegging.chain(lot)
    on_board = {each: layout.runs_of_lot(*each) for each in (lot, *chain.lots_needed, *chain.lots_served)}
    chosen = np.zeros(len(layout.item), bool)
    chosen[[each for runs in on_board.values() for each in runs]] = True
    links = [
        Link(on_board[peg.source][-1], on_board[peg.use][0], is_needed)
        for is_needed, pegs in ((True, chain.needs), (False, chain.serves))
        for peg in pegs
        if isinstance(peg.source, Lot) and isinstance(peg.use, Lot) and on_board[peg.source] and on_board[peg.use]
    ]
    return LotChain(
        needs=list(_steps(layout, lot, pegging.needs, lambda peg: peg.source)),
        serves=list(_steps(layout, lot, pegging.serves, lambda peg: peg.use)),
        highlight=Highlight(chosen, links[:MOST_LINKS]) if chosen.sum() > len(on_board[lot]) else None,
    )


def _steps(
    layout: Layout, lot: Lot, pegs_of: Callable[[Lot], list[Peg]], far_end: Callable[[Peg], Source | Use]
) -> Iterator[Step]:
    """Each lot's own steps follow it, the first time that it is met."""
    words, seen = Words(layout.plan), {lot}
    waiting = [(0, peg) for peg in reversed(pegs_of(lot))]
    while waiting:
        depth, peg = waiting.pop()
        end, quantity = far_end(peg), words.units(peg.item, peg.quantity)
        kind, period = _kind_and_period(layout, end)
        if not isinstance(end, Lot):
            yield Step(depth, peg.item, kind, period, quantity, None, peg.is_late)
            continue
        yield Step(depth, int(layout.problem.item_of[end.way]), kind, period, quantity, end, peg.is_late)
        if end not in seen:
            seen.add(end)
            waiting += [(depth + 1, further) for further in reversed(pegs_of(end))]


def _kind_and_period(layout: Layout, end: Source | Use) -> tuple[str, int | None]:
    match end:
        case Lot(row, period):
            way = ways_of(layout.plan)[row]
            return tr("Purchase") if way.item.bought else ", ".join(way.lines) or tr("Lot"), period
        case Receipt(period):
            return tr("Receipt"), period
        case Demand(period):
            return tr("Demand"), period
        case Waste(period):
            return tr("Waste"), period
        case OpeningStock():
            return tr("Stock"), None
        case Missing():
            return tr("Missing"), None
    return tr("Left over"), None
