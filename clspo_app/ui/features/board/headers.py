"""Draws the ruler above the lanes, and the lines' names beside them."""

import math
from itertools import groupby

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter

from clspo_app.text import conventions, number, tr
from clspo_app.ui.core.theme import theme
from clspo_app.ui.features.board.scene import Scene
from clspo_app.ui.features.schedule.marks import SIGNS, Mark
from clspo_app.ui.widgets.grid.painting import LEFT, RIGHT

MARGIN = 6
PERCENT_DIGITS = 7
SUBTITLE_DIGITS = 7
DIGITS_FOR_HOURS = 44
"""From this width of a period, the ruler counts its hours."""
HOUR_STEPS = (0.25, 0.5, 1, 2, 4, 8, 24, 48, 120, 240)


def paint_ruler(painter: QPainter, scene: Scene) -> None:
    area, colours = scene.area, theme.colours
    painter.setClipRect(area.left(), 0, area.width(), area.top())
    painter.fillRect(area.left(), 0, area.width(), area.top(), colours.alternate)
    tier = area.top() // 2
    if scene.period_width >= DIGITS_FOR_HOURS * scene.fonts.digit:
        _paint_periods(painter, scene, 0, tier)
        _paint_hours(painter, scene, tier, area.top() - tier)
    else:
        _paint_months(painter, scene, tier)
        _paint_periods(painter, scene, tier, area.top() - tier)
    painter.fillRect(area.left(), tier, area.width(), 1, colours.grid_line)
    painter.fillRect(area.left(), area.top() - 1, area.width(), 1, colours.border)


def _box(scene: Scene, first: float, end: float, top: int, height: int) -> QRect:
    """The part that is in view, so that its text is too."""
    left = max(round(scene.x(first)), scene.area.left())
    return QRect(left, top, min(round(scene.x(end)), scene.area.right() + 1000) - left, height)


def _write(painter: QPainter, box: QRect, text: str, font: QFont, colour: QColor) -> int:
    """Returns the width used, which is 0 if the text does not fit."""
    width = QFontMetrics(font).horizontalAdvance(text) + MARGIN
    if width > box.width():
        return 0
    painter.setFont(font)
    painter.setPen(colour)
    painter.drawText(box.adjusted(MARGIN - 1, 0, 0, 0), LEFT, text)
    return width


def _paint_months(painter: QPainter, scene: Scene, height: int) -> None:
    calendar, colours = scene.layout.plan.calendar, theme.colours

    def name(period: int) -> str:
        first, last = calendar.first_day(period), calendar.last_day(period)
        middle = first + (last - first) / 2
        by_year = calendar.bucket == "month" or (calendar.bucket == "week" and scene.period_width < 14)
        return str(middle.year) if by_year else conventions.month(middle)

    for text, group in groupby(scene.periods_in_view(), name):
        periods = list(group)
        box = _box(scene, periods[0], periods[-1] + 1, 0, height)
        _write(painter, box, text, scene.fonts.plain, colours.muted)
        painter.fillRect(box.right(), 0, 1, height, colours.border)


def _paint_periods(painter: QPainter, scene: Scene, top: int, height: int) -> None:
    layout, fonts, colours = scene.layout, scene.fonts, theme.colours
    calendar, periods = layout.plan.calendar, scene.periods_in_view()

    def heading(period: int) -> tuple[str, str]:
        title, subtitle = calendar.heading(period)
        return (subtitle, title) if calendar.bucket == "day" else (title, subtitle)

    if layout.frozen > periods.start:
        painter.fillRect(_box(scene, 0, layout.frozen, top, height), colours.hover)
    if scene.selected is not None:
        period = int(layout.runs.period[scene.selected])
        if period in periods:
            painter.fillRect(_box(scene, period, period + 1, top, height), colours.selection)
    widest = fonts.bold_metrics.horizontalAdvance(heading(0)[0]) + fonts.digit + MARGIN
    step = math.ceil(widest / scene.period_width)
    for period in range(periods.start - periods.start % step, periods.stop, step):
        box = _box(scene, period, min(period + step, calendar.periods), top, height)
        painter.fillRect(box.right(), top, 1, height, colours.border)
        title, subtitle = heading(period)
        used = 0
        if period < layout.frozen:
            used = _write(painter, box, f"{SIGNS[Mark.FROZEN]} {title}", fonts.bold, colours.text)
        used = used or _write(painter, box, title, fonts.bold, colours.text)
        if used and step * scene.period_width >= widest + SUBTITLE_DIGITS * fonts.digit:  # for all periods, or none
            _write(painter, box.adjusted(used, 0, -2, 0), subtitle, fonts.plain, colours.muted)


def _paint_hours(painter: QPainter, scene: Scene, top: int, height: int) -> None:
    hours, fonts, colours = scene.layout.period_hours, scene.fonts, theme.colours
    least = 7 * fonts.digit * hours / scene.period_width
    step = next((step for step in HOUR_STEPS if step >= least), 10 ** math.ceil(math.log10(least)))
    left, right = scene.position(scene.area.left()), scene.position(scene.area.right())
    for period in scene.periods_in_view():
        first = int(max(left - period, 0) * hours / step)
        for tick in range(first, math.ceil(min(right - period, 1) * hours / step)):
            x = round(scene.x(period + tick * step / hours))
            box = QRect(x, top, round(min(scene.x(period + 1) - x, 1000)), height)
            painter.fillRect(x - 1, top + (height // 2 if tick else 0), 1, height, colours.border)
            _write(painter, box, tr("{count} h").format(count=number(tick * step)), fonts.small, colours.muted)


def paint_lines(painter: QPainter, scene: Scene) -> None:
    area, fonts, colours, layout = scene.area, scene.fonts, theme.colours, scene.layout
    painter.setClipping(False)
    painter.fillRect(0, 0, area.left(), area.bottom() + 1, colours.alternate)
    painter.setFont(fonts.plain)
    painter.setPen(colours.muted)
    corner = QRect(MARGIN + 2, area.top() // 2, area.left() - 2 * MARGIN - 2, area.top() // 2)
    painter.drawText(corner, LEFT, tr("Line"))
    painter.drawText(corner, RIGHT, tr("Load"))
    painter.fillRect(0, area.top() - 1, area.left(), 1, colours.border)
    painter.setClipRect(0, area.top(), area.left(), area.height())
    chosen = None if scene.selected is None else layout.runs.line[scene.selected]
    for line, top in scene.lanes_in_view():
        if line == chosen:
            painter.fillRect(0, top, area.left(), scene.lane_height, colours.selection)
        painter.fillRect(0, top + scene.lane_height - 1, area.left(), 1, colours.border)
        _paint_line(painter, scene, line, QRect(corner.left(), top + MARGIN, corner.width(), fonts.height))
    painter.setClipping(False)
    painter.fillRect(area.left() - 1, 0, 1, area.bottom() + 1, colours.border)


def _paint_line(painter: QPainter, scene: Scene, line: int, box: QRect) -> None:
    """Its code, its name, and its load over the horizon against its regular hours."""
    fonts, colours, layout = scene.fonts, theme.colours, scene.layout
    resource, cut = layout.plan.resources[line], Qt.TextElideMode.ElideRight
    painter.setFont(fonts.bold)
    painter.setPen(colours.text)
    room = box.width() - (PERCENT_DIGITS * fonts.digit if scene.is_compact else 0)
    painter.drawText(box, LEFT, fonts.bold_metrics.elidedText(resource.code, cut, room))
    painter.setFont(fonts.small)
    painter.setPen(colours.muted)
    if not scene.is_compact:
        name = fonts.small_metrics.elidedText(resource.name, cut, box.width())
        painter.drawText(box.translated(0, fonts.height - 1), LEFT, name)
    regular = layout.problem.regular_hours[line].sum()
    if not regular:
        return
    share = float(layout.evaluation.load[line].sum() / regular)
    is_overloaded = layout.evaluation.overload[line].any()
    percent = tr("{percent}%").format(percent=number(100 * share, 0))
    foot = box if scene.is_compact else box.translated(0, scene.lane_height - MARGIN - fonts.height - 4)
    painter.setPen(colours.bad if is_overloaded else colours.muted)
    painter.drawText(foot, RIGHT, f"{SIGNS[Mark.OVERLOADED]} {percent}" if is_overloaded else percent)
    if scene.is_compact:
        return
    track = QRect(foot.left(), foot.center().y() - 1, max(foot.width() - PERCENT_DIGITS * fonts.digit, 0), 4)
    painter.fillRect(track, colours.border)
    track.setWidth(round(track.width() * min(share, 1)))
    painter.fillRect(track, colours.overtime if share > 1 else colours.regular)
