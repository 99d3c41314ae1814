"""What one view of an input tab shows: its sheets, and a line of help."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QVBoxLayout, QWidget

from clspo_app.text import tr
from clspo_app.ui.features.inputs.tables.field_model import FieldModel
from clspo_app.ui.features.inputs.tables.record_model import CODE
from clspo_app.ui.features.inputs.tables.sheet import Sheet


class Pane(QWidget):
    def __init__(self, sheets: Sequence[Sheet], content: QWidget, about: str = "") -> None:
        """The Add button works on the first sheet. `about` is the help for a column that has none of its own."""
        super().__init__()
        self.sheets = sheets
        self.about = about
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(content)

    def help_text(self, sheet: Sheet) -> str:
        """For the active cell of the sheet in use."""
        place, columns = sheet.grid.selection.active[1], sheet.source.columns
        is_naming = isinstance(sheet.source, FieldModel) and place < sheet.source.frozen
        if (is_naming and self.about) or not columns[place].tip:
            return self.about
        return tr("{column}: {help}").format(column=columns[place].title, help=columns[place].tip)

    def go_to(self, code: str | None, field: str, period: int | None) -> None:
        sheet = self.sheets[0]
        sheet.catch_up()
        column = sheet.source.column_of(field) if isinstance(sheet.source, FieldModel) else None
        sheet.go_to(code, column or CODE)


def split(first: QWidget, second: QWidget, shares: tuple[int, int], *, side_by_side: bool = False) -> QSplitter:
    splitter = QSplitter(Qt.Orientation.Horizontal if side_by_side else Qt.Orientation.Vertical)
    splitter.setChildrenCollapsible(False)
    for place, (part, share) in enumerate(zip((first, second), shares, strict=True)):
        splitter.addWidget(part)
        splitter.setStretchFactor(place, share)
    splitter.setSizes([1000 * share for share in shares])
    return splitter


def headed(heading: Sequence[QWidget], body: QWidget, *, is_filled: bool = False) -> QWidget:
    """A row of controls above a table. Unless it `is_filled` by them, they keep to the left."""
    whole, row = QWidget(), QHBoxLayout()
    column = QVBoxLayout(whole)
    column.setContentsMargins(0, 0, 0, 0)
    for part in heading:
        row.addWidget(part)
    if not is_filled:
        row.addStretch()
    column.addLayout(row)
    column.addWidget(body, 1)
    return whole
