"""A column for each of some fields of an item, a line or a store."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QObject

from clspo_app.plan import Plan
from clspo_app.plan.edits.records import Entry, Kind
from clspo_app.plan.model.fields import described
from clspo_app.plan.model.records import AMOUNTS
from clspo_app.text import tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.theme import theme
from clspo_app.ui.features.inputs.tables.fields import Field
from clspo_app.ui.features.inputs.tables.plan_model import Cells
from clspo_app.ui.features.inputs.tables.record_model import FIRST_FIELD, RecordModel
from clspo_app.ui.widgets.grid import Column, Edits, Look, Value

FieldsFor = Callable[[Plan], Sequence[Field]]


def basic_fields(kind: Kind) -> list[Field]:
    """Of those that every plant has, the ones for which one number for all periods makes sense."""
    return [
        Field(kind, key)
        for key, about in described(kind).items()
        if about.shape != "pins" and key not in ("code", "name", *AMOUNTS)
    ]


class FieldModel(RecordModel):
    """A field that differs by period shows its range, and a number typed over it holds for all periods."""

    def __init__(self, document: Document, kind: Kind, fields_for: FieldsFor, parent: QObject | None = None) -> None:
        super().__init__(document, kind, parent)
        self.fields_for = fields_for
        self.fields: Sequence[Field] = ()

    @property
    def first_field(self) -> int:
        """The column of the first of `fields`."""
        return FIRST_FIELD

    def field_at(self, column: int) -> Field | None:
        place = column - self.first_field
        return self.fields[place] if 0 <= place < len(self.fields) else None

    def column_of(self, key: str) -> int | None:
        return next((self.first_field + place for place, field in enumerate(self.fields) if field.key == key), None)

    def field_columns(self) -> list[Column]:
        self.fields = self.fields_for(self.plan)
        return [field.column(self.plan) for field in self.fields]

    def field_values(self, record: Entry) -> Sequence[Value]:
        return [field.value(self.plan, record) for field in self.fields]

    def changes(self, plan: Plan, record: Entry, cells: Cells) -> dict[str, Any]:
        changes: dict[str, Any] = {}
        for place, typed in cells.items():
            so_far = record.model_copy(update=changes) if changes else record
            changes |= self.fields[place].changes(plan, so_far, typed)
        return changes

    def remark_on(self, edits: Edits) -> str:
        if not self.fields:
            return ""
        typed = ((self.field_at(column), value) for cells in edits.values() for column, value in cells.items())
        return next(filter(None, (field.remark(self.plan, value) for field, value in typed if field)), "")

    def _varies(self, row: int, column: int) -> bool:
        return self.columns[column].numeric and isinstance(self.cells(row)[column], str)

    def look(self, row: int, column: int) -> Look | None:
        return Look(foreground=theme.colours.muted, italic=True) if self._varies(row, column) else None

    def tip(self, row: int, column: int) -> str:
        return tr("Differs by period. A number typed here holds for all periods.") if self._varies(row, column) else ""
