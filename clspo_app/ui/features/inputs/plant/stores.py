"""The stores with their space, above the items that lie in them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from clspo_app.plan import InputError, Plan
from clspo_app.plan.edits.records import Entry
from clspo_app.plan.model.fields import Record
from clspo_app.plan.model.records import Item, Store
from clspo_app.text import tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.theme import theme
from clspo_app.ui.features.inputs.dialogs.naming import UNLIMITED_SPACE
from clspo_app.ui.features.inputs.tables.field_model import FieldModel
from clspo_app.ui.features.inputs.tables.fields import (
    Field,
    known_code,
)
from clspo_app.ui.features.inputs.tables.pane import Pane, split
from clspo_app.ui.features.inputs.tables.period_model import PeriodModel
from clspo_app.ui.features.inputs.tables.plan_model import Cells
from clspo_app.ui.features.inputs.tables.record_model import FIRST_FIELD
from clspo_app.ui.features.inputs.tables.record_sheet import RecordSheet
from clspo_app.ui.widgets.grid import Column, Look, Value


class SpaceField(Field):
    def value(self, plan: Plan, record: Record) -> Value:
        space = super().value(plan, record)
        return None if space == UNLIMITED_SPACE else space


class StoreField(Field):
    def column(self, plan: Plan) -> Column:
        return replace(super().column(plan), choices=tuple(store.code for store in plan.stores), width=12)

    def stored(self, plan: Plan, typed: Any) -> str:
        if not plan.stores:
            raise InputError(tr("First add the store, in the table above."))
        refusal = tr("There is no store {code}. Use one of {codes}, or add it in the table above.")
        return known_code(typed, tuple(store.code for store in plan.stores), refusal)


class StoreModel(PeriodModel):
    def __init__(self, document: Document) -> None:
        super().__init__(document, Store, "space", lambda plan: [SpaceField(Store, "space")])

    def field_values(self, record: Entry) -> Sequence[Value]:
        return [None if value == UNLIMITED_SPACE else value for value in super().field_values(record)]

    def changes(self, plan: Plan, record: Entry, cells: Cells) -> dict[str, Any]:
        """An emptied cell is no limit, where in other tables it is 0."""
        return super().changes(
            plan, record, {at: UNLIMITED_SPACE if typed is None else typed for at, typed in cells.items()}
        )

    def look(self, row: int, column: int) -> Look | None:
        if column == FIRST_FIELD and self.cells(row)[column] is None:
            return Look(theme.colours.warning_fill, theme.colours.warning, italic=True, suffix=tr("no limit"))
        return super().look(row, column)


def _item_fields(plan: Plan) -> list[Field]:
    return [Field(Item, "unit"), StoreField(Item, "store"), Field(Item, "space")]


class StoresPane(Pane):
    def __init__(self, document: Document) -> None:
        self.stores = RecordSheet(StoreModel(document), tr("Stores"))
        self.items = RecordSheet(FieldModel(document, Item, _item_fields), tr("Where each item's stock lies"))
        self.stores.grid.empty_text = tr("No stores yet. Type a code in the first row, then the space that it has.")
        about = tr(
            "A store's space limits the stock of its items at each period's end. Use one unit for it, such as pallets."
        )
        super().__init__([self.stores, self.items], split(self.stores, self.items, (1, 2)), about)

    def go_to(self, code: str | None, field: str, period: int | None) -> None:
        if field == "store" or (
            field == "space" and all(store.code != code for store in self.items.document.plan.stores)
        ):
            self.items.go_to(code, FIRST_FIELD + (1 if field == "store" else 2))
        else:
            self.stores.go_to(code, FIRST_FIELD if period is None else FIRST_FIELD + 1 + period)
