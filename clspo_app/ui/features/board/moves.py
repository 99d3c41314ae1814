"""What a drag or a key asks for: a lot's new line, period and place."""

from typing import NamedTuple

import numpy as np

from clspo_app.plan import Plan
from clspo_app.plan.edits.pins import place_lot, way_on_line
from clspo_app.text import tr
from clspo_app.ui.features.board.layout import Layout, Spot


class Move(NamedTuple):
    source: Spot
    target: Spot
    before: int | None
    """The way that it is to run before, or None to run last."""

    def made_in(self, plan: Plan) -> Plan:
        source, target = self.source, self.target
        return place_lot(plan, source.way, source.period, target.way, target.period, target.line, self.before)


class RefusedMoveError(Exception):
    """Its text tells the planner why."""


def move_to(layout: Layout, source: Spot, line: int, position: float) -> Move | None:
    """None if the lot stands there already."""
    way = way_on_line(layout.plan, source.way, line)
    if way is None:
        text = tr("{item} is not made on {line}. To allow that, give the item an alternative on that line.")
        item = layout.plan.items[layout.problem.item_of[source.way]]
        raise RefusedMoveError(text.format(item=item.code, line=layout.plan.resources[line].code))
    target = Spot(line, int(np.clip(position, 0, layout.problem.periods - 1)), way)
    is_same_lot = (target.way, target.period) == (source.way, source.period)
    if not layout.problem.sequenced[line]:
        return None if is_same_lot else Move(source, target, None)
    lots = layout.lots_on(line, target.period).tolist()
    ways = layout.runs.way[lots].tolist()
    later = (other for run, other in zip(lots, ways, strict=True) if other != way and layout.middle(run) > position)
    before = next(later, None)
    if is_same_lot and before == [*ways, None][ways.index(way) + 1]:
        return None
    return Move(source, target, before)


def move_in_order(layout: Layout, run: int, step: int) -> Move:
    """One place on or back. From the end of a period, that is the start of the next."""
    source = layout.spot(run)
    if not layout.problem.sequenced[source.line]:
        raise RefusedMoveError(no_order(layout, source.line))
    ways = layout.runs.way[layout.lots_on(source.line, source.period)].tolist()
    place = ways.index(source.way) + step
    if 0 <= place < len(ways):
        ways.remove(source.way)
        return Move(source, source, [*ways, None][place])
    period = _period_after(layout, source, step)
    others = [way for way in layout.runs.way[layout.lots_on(source.line, period)].tolist() if way != source.way]
    return Move(source, source._replace(period=period), others[0] if others and step > 0 else None)


def staying(layout: Layout, run: int) -> Move:
    """The move that pins a lot where it stands."""
    spot = layout.spot(run)
    lots = layout.lots_on(spot.line, spot.period)
    return Move(spot, spot, next(iter(layout.runs.way[lots[lots > run]].tolist()), None))


def move_by_period(layout: Layout, run: int, step: int) -> Move | None:
    source = layout.spot(run)
    period = _period_after(layout, source, step)
    return move_to(layout, source, source.line, layout.middle(run) - source.period + period)


def other_lines(layout: Layout, source: Spot) -> list[int]:
    """The lines on which the item is made in another way."""
    lines = {line for way in layout.ways_beside(source.way) for line in layout.lines_of(way)}
    return sorted(lines.difference(layout.lines_of(source.way)))


def move_by_line(layout: Layout, run: int, step: int) -> Move | None:
    source = layout.spot(run)
    lines = other_lines(layout, source)
    ahead = [line for line in lines[::step] if (line - source.line) * step > 0]
    if not ahead:
        text = tr("No line further down makes {item}.") if step > 0 else tr("No line further up makes {item}.")
        raise RefusedMoveError(text.format(item=layout.plan.items[layout.item[run]].code))
    return move_to(layout, source, ahead[0], layout.middle(run))


def landing(layout: Layout, move: Move) -> float:
    """The position at which the lot would be put in."""
    line, period, way = move.target
    lots = layout.lots_on(line, period)
    ways = layout.runs.way[lots]
    follows = lots[ways == move.before] if layout.problem.sequenced[line] else lots[ways >= way]
    if len(follows):
        return float(layout.changeover_start[follows[0]])
    return float(layout.end[lots[-1]]) if len(lots) else period


def no_order(layout: Layout, line: int) -> str:
    text = tr("{line} has no changeovers and no carry-over, so the order of its lots within a period is not planned.")
    return text.format(line=layout.plan.resources[line].code)


def _period_after(layout: Layout, source: Spot, step: int) -> int:
    if not 0 <= source.period + step < layout.problem.periods:
        raise RefusedMoveError(tr("This is the last period.") if step > 0 else tr("This is the first period."))
    return source.period + step
