"""All that one picture of the board depends on, and where things are in it, in pixels."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPoint, QRect, QRectF
from PySide6.QtGui import QFont, QFontMetrics

from clspo_app.ui.features.board.layout import Layout
from clspo_app.ui.features.board.moves import Move
from clspo_solver.model.arrays import Array, Mask

PADDING = 4
STRIP = 3
"""The height of the strips that mark a lot, and the overtime below it."""


class Fonts:
    def __init__(self, font: QFont) -> None:
        self.plain = font
        self.bold = QFont(font)
        self.bold.setWeight(QFont.Weight.DemiBold)
        self.small = QFont(font)
        self.small.setPointSizeF(max(font.pointSizeF() * 0.88, 6))
        self.plain_metrics = QFontMetrics(self.plain)
        self.bold_metrics = QFontMetrics(self.bold)
        self.small_metrics = QFontMetrics(self.small)
        self.height = self.plain_metrics.height()
        self.small_height = self.small_metrics.height()
        self.digit = self.plain_metrics.horizontalAdvance("0")

    @property
    def compact_lane_height(self) -> int:
        """With nothing but a lot's code."""
        return self.height + 2 * PADDING + 2 * STRIP + 2

    def lane_height(self, small_lines: int) -> int:
        """With this many lines of text below a lot's code."""
        return self.height + (small_lines + 1) * self.small_height + 3 * PADDING + 2 * STRIP


class Link(NamedTuple):
    """From the run of a component to the run that takes it."""

    source: int
    user: int
    is_needed: bool
    """It lies on the way to the selected lot, not from it."""


@dataclass(frozen=True)
class Highlight:
    """The selected lot's chain."""

    runs: Mask
    links: Sequence[Link]


@dataclass
class Drag:
    run: int
    grip: float
    """Pixels from the lot's start to the pointer."""
    point: QPoint
    open_lines: set[int]
    move: Move | None = None
    refusal: str = ""


@dataclass(frozen=True)
class Scene:
    layout: Layout
    fonts: Fonts
    lines: Sequence[int]
    """The line of each lane."""
    area: QRect
    """Of the lanes: the ruler is above it, and the lines' names are to its left."""
    period_width: float
    lane_height: int
    across: int
    down: int
    selected: int | None = None
    highlight: Highlight | None = None
    drag: Drag | None = None
    lanes: dict[int, int] = field(init=False)
    """The lane of each line that is shown."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "lanes", {line: lane for lane, line in enumerate(self.lines)})

    def x(self, position: float) -> float:
        return self.area.left() + position * self.period_width - self.across

    def xs(self, positions: Array) -> Array:
        return self.area.left() + positions * self.period_width - self.across

    def position(self, x: float) -> float:
        return (x - self.area.left() + self.across) / self.period_width

    def top(self, line: int) -> int:
        return self.area.top() + self.lanes[line] * self.lane_height - self.down

    def line_at(self, y: int) -> int | None:
        lane = (y - self.area.top() + self.down) // self.lane_height
        return self.lines[lane] if y >= self.area.top() and lane < len(self.lines) else None

    def line_near(self, y: int) -> int:
        lane = (y - self.area.top() + self.down) // self.lane_height
        return self.lines[min(max(lane, 0), len(self.lines) - 1)]

    def run_at(self, point: QPoint) -> int | None:
        line = self.line_at(point.y())
        if line is None or not self.area.contains(point):
            return None
        return self.layout.run_at(line, self.position(point.x() + 0.5), reach=2 / self.period_width)

    @property
    def is_compact(self) -> bool:
        return self.lane_height <= self.fonts.compact_lane_height

    @property
    def bar_height(self) -> int:
        return self.lane_height - 2 * PADDING - STRIP - (0 if self.is_compact else self.fonts.small_height)

    def bar(self, run: int) -> QRectF:
        layout = self.layout
        left, right = self.x(layout.start[run]), self.x(layout.end[run])
        return QRectF(left, self.top(int(layout.runs.line[run])) + PADDING + 1, right - left, self.bar_height)

    def is_shown(self, run: int) -> bool:
        return int(self.layout.runs.line[run]) in self.lanes

    def lanes_in_view(self) -> Iterator[tuple[int, int]]:
        """Each one's line and top."""
        first = self.down // self.lane_height
        end = (self.down + self.area.height()) // self.lane_height + 1
        return ((line, self.top(line)) for line in self.lines[first:end])

    def periods_in_view(self) -> range:
        end = math.ceil(self.position(self.area.right() + 1))
        return range(int(self.position(self.area.left())), min(end, self.layout.problem.periods))

    def runs_in_view(self, line: int) -> slice:
        lane, periods = self.layout.lane(line), self.periods_in_view()
        first, end = lane.start + np.searchsorted(self.layout.runs.period[lane], [periods.start, periods.stop])
        return slice(int(first), int(end))
