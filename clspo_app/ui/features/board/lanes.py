"""Draws the lanes' hours, lots and changeovers, as rows of pixels.

A lane is a few different rows, each repeated, so the work depends on the window's width and not on how many lots there
are. A year of a large plant has thousands in view, and Qt is too slow to be asked for each from Python.
"""

from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QImage, QPainter

from clspo_app.ui.core.theme import theme
from clspo_app.ui.features.board.inks import Pixels, lot_inks, mark_inks, with_faded
from clspo_app.ui.features.board.scene import PADDING, STRIP, Scene
from clspo_app.ui.features.schedule.marks import Mark
from clspo_solver.model.arrays import Indices

NARROWEST_OUTLINED = 6
NARROWEST_RULED = 6
"""In pixels: a lot with an outline, and a period with a line after it."""


class _Rows(NamedTuple):
    """From the lane's top down."""

    hours: Pixels
    edge: Pixels
    marked: Pixels
    body: Pixels
    with_changeovers: Pixels
    overtime: Pixels


def paint_lanes(painter: QPainter, scene: Scene, ratio: float) -> None:
    """`ratio` is the screen's pixels to each of Qt's."""
    area = scene.area
    width, height = round(area.width() * ratio), round(area.height() * ratio)
    if width <= 0 or height <= 0:
        return
    pixels = np.full((height, width), theme.colours.base.rgb(), np.uint32)
    maker = _RowMaker(scene, width, ratio)

    def fill(top: float, bottom: float, row: Pixels | int) -> None:
        first, end = (max(round((y - area.top()) * ratio), 0) for y in (top, bottom))
        pixels[first:end] = row

    for line, top in scene.lanes_in_view():
        rows, bar_top = maker.rows(line), top + PADDING + 1
        bar_bottom, middle = bar_top + scene.bar_height, bar_top + scene.bar_height // 2
        band = STRIP if scene.is_compact else scene.fonts.small_height // 2
        fill(top, top + scene.lane_height, rows.hours)
        fill(bar_top, bar_bottom, rows.edge)
        fill(bar_top + 1, bar_bottom - 1, rows.body)
        fill(bar_top + 1, bar_top + 1 + STRIP, rows.marked)
        fill(middle - band, middle + band, rows.with_changeovers)
        fill(bar_bottom + 1, bar_bottom + 1 + STRIP, rows.overtime)
        fill(top + scene.lane_height - 1, top + scene.lane_height, theme.colours.border.rgb())
    image = QImage(pixels.data, width, height, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(ratio)
    painter.drawImage(area.topLeft(), image)


class _RowMaker:
    def __init__(self, scene: Scene, width: int, ratio: float) -> None:
        self._scene = scene
        self._ratio = ratio
        self._columns = np.arange(width)
        self._positions = ((self._columns + 0.5) / ratio + scene.across) / scene.period_width
        self._periods = np.minimum(self._positions.astype(np.int64), scene.layout.problem.periods - 1)
        self._rules = np.flatnonzero((np.diff(self._periods) > 0) & (scene.period_width >= NARROWEST_RULED))
        colours = theme.colours
        self._inks = lot_inks(scene.layout.families.families, colours)
        self._early_ink = with_faded([colours.warning], colours)[0]
        self._changeover_ink = with_faded([colours.changeover], colours)[0]
        self._hours_inks = np.array(
            [colours.base.rgb(), colours.overtime_allowed.rgb(), colours.closed.rgb()], np.uint32
        )

    def rows(self, line: int) -> _Rows:
        layout, colours, positions = self._scene.layout, theme.colours, self._positions
        past_regular = positions >= layout.regular_end[line, self._periods]
        past_limit = positions >= layout.limit_end[line, self._periods]
        hours = self._hours_inks[past_regular.astype(np.int64) + past_limit]
        hours[self._rules] = colours.border.rgb()
        is_worked = positions < layout.load_end[line, self._periods]
        overtime = hours.copy()
        overtime[is_worked & past_regular] = colours.overtime.rgb()
        overtime[is_worked & past_limit] = colours.bad.rgb()
        runs = self._scene.runs_in_view(line)
        if runs.start == runs.stop:
            return _Rows(hours, hours, hours, hours, hours, overtime)
        edge, marked, body, with_changeovers = self._lots(runs, hours)
        return _Rows(hours, edge, marked, body, with_changeovers, overtime)

    def _lots(self, runs: slice, hours: Pixels) -> tuple[Pixels, Pixels, Pixels, Pixels]:
        scene, layout, columns = self._scene, self._scene.layout, self._columns
        lefts, starts, ends = (self._pixels(at[runs]) for at in (layout.changeover_start, layout.start, layout.end))
        local = np.maximum(np.searchsorted(lefts, columns, side="right") - 1, 0)
        run, start, end = runs.start + local, starts[local], ends[local]
        is_outlined = end - start >= NARROWEST_OUTLINED * self._ratio
        end = end - is_outlined  # a gap before the next lot
        in_lot = (columns >= start) & (columns < end)
        in_changeover = (columns >= lefts[local]) & (columns < start)
        at_side = in_lot & is_outlined & ((columns == start) | (columns == end - 1))
        inside = in_lot & ~at_side

        faded = np.zeros(len(run), np.int64) if scene.highlight is None else 1 - scene.highlight.runs[run]
        if scene.drag is not None:
            faded = (run == scene.drag.run).astype(np.int64)
        family = layout.families.of_item[layout.item[run]]
        fill, outline = self._inks.fill[family, faded], self._inks.edge[family, faded]
        if theme.colours.is_dark:  # the fill is dark for the sake of its text, and a narrow lot has none
            fill = np.where(is_outlined, fill, outline)
        mark = mark_inks(theme.colours)[layout.marks[run], faded]
        body = np.where(at_side, outline, np.where(in_lot, fill, hours))
        starts_early = (
            in_lot & is_outlined & (layout.marks[run] & int(Mark.EARLY) > 0) & (columns < start + 2 * self._ratio)
        )
        body = np.where(starts_early, self._early_ink[faded], body)
        return (
            np.where(inside, outline, hours),
            np.where(inside & (mark != 0), mark, body),
            body,
            np.where(in_changeover, self._changeover_ink[faded], body),
        )

    def _pixels(self, positions: np.ndarray) -> Indices:
        return np.asarray(np.rint((positions * self._scene.period_width - self._scene.across) * self._ratio), np.int64)
