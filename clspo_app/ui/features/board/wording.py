"""What the board says of a lot, a changeover, a line's period and a move."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QPoint

from clspo_app.plan.analysis.words import Words, figure, hours, listing
from clspo_app.plan.explain.chain import early_start_sentence
from clspo_app.plan.model.ways import ways_of
from clspo_app.text import number, tr
from clspo_app.ui.features.board.layout import Layout
from clspo_app.ui.features.board.moves import Move, no_order
from clspo_app.ui.features.board.scene import Scene
from clspo_app.ui.features.schedule.line_hours import hours_in_words
from clspo_app.ui.features.schedule.marks import SIGNS, Mark
from clspo_solver.model.arrays import NONE
from clspo_solver.model.legality import missing_components


def title_of(layout: Layout, run: int) -> str:
    way = ways_of(layout.plan)[layout.runs.way[run]]
    return f"{way.label}  {way.item.name}".strip()


def facts_of(layout: Layout, run: int) -> Iterator[str]:
    words, timeline, (line, period, way) = Words(layout.plan), layout.timeline, layout.spot(run)
    item = layout.plan.items[layout.item[run]]
    yield tr("{quantity} on {line} {when}, from hour {start} to hour {end}.").format(
        quantity=words.units(int(layout.item[run]), float(layout.runs.quantity[run])),
        line=words.line(line),
        when=words.when(period),
        start=figure(timeline.start[run]),
        end=figure(timeline.end[run]),
    )
    if changeover := changeover_of(layout, run):
        yield changeover
    if overtime := timeline.overtime[run] - timeline.overload[run]:
        yield tr("It takes {hours} of overtime.").format(hours=hours(overtime))
    if lead_time := int(layout.problem.lead_time[way]):
        yield tr("It arrives {when}.").format(when=words.when(period + lead_time))
    if item.family:
        yield tr("Family: {family}").format(family=item.family)
    if item.note:
        yield f"✎ {item.note}"


def changeover_of(layout: Layout, run: int) -> str:
    runs, words = layout.runs, Words(layout.plan)
    if not (runs.setup_hours[run] or runs.setup_cost[run] or runs.made_ready[run]):
        return ""
    takes = hours(float(runs.setup_hours[run]))
    if runs.setup_cost[run]:
        takes = tr("{hours}, at a cost of {cost}").format(hours=takes, cost=words.money(float(runs.setup_cost[run])))
    if runs.made_ready[run]:
        text = tr("The line is made ready for its next lot, of {item}: {takes}.")
    elif runs.after[run] == NONE:
        text = tr("Setup: {takes}.")
    else:
        text = tr("Changeover from {before}: {takes}.")
    before = layout.plan.items[runs.after[run]]
    name = tr("{item} ({family})").format(item=before.code, family=before.family) if before.family else before.code
    return text.format(item=words.item(int(layout.item[run])), before=name, takes=takes)


def warnings_of(layout: Layout, run: int) -> Iterator[tuple[Mark, str]]:
    """A sentence for each of the lot's marks, after its sign."""
    for mark in Mark(int(layout.marks[run])):
        yield mark, f"{SIGNS[mark]} {_meaning(layout, run, mark)}"


def _meaning(layout: Layout, run: int, mark: Mark) -> str:
    words, (line, period, way), item = Words(layout.plan), layout.spot(run), int(layout.item[run])
    if mark == Mark.LATE:
        return tr("{item} is behind its demand before this lot arrives.").format(item=words.item(item))
    if mark == Mark.OVERLOADED:
        text = tr("It passes the hours of {line} by {hours}.")
        return text.format(line=words.line(line), hours=hours(layout.timeline.overload[run]))
    if mark == Mark.LACKS:
        uses, missing = layout.problem.components, missing_components(layout.problem, layout.evaluation)[:, period]
        parts = [part for part in uses.item[uses.way == way].tolist() if missing[part]]
        short = tr("{quantity} of {item}")
        names = [short.format(quantity=words.units(part, missing[part]), item=words.item(part)) for part in parts]
        return tr("The lots of this period lack {components}.").format(components=listing(names))
    if mark == Mark.EARLY:
        return " ".join(early_start_sentence(layout.plan, early) for early in layout.early_starts[way, period])
    if mark == Mark.RELEASED:
        text = tr("A released order of {quantity}. A solve may add to it.")
        return text.format(quantity=words.units(item, layout.problem.at_least[way, period]))
    if mark == Mark.FROZEN:
        return tr("Its period is frozen.")
    has_place = way in layout.problem.pinned_order.on(line, period)
    return tr("Pinned, with its place in the order.") if has_place else tr("Pinned. A solve keeps it.")


def description_of(layout: Layout, run: int) -> str:
    warnings = (text for _, text in warnings_of(layout, run))
    return "\n".join([title_of(layout, run), *facts_of(layout, run), *warnings])


def tip_at(scene: Scene, point: QPoint) -> str:
    layout, line, position = scene.layout, scene.line_at(point.y()), scene.position(point.x())
    period = int(np.clip(position, 0, layout.problem.periods - 1))
    if point.y() < scene.area.top():
        text = tr("{period}\nDouble-click to zoom to it.").format(period=layout.plan.calendar.label(period))
        return text if point.x() >= scene.area.left() else ""
    if line is None:
        return ""
    if point.x() < scene.area.left():
        return "\n".join(_about_line(layout, line))
    run = scene.run_at(point)
    if run is None or point.y() > scene.bar(run).bottom():
        return hours_in_words(layout.plan, layout.evaluation, line, period)
    if layout.runs.made_ready[run] or position < layout.start[run] - 1 / scene.period_width:
        return changeover_of(layout, run)
    return description_of(layout, run)


def _about_line(layout: Layout, line: int) -> Iterator[str]:
    resource = layout.plan.resources[line]
    yield f"{resource.code}  {resource.name}".strip()
    yield tr("It works {load} h in all, and has {regular} regular hours.").format(
        load=number(layout.evaluation.load[line].sum(), 1), regular=number(layout.problem.regular_hours[line].sum(), 1)
    )
    if not layout.problem.sequenced[line]:
        yield no_order(layout, line)
    if layout.line_hours[line] != layout.period_hours:
        yield tr("It has a scale of its own: a period's width is {hours}.").format(hours=hours(layout.line_hours[line]))


def move_in_words(layout: Layout, move: Move) -> str:
    words, ways, (line, period, way) = Words(layout.plan), ways_of(layout.plan), move.target
    if not layout.problem.sequenced[line]:
        text = tr("{lot} goes on {line} {when}.")
    elif move.before is None:
        text = tr("{lot} goes last on {line} {when}.")
    else:
        text = tr("{lot} goes before {other} on {line} {when}.")
    other = "" if move.before is None else ways[move.before].label
    said = text.format(lot=words.item(ways[way].item_row), other=other, line=words.line(line), when=words.when(period))
    if (way, period) != (move.source.way, move.source.period) and layout.evaluation.schedule.lots[way, period]:
        return f"{said} {tr('It joins the lot that is there.')}"
    return said
