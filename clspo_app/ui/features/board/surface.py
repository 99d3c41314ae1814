"""The part of the board that scrolls, zooms, paints and knows what is selected."""

from PySide6.QtCore import QEvent, QRect, QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from clspo_app.text import tr
from clspo_app.ui.core.theme import theme
from clspo_app.ui.features.board.headers import paint_lines, paint_ruler
from clspo_app.ui.features.board.labels import paint_labels
from clspo_app.ui.features.board.lanes import paint_lanes
from clspo_app.ui.features.board.layout import Layout, Spot
from clspo_app.ui.features.board.overlays import paint_overlays
from clspo_app.ui.features.board.scene import Drag, Fonts, Highlight, Scene
from clspo_app.ui.features.board.zoom import first_zoom, zooms_of

NAME_DIGITS = (14, 22)
"""The least and the most width of the lines' names."""
CLOSEST_ZOOM = 0.5
"""In periods, where a period is no longer than a shift."""
WIDEST = 10**9
"""In pixels, for the whole horizon: Qt counts them in 32 bits."""
MARGIN_DIGITS = 4
"""What is kept in view on either side of the selected lot."""


class Surface(QAbstractScrollArea):
    selection_changed = Signal()
    zoom_changed = Signal()
    layout_changed = Signal()
    activated = Signal()
    """By a double click or Enter on the selected lot."""
    move_requested = Signal(object)
    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.board: Layout | None = None
        self.lines: list[int] = []
        self.selected: int | None = None
        self.highlight: Highlight | None = None
        self.drag: Drag | None = None
        self.is_solving = False
        self._is_compact = False
        self._chosen_span: float | None = None
        self._first_span = 1.0
        self._fonts = Fonts(self.font())
        self._name_width = 0
        self._lowest_lane = self._fonts.lane_height(1)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        # A bar that came and went with the zoom would change the lanes' height under the pointer.
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        theme.changed.connect(self.redraw)

    def show_layout(self, layout: Layout | None, lines: list[int], spot: Spot | None) -> None:
        """Keeps the zoom and the place in view."""
        is_first = self.board is None
        self.board, self.lines = layout, lines
        self.selected = layout.run_of(spot) if layout else None
        self.highlight = self.drag = None
        if layout is not None and self.selected is not None and layout.spot(self.selected).line not in lines:
            self.lines = sorted([*lines, layout.spot(self.selected).line])
        self._measure()
        if is_first:
            self._chosen_span = None
            self._choose_first_zoom()
        self._fit_bars()
        if is_first:
            self.horizontalScrollBar().setValue(0)
            self.verticalScrollBar().setValue(0)
        self.layout_changed.emit()
        self.zoom_changed.emit()
        self.selection_changed.emit()

    def show_lines(self, lines: list[int]) -> None:
        self.lines = lines
        self._fit_bars()

    def set_compact(self, is_compact: bool) -> None:
        """The lane at the top stays there."""
        down = self.verticalScrollBar()
        lane = down.value() // self._lane_height
        self._is_compact = is_compact
        self._fit_bars()
        down.setValue(lane * self._lane_height)

    def show_highlight(self, highlight: Highlight | None) -> None:
        self.highlight = highlight
        self.redraw()

    def redraw(self) -> None:
        self.viewport().update()

    @property
    def scene(self) -> Scene:
        assert self.board is not None
        return Scene(
            self.board,
            self._fonts,
            self.lines,
            self._area,
            self._period_width,
            self._lane_height,
            self.horizontalScrollBar().value(),
            self.verticalScrollBar().value(),
            self.selected,
            self.highlight,
            self.drag,
        )

    # Selection

    @property
    def spot(self) -> Spot | None:
        return None if self.board is None or self.selected is None else self.board.spot(self.selected)

    def select(self, run: int | None) -> None:
        if run != self.selected:
            self.selected, self.highlight = run, None
            self.redraw()
            self.selection_changed.emit()

    def go_to(self, run: int | None) -> None:
        if run is not None:
            self.select(run)
            self.bring_into_view(run)

    def bring_into_view(self, run: int) -> None:
        assert self.board is not None
        line = int(self.board.runs.line[run])
        if line not in self.lines:
            self.show_lines(sorted([*self.lines, line]))
        scene, margin = self.scene, MARGIN_DIGITS * self._fonts.digit
        bar, area, top = scene.bar(run), scene.area, scene.top(line)
        if bar.left() < area.left() or bar.right() > area.right() + 1:
            self.scroll_by(min(max(bar.right() + margin - area.right(), 0), bar.left() - margin - area.left()), 0)
        self.scroll_by(0, min(max(top + scene.lane_height - area.bottom() - 1, 0), top - area.top()))

    def scroll_by(self, right: float, down: float) -> None:
        self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() + round(right))
        self.verticalScrollBar().setValue(self.verticalScrollBar().value() + round(down))

    # Zoom

    @property
    def span(self) -> float:
        """How many periods fill the width."""
        if self.board is None:
            return 1.0
        closest = min(zooms_of(self.board)[-1].periods, CLOSEST_ZOOM)
        periods = self.board.problem.periods
        return min(max(self._chosen_span or self._first_span, closest, periods * self._area.width() / WIDEST), periods)

    def zoom_to(self, span: float, x: float | None = None) -> None:
        """What is at `x` stays there. Without one, that is the selected lot if it is in view, or else the left edge."""
        if self.board is None:
            return
        scene = self.scene
        keeps_lot = x is None and self.selected is not None
        if x is None:
            x = scene.area.left() if self.selected is None else scene.x(self.board.middle(self.selected))
            keeps_lot &= scene.area.left() <= x <= scene.area.right()
            x = x if keeps_lot else scene.area.left()
        self._chosen_span = span
        self._fit_bars()
        self.scroll_by(self.scene.x(scene.position(x)) - x, 0)
        if keeps_lot and self.selected is not None:
            self.bring_into_view(self.selected)
        self.zoom_changed.emit()

    def zoom_step(self, step: int) -> None:
        """1 is closer."""
        if self.board is not None:
            spans = [zoom.periods for zoom in zooms_of(self.board)]
            closer = [span for span in spans if span < self.span * 0.99]
            wider = [span for span in spans if span > self.span * 1.01]
            self.zoom_to(max(closer, default=0.01 * self.span) if step > 0 else min(wider, default=spans[0]))

    def _choose_first_zoom(self) -> None:
        if self.board is not None:
            self._first_span = first_zoom(self.board, self._area.width() / self._fonts.digit)

    # Sizes

    def _measure(self) -> None:
        fonts = self._fonts
        lines = self.board.plan.resources if self.board else ()
        codes = sorted((line.code for line in lines), key=len)[-5:]
        names = sorted((line.name for line in lines), key=len)[-5:]
        widths = (*map(fonts.bold_metrics.horizontalAdvance, codes), *map(fonts.small_metrics.horizontalAdvance, names))
        least, most = (digits * fonts.digit for digits in NAME_DIGITS)
        self._name_width = min(max((least, *widths)), most) + 16
        # High enough for the usual code to be written upright on a narrow lot, within reason.
        items = self.board.plan.items if self.board else ()
        sample = sorted(fonts.small_metrics.horizontalAdvance(item.code) for item in items[:: len(items) // 20 + 1])
        upright = fonts.lane_height(0) - fonts.height + sample[len(sample) * 3 // 4] + 2 if sample else 0
        self._lowest_lane = min(max(upright, fonts.lane_height(1)), fonts.lane_height(2))

    @property
    def _area(self) -> QRect:
        top, size = 2 * self._fonts.height + 12, self.viewport().size()
        return QRect(self._name_width, top, max(size.width() - self._name_width, 1), max(size.height() - top, 1))

    @property
    def _period_width(self) -> float:
        return self._area.width() / self.span

    @property
    def _lane_height(self) -> int:
        """A few lines share out the room, up to a point."""
        if self._is_compact:
            return self._fonts.compact_lane_height
        share = self._area.height() // max(len(self.lines), 1)
        return min(max(share, self._lowest_lane), self._fonts.lane_height(5))

    def _fit_bars(self) -> None:
        area, across, down = self._area, self.horizontalScrollBar(), self.verticalScrollBar()
        periods = self.board.problem.periods if self.board else 0
        down.setRange(0, max(len(self.lines) * self._lane_height - area.height(), 0))
        down.setPageStep(area.height())
        down.setSingleStep(self._lane_height // 3)
        across.setRange(0, max(round(periods * self._period_width) - area.width(), 0))
        across.setPageStep(area.width())
        across.setSingleStep(5 * self._fonts.digit)
        self.redraw()

    # Qt's events

    def minimumSizeHint(self) -> QSize:
        return QSize(40 * self._fonts.digit, 3 * self._fonts.height + self._fonts.lane_height(1) + 12)

    def resizeEvent(self, event: QResizeEvent) -> None:
        across = self.horizontalScrollBar()
        pages = across.value() / across.pageStep()
        if self._chosen_span is None and not across.value() and self.selected is None:
            self._choose_first_zoom()  # a tab is often filled before it has its size
            self.zoom_changed.emit()
        self._fit_bars()
        across.setValue(round(pages * across.pageStep()))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._fonts = Fonts(self.font())
            self._measure()
            self._fit_bars()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        self.redraw()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            if self.board is None:
                painter.fillRect(event.rect(), theme.colours.base)
                return
            scene = self.scene
            painter.setClipRect(scene.area)
            paint_lanes(painter, scene, self.devicePixelRatioF())
            paint_labels(painter, scene)
            paint_overlays(painter, scene, self.hasFocus())
            paint_ruler(painter, scene)
            paint_lines(painter, scene)
            if not self.lines:
                painter.setPen(theme.colours.muted)
                text = tr("The plan has no lines. Add them on the Capacity tab.")
                painter.drawText(scene.area, Qt.AlignmentFlag.AlignCenter, text)
