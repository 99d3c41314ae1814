"""Draws over the lanes: the selected lot, the links of its chain, and a lot that is being dragged."""

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF

from clspo_app.ui.core.theme import theme
from clspo_app.ui.features.board.inks import fill_and_edge
from clspo_app.ui.features.board.moves import landing
from clspo_app.ui.features.board.scene import PADDING, Drag, Link, Scene
from clspo_app.ui.widgets.grid.painting import LEFT, mix

ARROW = 5
LONGEST_CODE = 160
FAR = 3000
"""Pixels. What lies further out of view is drawn as if it lay there: Qt is slow to clip huge curves."""


def paint_overlays(painter: QPainter, scene: Scene, has_focus: bool) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if scene.drag is not None:
        _paint_drag(painter, scene, scene.drag)
    elif scene.selected is not None:
        for link in scene.highlight.links if scene.highlight else ():
            if scene.is_shown(link.source) and scene.is_shown(link.user):
                _paint_link(painter, scene, link)
        _paint_selection(painter, scene, scene.selected, has_focus)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def _near(scene: Scene, run: int) -> QRectF:
    bar = scene.bar(run)
    left, right = (min(max(x, -FAR), scene.area.right() + FAR) for x in (bar.left(), bar.right()))
    return QRectF(round(left), bar.top(), max(round(right) - round(left) - 1, 2), bar.height())


def _paint_selection(painter: QPainter, scene: Scene, selected: int, has_focus: bool) -> None:
    """The same lot on the other lines of its routing has a dashed outline."""
    colours, spot = theme.colours, scene.layout.spot(selected)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for run in filter(scene.is_shown, scene.layout.runs_of_lot(spot.way, spot.period)):
        colour = colours.accent if has_focus else mix(colours.accent, colours.base, 0.3)
        painter.setPen(QPen(colour, 2, Qt.PenStyle.SolidLine if run == selected else Qt.PenStyle.DashLine))
        painter.drawRoundedRect(_near(scene, run).adjusted(-1, -1, 1, 1), 3, 3)


def _paint_link(painter: QPainter, scene: Scene, link: Link) -> None:
    """From the edge of one lot that faces the other's lane, so that it crosses neither's text."""
    source, user = _near(scene, link.source), _near(scene, link.user)
    downward = 1 if user.top() > source.top() else -1
    start = QPointF(source.right() - min(source.width() / 2, 8), source.bottom() if downward > 0 else source.top())
    end = QPointF(user.left() + min(user.width() / 2, 8), user.top() if downward > 0 else user.bottom())
    arriving = downward
    if user.top() == source.top():
        start.setY(source.bottom())
        downward = 1
    reach = QPointF(0, max(abs(end.y() - start.y()) / 2, 14))
    path = QPainterPath(start)
    path.cubicTo(start + reach * downward, end - reach * arriving, end)
    if not path.controlPointRect().adjusted(-ARROW, 0, ARROW, 0).intersects(QRectF(scene.area)):
        return
    colour = theme.colours.stock if link.is_needed else theme.colours.accent
    painter.strokePath(path, QPen(colour, 1))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawEllipse(start, 2.2, 2.2)
    back = end.y() - arriving * (ARROW + 1)
    painter.drawPolygon(QPolygonF([end, QPointF(end.x() - ARROW * 0.7, back), QPointF(end.x() + ARROW * 0.7, back)]))


def _paint_drag(painter: QPainter, scene: Scene, drag: Drag) -> None:
    colours, layout, area = theme.colours, scene.layout, scene.area
    for line, top in scene.lanes_in_view():
        if line not in drag.open_lines:
            painter.fillRect(QRect(area.left(), top, area.width(), scene.lane_height), _clear(colours.window, 195))

    item = layout.item[drag.run]
    fill, edge = fill_and_edge(layout.families.families[layout.families.of_item[item]].colour, colours.is_dark)
    code = scene.fonts.bold_metrics.elidedText(layout.plan.items[item].code, Qt.TextElideMode.ElideRight, LONGEST_CODE)
    width = min(max(scene.bar(drag.run).width(), scene.fonts.bold_metrics.horizontalAdvance(code) + 3 * PADDING), FAR)
    ghost = QRectF(
        drag.point.x() - min(drag.grip, width), drag.point.y() - scene.bar_height / 2, width, scene.bar_height
    )
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(0, 0, 0, 45))
    painter.drawRoundedRect(ghost.translated(2, 3), 3, 3)
    painter.setPen(QPen(colours.bad if drag.refusal else edge, 1.5))
    painter.setBrush(_clear(fill, 225))
    painter.drawRoundedRect(ghost, 3, 3)
    painter.setFont(scene.fonts.bold)
    painter.setPen(colours.text)
    painter.drawText(ghost.adjusted(PADDING + 2, 0, 0, 0), LEFT, code)

    if drag.move is not None:
        line, period, _ = drag.move.target
        top = scene.top(line)
        left, right = max(scene.x(period), -FAR), min(scene.x(period + 1), area.right() + FAR)
        painter.setPen(QPen(colours.accent, 1))
        painter.setBrush(_clear(colours.accent, 22))
        painter.drawRect(QRectF(round(left) - 0.5, top + 0.5, round(right - left), scene.lane_height - 2))
        _paint_caret(painter, round(scene.x(landing(layout, drag.move))), top, scene.lane_height - 1)


def _paint_caret(painter: QPainter, x: int, top: int, height: int) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(theme.colours.accent)
    painter.drawRect(QRectF(x - 1.5, top, 3, height))
    for y, inward in ((top, ARROW + 1), (top + height, -ARROW - 1)):
        painter.drawPolygon(QPolygonF([QPointF(x - ARROW - 1, y), QPointF(x + ARROW + 1, y), QPointF(x, y + inward)]))


def _clear(colour: QColor, alpha: int) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), alpha)
