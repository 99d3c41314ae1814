"""The search as it runs: the cost that it is at, the best so far, and the proved floor under both."""

import numpy as np
from PySide6.QtCore import QSize, Qt, QTimer

from clspo_app.text import tr
from clspo_app.ui.core.theme import Colours, theme
from clspo_app.ui.widgets.charts.base import Plot, curve, pen
from clspo_app.ui.widgets.charts.legend import Key
from clspo_solver import Progress
from clspo_solver.model.problem import Array

REDRAW_MS = 100
SHORTEST_SECONDS = 0.1
SETTLING_SHARE = 0.1
"""The first part of a search is far dearer than the rest, and would flatten it, so it does not set the scale."""


class CostChart(Plot):
    def __init__(self) -> None:
        super().__init__(tr("Cost during the solve"))
        colours = theme.colours
        self.keys = (
            Key(tr("Current"), Colours.demand, "line"),
            Key(tr("Best"), Colours.accent, "line"),
            Key(tr("Lower bound"), Colours.good, "dashes"),
        )
        self.current_curve = curve(colours.demand, 1)
        self.best_curve = curve(colours.accent)
        self.bound_curve = curve(colours.good, 1, connect="finite")
        self._points: list[tuple[float, float, float, float]] = []
        self._fixed = 0.0
        self._redraw_soon = QTimer(self, singleShot=True, interval=REDRAW_MS)
        self._redraw_soon.timeout.connect(self.redraw)
        for line in (self.current_curve, self.bound_curve, self.best_curve):
            self.addItem(line)
        self.getAxis("bottom").unit = tr("s")
        self.disableAutoRange()

    def sizeHint(self) -> QSize:
        return QSize(240, 130)

    @property
    def has_costs(self) -> bool:
        """A plan without costs has nothing to draw."""
        return any(best for _, _, best, _ in self._points)

    def restart(self) -> None:
        self._points.clear()
        self.redraw()

    def leave_out(self, fixed: float) -> None:
        """Draw the costs less this much, so that they end at the figure above the chart."""
        if fixed != self._fixed:
            self._fixed = fixed
            self.redraw()

    def add(self, progress: Progress) -> None:
        best = progress.best
        bound = np.nan if best.lower_bound is None else best.lower_bound
        self._points.append((best.seconds, progress.current_cost, best.figures.cost, bound))
        if len(self._points) == 1:
            self.redraw()
        elif not self._redraw_soon.isActive():
            self._redraw_soon.start()

    def redraw(self) -> None:
        colours = theme.colours
        self.current_curve.setPen(pen(colours.demand))
        self.best_curve.setPen(pen(colours.accent, 2))
        self.bound_curve.setPen(pen(colours.good, 1, Qt.PenStyle.DashLine))
        points = np.array(self._points).reshape(-1, 4)
        points[:, 1:] = np.maximum(points[:, 1:] - self._fixed, 0)
        if len(points) and points[-1, 0] < points[0, 0] + SHORTEST_SECONDS:
            # A solve that ends at once still shows its level, as a line.
            points = np.vstack([points, (points[0, 0] + SHORTEST_SECONDS, *points[-1, 1:])])
        seconds, current, best, bound = points.T
        if len(points):
            low, high = _cost_range(points[seconds - seconds[0] >= SETTLING_SHARE * np.ptp(seconds), 1:])
            self.setRange(xRange=(seconds[0], seconds[-1] + 0.02 * np.ptp(seconds)), yRange=(low, high), padding=0)
            # Qt lays out every dash of a line, however far outside the chart it runs.
            bound = np.maximum(bound, 2 * low - high)
        self.current_curve.setData(seconds, current)
        self.best_curve.setData(*_corners(seconds, best))
        self.bound_curve.setData(*_corners(seconds, bound))


def _corners(seconds: Array, costs: Array) -> tuple[Array, Array]:
    """Without the points inside level stretches, which would show as beads on the line."""
    kept = np.ones(len(costs), bool)
    kept[1:-1] = (costs[1:-1] != costs[:-2]) | (costs[1:-1] != costs[2:])
    return seconds[kept], costs[kept]


def _cost_range(costs: Array) -> tuple[float, float]:
    """Takes the current, best and bound columns. An early, weak bound does not stretch the range."""
    low, high = float(np.nanmin([costs[:, :2].min(), costs[-1, 2]])), float(costs[:, :2].max())
    margin = max(0.12 * (high - low), 0.0005 * high, 0.01)
    return max(low - margin, -0.02 * margin), high + margin
