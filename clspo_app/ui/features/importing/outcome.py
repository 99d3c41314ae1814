"""What the import will do: in words, by status and key figure, and against what the plan expected."""

from collections.abc import Iterable

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QFormLayout, QListWidget, QListWidgetItem, QScrollArea, QTabWidget, QWidget

from clspo_app.plan.model.errors import MOST_FAULTS_SHOWN, printable
from clspo_app.sheets.importing import Preview, report
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.sheets.importing.recognise.roles import ROLES
from clspo_app.sheets.importing.recognise.row_labels import figure_meanings
from clspo_app.text import number, tr
from clspo_app.ui.core.messages import plain_label
from clspo_app.ui.core.theme import theme
from clspo_app.ui.features.importing.corrections import offer
from clspo_app.ui.widgets.choice_box import choice_box
from clspo_app.ui.widgets.grid import Column, Grid, TableModel

LABELS_LISTED = 40
_PLACE = Qt.ItemDataRole.UserRole


class Outcome(QTabWidget):
    cell_chosen = Signal(int, int, int)
    """The position of the table among the file's, the row and the column."""
    corrected = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(tr("What the import will do"))
        self.summary = QListWidget()
        self.summary.setAccessibleName(tr("Summary"))
        self.summary.setWordWrap(True)
        self.summary.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.summary.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.summary.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.summary.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.summary.setSpacing(3)
        self.summary.currentItemChanged.connect(self._go_to_cell)
        self._labels = QScrollArea(widgetResizable=True)
        self._labels.setAccessibleName(tr("What the statuses and key figures mean"))
        self.meanings: dict[str, QComboBox] = {}
        self.differences = TableModel()
        grid = Grid(self.differences, tr("Differences from what the plan expected"), self)
        self.tabBar().setAccessibleName(tr("What the import will do"))
        self.addTab(self.summary, tr("Summar&y"))
        self.addTab(self._labels, tr("&Meanings"))
        self.addTab(grid, "")

    def show_preview(self, preview: Preview) -> None:
        self.summary.clear()
        places = {
            id(fault): (position, *cell)
            for position, reading in enumerate(preview.readings)
            for cell, fault in reading.bad_cells.items()
        }
        faults = list({id(fault): fault for fault in (*preview.faults, *preview.bad_cells)}.values())
        heading = tr("Cannot be imported") if preview.plan is None else tr("Bad cells that are skipped")
        shown = [str(fault) for fault in faults[:MOST_FAULTS_SHOWN]]
        if len(faults) > len(shown):
            shown.append(tr("… and {count} more").format(count=number(len(faults) - len(shown))))
        for entry, fault in zip(self._add(heading, shown, theme.colours.bad), faults[:MOST_FAULTS_SHOWN], strict=False):
            entry.setData(_PLACE, places.get(id(fault)))
        self._add(tr("To be answered first"), [question.text for question in preview.questions], theme.colours.warning)
        self._add(tr("Goes into the plan"), report.results(preview), theme.colours.good)
        self._add(tr("Please note"), report.remarks(preview), theme.colours.warning)
        self._add(tr("Not used"), report.omissions(preview), theme.colours.muted)
        self._show_differences(preview)

    def _add(self, heading: str, lines: Iterable[str], colour: QColor) -> list[QListWidgetItem]:
        entries = [QListWidgetItem(printable(line)) for line in lines]
        if entries:
            title, font = QListWidgetItem(heading), self.summary.font()
            font.setBold(True)
            title.setFont(font)
            title.setForeground(colour)
            title.setTextAlignment(Qt.AlignmentFlag.AlignBottom)
            title.setSizeHint(QSize(0, self.fontMetrics().height() * (3 if self.summary.count() else 2) // 2 + 2))
            title.setFlags(Qt.ItemFlag.ItemIsEnabled)
            for entry in (title, *entries):
                self.summary.addItem(entry)
        return entries

    def _show_differences(self, preview: Preview) -> None:
        surprises = preview.surprises
        columns = [Column(tr("Item"), numeric=False, width=9)]
        values: list[list[str | float]] = [[code] for code, _ in surprises]
        for title, fields in (
            (tr("Stock"), ("expected_stock", "stock")),
            (tr("Orders"), ("expected_orders", "orders")),
        ):
            if any(getattr(found, f"of_{fields[1]}") for _, found in surprises):
                columns += [Column(title, subtitle, width=6) for subtitle in (tr("expected"), tr("imported"))]
                for row, (_, found) in zip(values, surprises, strict=True):
                    row += [getattr(found, field) for field in fields]
        self.differences.show(columns, values, frozen=1)
        self.setTabText(2, tr("Di&fferences ({count})").format(count=number(len(surprises))))
        self.setTabVisible(2, bool(surprises))

    def show_reading(self, reading: Reading | None) -> None:
        labels = dict(list(reading.table.labels.items())[:LABELS_LISTED]) if reading else {}
        self.setTabVisible(1, bool(labels))
        if list(labels) != list(self.meanings):
            page, self.meanings = QWidget(), {}
            form = QFormLayout(page)
            form.addRow(plain_label(tr("What the words in the file's rows mean."), "muted", wrap=True))
            for label in labels:
                box = self.meanings[label] = choice_box(printable(label[:60]), 12)
                box.activated.connect(self._correct)
                form.addRow(plain_label(printable(label[:24])), box)
            self._labels.setWidget(page)
        states = [(tr("Counts"), "open"), (tr("Drops out"), "closed")]
        figures = [(tr(ROLES[key].label), key) for key in figure_meanings()]
        for label, meaning in labels.items():
            offer(self.meanings[label], states if meaning in ("open", "closed") else figures, meaning)

    def _correct(self) -> None:
        chosen = {label: box.currentData() for label, box in self.meanings.items() if box is self.sender()}
        self.corrected.emit({"labels": chosen})

    def _go_to_cell(self, entry: QListWidgetItem | None) -> None:
        if entry and (place := entry.data(_PLACE)):
            self.cell_chosen.emit(*place)
