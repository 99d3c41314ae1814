"""Items with their routings: three columns for each line that an item is made on."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any

from clspo_app.plan import Plan
from clspo_app.plan.edits import edited, with_records
from clspo_app.plan.edits.records import Entry
from clspo_app.plan.model.records import Item, Resource, Step
from clspo_app.text import tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.theme import theme
from clspo_app.ui.features.inputs.tables.field_model import FieldModel, basic_fields
from clspo_app.ui.features.inputs.tables.fields import Field
from clspo_app.ui.features.inputs.tables.plan_model import Cells
from clspo_app.ui.features.inputs.tables.record_model import FIRST_FIELD
from clspo_app.ui.features.inputs.tables.steps import LINE, STEP_FIELDS, WIDTH, StepCells
from clspo_app.ui.widgets.grid import Column, Edits, Look, Value

FIRST_LINE = FIRST_FIELD + LINE


class RoutingModel(FieldModel):
    """Shows either the first line of each item and then its other fields, or all of its lines."""

    def __init__(self, document: Document, step_cells: StepCells) -> None:
        super().__init__(document, Item, self._details)
        self._step_cells = step_cells
        self._shows_whole_routings = False
        self._steps = range(1)

    def _details(self, plan: Plan) -> list[Field]:
        if self._shows_whole_routings:
            return []
        unit, *others = basic_fields(Item)
        has_families = any(map(attrgetter("family"), plan.items)) or any(line.changeovers for line in plan.resources)
        return [unit, Field(Item, "family"), *others] if has_families else [unit, *others]

    def show_whole_routings(self, whole: bool) -> None:
        self._shows_whole_routings = whole
        self.reload(afresh=True)

    @property
    def first_field(self) -> int:
        return FIRST_FIELD + len(self._steps) * WIDTH

    def column_of(self, key: str) -> int | None:
        if key in STEP_FIELDS:
            return FIRST_FIELD + STEP_FIELDS.index(key)
        return FIRST_LINE if key == "routing" else super().column_of(key)

    def field_columns(self) -> list[Column]:
        whole = self._shows_whole_routings
        longest = max((len(item.routing) for item in self.plan.items), default=0) if whole else 0
        self._steps = range(max(1, min(longest + 1, len(self.plan.resources))))
        return self._step_cells.columns(self.plan, self._steps, numbered=whole) + super().field_columns()

    def field_values(self, record: Entry) -> Sequence[Value]:
        assert isinstance(record, Item)
        return [*self._step_cells.values(record.routing, self._steps), *super().field_values(record)]

    def made_ready(self, plan: Plan, edits: Edits) -> Plan:
        """The first lines of a plan are made by naming them. Later, an unknown name is more likely a slip."""
        if plan.resources:
            return plan
        codes = dict.fromkeys(str(code) for cells in edits.values() if (code := cells.get(FIRST_LINE)))
        lines = {row: edited(plan, Resource(code="-"), code=code) for row, code in enumerate(codes)}
        return with_records(plan, Resource, lines)

    def changes(self, plan: Plan, record: Entry, cells: Cells) -> dict[str, Any]:
        assert isinstance(record, Item)
        span = len(self._steps) * WIDTH
        changes = super().changes(plan, record, {at - span: value for at, value in cells.items() if at >= span})
        if of_steps := {at: value for at, value in cells.items() if at < span}:
            changes["routing"] = self._step_cells.routing_with(plan, record.routing, of_steps)
        return changes

    def _hidden_steps(self, row: int, column: int) -> Sequence[Step]:
        return self.plan.items[row].routing[len(self._steps) :] if column == FIRST_LINE else ()

    def look(self, row: int, column: int) -> Look | None:
        if hidden := self._hidden_steps(row, column):
            return Look(suffix=f"+{len(hidden)}")
        if column != FIRST_LINE or self.plan.items[row].routing:
            return super().look(row, column)
        if self.plan.items[row].bought:
            return Look(foreground=theme.colours.muted, italic=True, suffix=tr("bought"))
        return Look(theme.colours.warning_fill, theme.colours.warning, italic=True, suffix=tr("none"))

    def tip(self, row: int, column: int) -> str:
        if hidden := self._hidden_steps(row, column):
            return tr("Also made on {lines}: see Routings.").format(lines=", ".join(step.resource for step in hidden))
        if column != FIRST_LINE or self.plan.items[row].routing:
            return super().tip(row, column)
        if self.plan.items[row].bought:
            return tr("It is bought: see Purchasing.")
        return tr("Without a line, this item takes no hours. Type a line's code, or press Alt+Down for a list.")
