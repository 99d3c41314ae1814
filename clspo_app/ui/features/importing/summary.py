"""Sentences under coloured headings."""

from collections.abc import Iterable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from clspo_app.plan.model.errors import printable
from clspo_app.sheets.importing import Preview, report
from clspo_app.text import tr
from clspo_app.ui.core.theme import theme


class Summary(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(tr("Summary"))
        self.setWordWrap(True)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setSpacing(3)

    def add(self, heading: str, lines: Iterable[str], colour: QColor) -> list[QListWidgetItem]:
        entries = [QListWidgetItem(printable(line)) for line in lines]
        if entries:
            title, font = QListWidgetItem(heading), self.font()
            font.setBold(True)
            title.setFont(font)
            title.setForeground(colour)
            title.setTextAlignment(Qt.AlignmentFlag.AlignBottom)
            title.setSizeHint(QSize(0, self.fontMetrics().height() * (3 if self.count() else 2) // 2 + 2))
            title.setFlags(Qt.ItemFlag.ItemIsEnabled)
            for entry in (title, *entries):
                self.addItem(entry)
        return entries

    def add_concerns(self, preview: Preview) -> None:
        """What is to be answered or checked."""
        self.add(tr("To be answered first"), [question.text for question in preview.questions], theme.colours.warning)
        self.add(tr("Looks odd"), preview.oddities, theme.colours.warning)
        self.add(tr("Left out or guessed"), [doubt.text for doubt in preview.doubts], theme.colours.warning)

    def add_results(self, preview: Preview) -> None:
        self.add(tr("Goes into the plan"), report.results(preview), theme.colours.good)
        self.add(tr("Please note"), report.remarks(preview), theme.colours.muted)
        self.add(tr("Not used"), report.omissions(preview), theme.colours.muted)
