"""Below the board: what the last move did or would do, and otherwise the key to the colours and signs."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QTextLayout
from PySide6.QtWidgets import QSizePolicy, QWidget

from clspo_app.text import number, tr
from clspo_app.ui.core.messages import plain_tooltip
from clspo_app.ui.core.theme import theme
from clspo_app.ui.features.board.inks import fill_and_edge, mark_colour
from clspo_app.ui.features.board.layout import Layout
from clspo_app.ui.features.schedule.marks import NAMES, SIGNS, marks_in
from clspo_app.ui.widgets.grid.painting import LEFT

ELIDE = Qt.TextElideMode.ElideRight
SWATCH = 11
GAP = 14
MOST_FAMILIES = 40
LONGEST_NAME = 320
"""In pixels."""


class _Entry(NamedTuple):
    text: str
    fill: QColor | None
    edge: QColor
    sign: str = ""


class Foot(QWidget):
    """It is always two lines high, so that the board never moves under the pointer."""

    def __init__(self) -> None:
        super().__init__()
        self.news = self.troubles = ""
        self._layout: Layout | None = None
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        theme.changed.connect(self._redraw)

    def show_layout(self, layout: Layout | None) -> None:
        self._layout = layout
        self.update()

    def show_key(self) -> None:
        self.tell("")

    def tell(self, news: str, troubles: str = "") -> None:
        self.news, self.troubles = news, troubles
        whole = "\n".join(filter(None, (news, troubles)))
        self.setToolTip(plain_tooltip(whole))
        self.setAccessibleName(whole)
        self.update()

    def refuse(self, reason: str) -> None:
        self.tell("", reason)

    def _redraw(self) -> None:
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(0, 2 * self.fontMetrics().height() + 4)

    def paintEvent(self, event: QPaintEvent) -> None:
        half = self.height() // 2
        upper, lower = QRect(1, 0, self.width() - 2, half), QRect(1, half, self.width() - 2, half)
        with QPainter(self) as painter:
            if self.news or self.troubles:
                colours = theme.colours
                inks = colours.text if self.news else colours.bad, colours.bad if self.troubles else colours.text
                for box, text, ink in zip((upper, lower), self._two_lines(upper.width()), inks, strict=True):
                    painter.setPen(ink)
                    painter.drawText(box, LEFT, self.fontMetrics().elidedText(text, ELIDE, box.width()))
            elif self._layout is not None:
                families = self._layout.families.families
                named = [family for family in families if family.is_named] or families
                is_dark = theme.colours.is_dark
                swatches = [_Entry(each.name, *fill_and_edge(each.colour, is_dark)) for each in named[:MOST_FAMILIES]]
                self._paint_entries(painter, upper, swatches, len(named))
                signs = list(_signs(self._layout))
                self._paint_entries(painter, lower, signs, len(signs))

    def _two_lines(self, width: int) -> tuple[str, str]:
        if self.news and self.troubles:
            return self.news, self.troubles
        text = " ".join((self.news or self.troubles).splitlines())
        lines = QTextLayout(text, self.font())
        lines.beginLayout()
        first = lines.createLine()
        first.setLineWidth(width)
        end = first.textLength()
        lines.endLayout()
        return text[:end], text[end:]

    def _paint_entries(self, painter: QPainter, box: QRect, entries: list[_Entry], count: int) -> None:
        metrics, rest = self.fontMetrics(), QRect(box)
        for place in range(count):
            more = tr("and {count} more").format(count=number(count - place))
            text = entries[place].text if place < len(entries) else ""
            text = metrics.elidedText(text, ELIDE, LONGEST_NAME)
            width = SWATCH + 5 + metrics.horizontalAdvance(text) + GAP
            if not text or width + (metrics.horizontalAdvance(more) if place < count - 1 else 0) > rest.width():
                painter.setPen(theme.colours.muted)
                painter.drawText(rest, LEFT, more)
                return
            entry = entries[place]
            painter.setPen(entry.edge)
            if entry.fill is None:
                painter.drawText(rest, LEFT, entry.sign)
            else:
                painter.setBrush(entry.fill)
                painter.drawRect(rest.left(), rest.center().y() - SWATCH // 2, SWATCH - 1, SWATCH - 1)
            painter.setPen(theme.colours.muted)
            painter.drawText(rest.adjusted(SWATCH + 5, 0, 0, 0), LEFT, text)
            rest.setLeft(rest.left() + width)


def _signs(layout: Layout) -> Iterator[_Entry]:
    """Only those that the board has."""
    colours = theme.colours
    if layout.runs.setup_hours.any():
        name = tr("changeover") if layout.problem.sequenced.any() else tr("setup")
        yield _Entry(name, colours.changeover, colours.changeover)
    if layout.problem.overtime_limit.any():
        yield _Entry(tr("overtime allowed"), colours.overtime_allowed, colours.border)
    if (layout.timeline.overtime > layout.timeline.overload).any():
        yield _Entry(tr("overtime worked"), colours.overtime, colours.overtime)
    if (layout.problem.hours_limit < layout.line_hours[:, None]).any():
        yield _Entry(tr("no hours"), colours.closed, colours.border)
    for mark in marks_in(layout.marks):
        yield _Entry(NAMES[mark], None, mark_colour(mark, colours) or colours.text, SIGNS[mark])
