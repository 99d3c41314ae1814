"""A plot that follows the theme and the locale, and one with the plan's periods along its foot."""

import html
import math
from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QPen
from PySide6.QtWidgets import QWidget

from clspo_app.plan.model.calendar import Calendar
from clspo_app.text import number
from clspo_app.ui.core.theme import theme

PIXELS_PER_PERIOD_LABEL = 64
PIXELS_PER_NUMBER_DOWN = 18
PIXELS_PER_NUMBER_ACROSS = 40
MOST_NUMBERS = 7


class NumberAxis(pg.AxisItem):  # type: ignore[misc]
    """Whole numbers as the user writes them: no powers of ten."""

    def __init__(self, orientation: str) -> None:
        super().__init__(orientation)
        self.unit = ""
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, maxTextLevel=0)

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        """The finest round step whose labels stay clear of each other."""
        room = PIXELS_PER_NUMBER_DOWN if self.orientation in ("left", "right") else PIXELS_PER_NUMBER_ACROSS
        least = abs(high - low) / min(max(size / room, 1.5), MOST_NUMBERS)
        if not 0 < least < math.inf:
            return []
        power = 10.0 ** math.floor(math.log10(least))
        return [(next(step * power for step in (1, 2, 5, 10) if step * power >= least * (1 - 1e-9)), 0)]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        decimals = max(0, math.ceil(-math.log10(spacing))) + 1
        return [f"{number(value, decimals)} {self.unit}".strip() for value in values]


class PeriodAxis(pg.AxisItem):  # type: ignore[misc]
    """Period 0 is at x = 0. As many periods are named as there is room for."""

    calendar: Calendar | None = None

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[int]]]:
        if self.calendar is None or size <= 0:
            return []
        step = max(1, math.ceil((high - low) * PIXELS_PER_PERIOD_LABEL / size))
        return [(step, [period for period in range(0, self.calendar.periods, step) if low <= period <= high])]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        if self.calendar is None:
            return []
        line = 1 if self.calendar.bucket == "day" else 0
        return [self.calendar.heading(int(period))[line] for period in values]


class Plot(pg.PlotWidget):  # type: ignore[misc]
    """Has no mouse zoom and no menu. A subclass overrides `redraw`, which is called when the theme changes."""

    def __init__(self, accessible_name: str, parent: QWidget | None = None, bottom_axis: Any = None) -> None:
        axes = {"left": NumberAxis("left"), "bottom": bottom_axis or NumberAxis("bottom")}
        super().__init__(parent, axisItems=axes, enableMenu=False)
        self.setAccessibleName(accessible_name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMouseEnabled(x=False, y=False)
        self.hideButtons()
        self.getPlotItem().setContentsMargins(4, 8, 10, 2)
        self.getPlotItem().showGrid(y=True, alpha=1)
        for axis in axes.values():
            axis.setZValue(-1000)
            axis.setStyle(hideOverlappingLabels=False)  # or the first period and the zero go unnamed
        self._colour_frame()
        theme.changed.connect(self._follow_theme)

    def redraw(self) -> None:
        """Draw again with `theme.colours`."""

    def set_axis_title(self, side: str, text: str) -> None:
        self.getAxis(side).setLabel(html.escape(text))

    def _follow_theme(self) -> None:
        self._colour_frame()
        self.redraw()

    def _colour_frame(self) -> None:
        colours = theme.colours
        self.setBackground(colours.base)
        for side in ("left", "bottom"):
            axis = self.getAxis(side)
            axis.setPen(colours.border)
            axis.setTickPen(colours.grid_line)
            axis.setTextPen(colours.muted)


class PeriodPlot(Plot):
    period_clicked = Signal(int)

    def __init__(self, accessible_name: str, parent: QWidget | None = None) -> None:
        super().__init__(accessible_name, parent, PeriodAxis("bottom"))
        self.scene().sigMouseClicked.connect(self._report_click)

    def set_calendar(self, calendar: Calendar) -> None:
        axis = self.getAxis("bottom")
        axis.calendar = calendar
        axis.picture = None  # pyqtgraph keeps the drawn labels until the range changes
        axis.update()
        self.setXRange(-0.5, calendar.periods - 0.5, padding=0)

    def period_at(self, scene_position: QPointF) -> int | None:
        calendar = self.getAxis("bottom").calendar
        period = round(float(self.getViewBox().mapSceneToView(scene_position).x()))
        return period if calendar is not None and 0 <= period < calendar.periods else None

    def _report_click(self, click: Any) -> None:
        period = self.period_at(click.scenePos())
        if period is not None:
            self.period_clicked.emit(period)


def pen(colour: QColor, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    drawn = QPen(colour, width, style)
    drawn.setCosmetic(True)
    return drawn


def curve(colour: QColor, width: float = 2, style: Qt.PenStyle = Qt.PenStyle.SolidLine, **options: Any) -> Any:
    """A smooth PlotCurveItem. A wide one is drawn in segments, which is some twenty times quicker."""
    item = pg.PlotCurveItem(pen=pen(colour, width, style), antialias=True, **options)
    item.setSegmentedLineMode("on" if width > 1 and style == Qt.PenStyle.SolidLine else "off")
    return item
