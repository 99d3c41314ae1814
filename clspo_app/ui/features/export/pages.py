"""Blank pages with their header and footer, measured in tenths of a point."""

from datetime import date

from PySide6.QtCore import QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QPagedPaintDevice, QPageLayout, QPainter

from clspo_app.plan.model.errors import WriteError
from clspo_app.sheets.export.tables import FONT_NAME, INK, TONES, Table, shown
from clspo_app.text import tr

UNITS_PER_INCH = 720
DIGIT = 56
"""The unit of a column's width."""
MARGIN_MM = 11
HEAD, FOOT = 280, 220

LEFT = Qt.AlignmentFlag.AlignLeft.value
RIGHT = Qt.AlignmentFlag.AlignRight.value
CENTRE = Qt.AlignmentFlag.AlignHCenter.value
MIDDLE = Qt.AlignmentFlag.AlignVCenter.value


def font(points: float, *, bold: bool = False) -> QFont:
    chosen = QFont(FONT_NAME)
    chosen.setPixelSize(round(points * 10))
    chosen.setBold(bold)
    chosen.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return chosen


class Pages:
    def __init__(self, device: QPagedPaintDevice, title: str, warning: str) -> None:
        self.painter = QPainter()
        self._device, self._title, self._warning = device, title, warning
        self._number = 0

    def body_size(self, table: Table) -> QSizeF:
        """The room between header and footer, on the paper that this table gets."""
        size = self._layout(table).paintRect(QPageLayout.Unit.Inch).size() * UNITS_PER_INCH
        return QSizeF(size.width(), size.height() - HEAD - FOOT)

    def start_page(self, table: Table) -> None:
        """Leaves the painter's origin at the top left of the body."""
        self._device.setPageLayout(self._layout(table))
        if not (self._device.newPage() if self._number else self.painter.begin(self._device)):
            raise WriteError(tr("The printer did not take the pages. Check that it is on, or choose another."))
        self._number += 1
        painter, size = self.painter, self.body_size(table)
        painter.resetTransform()
        painter.scale(self._device.logicalDpiX() / UNITS_PER_INCH, self._device.logicalDpiY() / UNITS_PER_INCH)
        painter.translate(0, HEAD)
        head, foot = QRectF(0, -HEAD, size.width(), 180), QRectF(0, size.height() + FOOT - 120, size.width(), 120)
        page = tr("{date}    Page {page}").format(date=shown(date.today(), "date"), page=self._number)
        self.write(head, LEFT, tr(table.name), font(13, bold=True))
        self.write(head.adjusted(1300, 0, 0, 0), LEFT, self._warning, font(11, bold=True), TONES["bad"])
        self.write(head.adjusted(2200, 0, 0, 0), RIGHT, self._title, font(9))
        self.write(foot.adjusted(0, 0, -1200, 0), LEFT, table.legend, font(7.5))
        self.write(foot, RIGHT, page, font(7.5))

    def write(self, area: QRectF, side: int, text: str, look: QFont, colour: str = INK) -> None:
        """One line, shortened if need be."""
        self.painter.setFont(look)
        self.painter.setPen(QColor(colour))
        line = self.painter.fontMetrics().elidedText(
            " ".join(text.splitlines()), Qt.TextElideMode.ElideRight, int(area.width())
        )
        self.painter.drawText(area, side | MIDDLE, line)

    def end(self) -> None:
        if self.painter.isActive():
            self.painter.end()

    def _layout(self, table: Table) -> QPageLayout:
        sides = QPageLayout.Orientation
        margins = QMarginsF(MARGIN_MM, MARGIN_MM, MARGIN_MM, MARGIN_MM)
        paper = self._device.pageLayout().pageSize()
        return QPageLayout(
            paper, sides.Landscape if table.landscape else sides.Portrait, margins, QPageLayout.Unit.Millimeter
        )
