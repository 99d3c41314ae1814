"""Writes on the lots and changeovers that have room for it, and each period's hours below them."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter

from clspo_app.plan.analysis.words import figure
from clspo_app.text import number, tr
from clspo_app.ui.core.theme import theme
from clspo_app.ui.features.board.inks import FADED
from clspo_app.ui.features.board.scene import PADDING, STRIP, Scene
from clspo_app.ui.features.schedule.marks import Mark, signs_of
from clspo_app.ui.widgets.grid.painting import mix
from clspo_solver.model.hours import hours_over

FEWEST_LETTERS = 3
DIGITS_FOR_HOURS = 6
"""A narrower period has no figures."""

Text = tuple[int, int, str]
"""Its left end and its baseline."""


class _Style(NamedTuple):
    is_bold: bool
    ink: int
    is_upright: bool = False
    """Written from the bottom up."""


def paint_labels(painter: QPainter, scene: Scene) -> None:
    labels = _Labels(scene)
    for line, top in scene.lanes_in_view():
        labels.add_runs(line, top + PADDING + 1)
        if not scene.is_compact and scene.period_width >= DIGITS_FOR_HOURS * scene.fonts.digit:
            labels.add_hours(line, top + scene.lane_height - 2 - scene.fonts.small_metrics.descent())
    # Changing the font or the pen takes as long as writing, so like texts are written together.
    for style, texts in labels.texts.items():
        painter.save()
        painter.setFont(scene.fonts.bold if style.is_bold else scene.fonts.small)
        painter.setPen(QColor(style.ink))
        if style.is_upright:
            painter.rotate(-90)
        for x, y, text in texts:
            painter.drawText(*((-y, x) if style.is_upright else (x, y)), text)
        painter.restore()


class _Labels:
    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self.texts: dict[_Style, list[Text]] = {}
        colours = theme.colours
        self._inks = colours.text.rgb(), mix(colours.text, colours.base, FADED - 0.2).rgb()
        self._bold, self._small = _ruler(scene.fonts.bold.toString()), _ruler(scene.fonts.small.toString())

    def _add(self, style: _Style, text: Text) -> None:
        self.texts.setdefault(style, []).append(text)

    def add_runs(self, line: int, top: int) -> None:
        scene, layout = self._scene, self._scene.layout
        runs = scene.runs_in_view(line)
        # A lot that is partly out of view keeps its label in view.
        lefts, starts, ends = (
            scene.xs(positions[runs]).clip(scene.area.left(), scene.area.right()).astype(int)
            for positions in (layout.changeover_start, layout.start, layout.end)
        )
        for at in np.flatnonzero(ends - starts > scene.fonts.small_metrics.ascent() + 1).tolist():
            self._add_lot(runs.start + at, int(starts[at]), int(ends[at] - starts[at]), top + STRIP + 1)
        if scene.is_compact:
            return
        for at in np.flatnonzero(starts - lefts >= FEWEST_LETTERS * scene.fonts.digit).tolist():
            self._add_changeover(runs.start + at, int(lefts[at]), int(starts[at] - lefts[at]), top)

    def _is_faded(self, run: int) -> bool:
        scene = self._scene
        if scene.drag is not None:
            return run == scene.drag.run
        return scene.highlight is not None and not scene.highlight.runs[run]

    def _add_lot(self, run: int, left: int, width: int, top: int) -> None:
        """Its code is written across if it fits, and otherwise upright, whichever shows more of it."""
        layout, fonts = self._scene.layout, self._scene.fonts
        item, ink = layout.plan.items[layout.item[run]], self._inks[self._is_faded(run)]
        signs = signs_of(int(layout.marks[run]) & ~Mark.FROZEN)
        room, height = width - PADDING - 2, self._scene.bar_height - STRIP - 3
        named = f"{item.code}  {item.name}" if item.family and item.name else item.code
        heading = self._bold.first_that_fits(room, named, item.code)
        is_bold = bool(heading)
        if not heading and (room >= height or self._small.width(item.code) <= room):
            heading = self._small.cut(item.code, room) or " "
        if not heading:
            self._add_upright(item.code, signs, ink, left + (width - 1) // 2, top, height)
            return
        lines = (height - fonts.height) // fonts.small_height
        below = self._lines_below(run, signs, room, lines) if lines > 0 else []
        if not below and signs:
            heading = (self._bold if is_bold else self._small).first_that_fits(room, f"{signs} {item.code}") or heading
        y = top + fonts.bold_metrics.ascent()
        self._add(_Style(is_bold, ink), (left + PADDING, y, heading))
        for text in filter(None, below):
            y += fonts.small_height
            self._add(_Style(False, ink), (left + PADDING, y, text))

    def _lines_below(self, run: int, signs: str, room: int, lines: int) -> list[str]:
        """The family, or the name of an item without one, and the quantity, on as many lines as there are."""
        layout, small = self._scene.layout, self._small
        item, lot = layout.plan.items[layout.item[run]], float(layout.runs.quantity[run])
        amount, group = number(lot, 0) if lot >= 100 else figure(lot), item.family or item.name
        amounts = f"{amount} {item.unit}".strip(), amount
        if lines > 1 and group:
            if lines > 2:
                return [small.cut(group, room), small.first_that_fits(room, *amounts), small.cut(signs, room)]
            signed = (f"{signs} {each}".strip() for each in amounts)
            return [small.cut(group, room), small.first_that_fits(room, *signed, signs)]
        together = (f"{signs} {group} · {each}" if group else f"{signs} {each}" for each in amounts)
        whole = small.first_that_fits(room, *map(str.strip, together))
        return [whole or small.cut(f"{signs} {group}".strip(), room) or small.first_that_fits(room, signs)]

    def _add_upright(self, code: str, signs: str, ink: int, middle: int, top: int, height: int) -> None:
        """Below its gravest sign, if the whole code still fits."""
        metrics = self._scene.fonts.small_metrics
        room = height - metrics.ascent() * bool(signs)
        if self._small.width(code) > room:
            signs, room = "", height
        if signs:
            self._add(
                _Style(False, ink), (middle - self._small.width(signs[0]) // 2, top + metrics.ascent() - 2, signs[0])
            )
        if text := self._small.cut(code, room):
            self._add(
                _Style(False, ink, is_upright=True), (middle + metrics.capHeight() // 2 + 1, top + height - 1, text)
            )

    def _add_changeover(self, run: int, left: int, room: int, top: int) -> None:
        scene = self._scene
        hours = tr("{count} h").format(count=figure(float(scene.layout.runs.setup_hours[run])))
        if text := self._small.first_that_fits(room - 2, hours):
            metrics = scene.fonts.small_metrics
            y = top + scene.bar_height // 2 + metrics.capHeight() // 2
            self._add(_Style(False, theme.colours.base.rgb()), (left + (room - self._small.width(text)) // 2, y, text))

    def add_hours(self, line: int, y: int) -> None:
        scene, colours, evaluation = self._scene, theme.colours, self._scene.layout.evaluation
        periods = scene.periods_in_view()
        in_view = line, slice(periods.start, periods.stop)
        loads, regulars = evaluation.load[in_view], evaluation.problem.regular_hours[in_view]
        columns = loads, regulars, hours_over(loads, regulars), evaluation.overload[in_view]
        for period, load, regular, overtime, overload in zip(
            periods, *(each.tolist() for each in columns), strict=True
        ):
            if overload:
                ink, amount = colours.bad, overload
                wordings = tr("▲ {hours} h overload"), tr("▲ {hours} h")
            elif overtime:
                ink, amount = colours.warning, overtime
                wordings = tr("+{hours} h overtime"), tr("+{hours} h")
            elif load:
                ink, amount = colours.muted, load
                wordings = tr("{hours} of {regular} h"), tr("{hours} h")
            else:
                continue
            left = max(int(scene.x(period)), scene.area.left()) + PADDING
            figures = {"hours": number(amount, 1) if amount >= 0.1 else figure(amount), "regular": number(regular, 1)}
            texts = (wording.format(**figures) for wording in wordings)
            if text := self._small.first_that_fits(int(scene.x(period + 1)) - left - 2, *texts):
                self._add(_Style(False, ink.rgb()), (left, y, text))


class _Ruler:
    """Measures texts in one font, each only once."""

    def __init__(self, font: QFont) -> None:
        self.width = lru_cache(maxsize=20_000)(QFontMetrics(font).horizontalAdvance)

    def first_that_fits(self, room: int, *texts: str) -> str:
        """For numbers, which would be wrong if cut short."""
        return next((text for text in texts if self.width(text) <= room), "")

    def cut(self, text: str, room: int) -> str:
        """Empty where too little would be left to tell it by."""
        text = text.replace("\n", " ")
        whole = self.width(text)
        if whole <= room:
            return text
        for letters in range(min(len(text) * room // whole, len(text) - 1), FEWEST_LETTERS - 1, -1):
            if self.width(short := text[:letters] + "…") <= room:
                return short
        return ""


@lru_cache(maxsize=8)
def _ruler(font_description: str) -> _Ruler:
    font = QFont()
    font.fromString(font_description)
    return _Ruler(font)
