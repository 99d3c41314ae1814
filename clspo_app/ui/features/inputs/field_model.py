"""A column for each field of an item or a line."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QObject

from clspo_app.plan import Plan
from clspo_app.plan.edits.records import Entry, Kind
from clspo_app.plan.model.fields import About, described
from clspo_app.plan.model.records import AMOUNTS
from clspo_app.text import number, tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.theme import theme
from clspo_app.ui.features.inputs.record_model import FIRST_FIELD, Cells, RecordModel, decimals_of, unit_text
from clspo_app.ui.widgets.grid import Column, Look, Value


def table_fields(kind: Kind) -> dict[str, About]:
    """Those for which one number for all periods makes sense."""
    return {
        key: about
        for key, about in described(kind).items()
        if about.shape != "pins" and key not in ("code", "name", *AMOUNTS)
    }


class FieldModel(RecordModel):
    """A field that differs by period shows its range, and a number typed over it holds for all periods."""

    def __init__(self, document: Document, kind: Kind, parent: QObject | None = None) -> None:
        super().__init__(document, kind, parent)
        self.fields = list(table_fields(kind))

    def column_of(self, field: str) -> int | None:
        return FIRST_FIELD + self.fields.index(field) if field in self.fields else None

    def field_columns(self) -> list[Column]:
        return [self._column(key) for key in self.fields]

    def _column(self, key: str) -> Column:
        about = described(self.kind)[key]
        return Column(
            tr(about.label),
            unit_text(self.kind, key, self.plan),
            tr(about.help),
            numeric=about.shape != "text",
            editable=True,
            width=30 if key == "note" else 5,
            decimals=decimals_of(about),
            hide_zero=self.kind.model_fields[key].default == 0,
        )

    def field_values(self, record: Entry) -> Sequence[Value]:
        return [self._value(record, key) for key in self.fields]

    def _value(self, record: Entry, key: str) -> Value:
        value: Value | tuple[float, ...] = getattr(record, key)
        if not isinstance(value, tuple):
            return value
        low, high = min(value), max(value)
        return low if low == high else f"{number(low, 4)} – {number(high, 4)}"

    def changes(self, plan: Plan, record: Entry, cells: Cells) -> dict[str, Any]:
        values = {self.fields[column]: value for column, value in cells.items()}
        return {key: self.kind.model_fields[key].default if value is None else value for key, value in values.items()}

    def _varies(self, row: int, column: int) -> bool:
        return self.columns[column].numeric and isinstance(self.cells(row)[column], str)

    def look(self, row: int, column: int) -> Look | None:
        return Look(foreground=theme.colours.muted, italic=True) if self._varies(row, column) else None

    def tip(self, row: int, column: int) -> str:
        return tr("Differs by period. A number typed here holds for all periods.") if self._varies(row, column) else ""
