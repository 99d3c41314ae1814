"""Items with their routings: three columns for each line that an item is made on."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QObject

from clspo_app.plan import InputError, Plan
from clspo_app.plan.edits import edited, with_records
from clspo_app.plan.edits.records import Entry
from clspo_app.plan.model.errors import quoted
from clspo_app.plan.model.fields import described
from clspo_app.plan.model.records import Item, Resource, Step
from clspo_app.text import tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.theme import theme
from clspo_app.ui.features.inputs.field_model import FieldModel, table_fields
from clspo_app.ui.features.inputs.record_model import FIRST_FIELD, Cells
from clspo_app.ui.features.inputs.time_units import HOURS, RATE
from clspo_app.ui.widgets.grid import Column, Edits, Look, Value

STEP_FIELDS = tuple(described(Step))
LINE, WIDTH = 0, len(STEP_FIELDS)
MOST_LINES_NAMED = 6


class RoutingModel(FieldModel):
    """Shows either the first line of each item and then its other fields, or all of its lines."""

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(document, Item, parent)
        self.time_units = {"unit_time": HOURS, "setup_time": HOURS}
        self._steps = 1

    def show_whole_routings(self, whole: bool) -> None:
        self.fields = [] if whole else list(table_fields(Item))
        self.reload(afresh=True)

    def column_of(self, field: str) -> int | None:
        if field in ("routing", *STEP_FIELDS):
            return FIRST_FIELD + (LINE if field == "routing" else STEP_FIELDS.index(field))
        column = super().column_of(field)
        return column and column + self._steps * WIDTH

    def field_columns(self) -> list[Column]:
        longest = max((len(item.routing) for item in self.plan.items), default=0)
        self._steps = 1 if self.fields else max(1, min(longest + 1, len(self.plan.resources)))
        steps = [self._step_column(step, key) for step in range(self._steps) for key in STEP_FIELDS]
        return steps + super().field_columns()

    def _step_column(self, step: int, key: str) -> Column:
        about = described(Step)[key]
        title, tip = tr(about.label), tr(about.help)
        if key == "resource":
            codes = tuple(line.code for line in self.plan.resources)
            subtitle = "" if self.fields else tr("step {number}").format(number=step + 1)
            return Column(title, subtitle, tip, numeric=False, editable=True, width=8, choices=codes)
        unit = self.time_units[key]
        return Column(
            tr("Output") if unit is RATE else title,
            unit.label,
            tr("Type a number in {unit}, or name the unit: 90 s, 2 min, 1:45.").format(unit=unit.label),
            editable=True,
            width=7,
            decimals=5 if unit is HOURS else 3,
            read_number=unit.read_unit_time if key == "unit_time" else unit.read,
        )

    def field_values(self, record: Entry) -> Sequence[Value]:
        assert isinstance(record, Item)
        values: list[Value] = []
        for step in record.routing[: self._steps]:
            values += [step.resource, *(unit.from_hours(getattr(step, key)) for key, unit in self.time_units.items())]
        return [*values, *[None] * (self._steps * WIDTH - len(values)), *super().field_values(record)]

    def made_ready(self, plan: Plan, edits: Edits) -> Plan:
        """The first lines of a plan are made by naming them. Later, an unknown name is more likely a slip."""
        if plan.resources:
            return plan
        codes = dict.fromkeys(str(code) for cells in edits.values() if (code := cells.get(FIRST_FIELD + LINE)))
        lines = {row: edited(plan, Resource(code="-"), code=code) for row, code in enumerate(codes)}
        return with_records(plan, Resource, lines)

    def changes(self, plan: Plan, record: Entry, cells: Cells) -> dict[str, Any]:
        assert isinstance(record, Item)
        span = self._steps * WIDTH
        changes = super().changes(plan, record, {at - span: value for at, value in cells.items() if at >= span})
        routing: dict[int, Step | None] = dict(enumerate(record.routing))
        for step in sorted({at // WIDTH for at in cells if at < span}):
            typed = {STEP_FIELDS[at % WIDTH]: value for at, value in cells.items() if at // WIDTH == step}
            routing[step] = self._step(plan, routing.get(step), typed)
        steps = tuple(filter(None, routing.values()))
        if len({step.resource for step in steps}) < len(steps):
            raise InputError(tr("This line is in the item's routing already."))
        return changes | {"routing": steps}

    def _step(self, plan: Plan, step: Step | None, typed: dict[str, Any]) -> Step | None:
        times = {key: unit.to_hours(typed[key] or 0.0) for key, unit in self.time_units.items() if key in typed}
        if "resource" in typed:
            if typed["resource"] is None:
                return None
            line = _known_line(plan, typed["resource"])
        elif step is not None:
            line = step.resource
        elif not any(times.values()):
            return None
        elif len(plan.resources) == 1:
            line = plan.resources[0].code
        else:
            raise InputError(tr("First enter the line that this time is for."))
        if any(hours < 0 for hours in times.values()):
            raise InputError(tr("A time must not be negative."))
        return edited(plan, step or Step(resource=line), resource=line, **times)

    def _hidden_steps(self, row: int, column: int) -> Sequence[Step]:
        return self.plan.items[row].routing[self._steps :] if column == FIRST_FIELD + LINE else ()

    def look(self, row: int, column: int) -> Look | None:
        if hidden := self._hidden_steps(row, column):
            return Look(suffix=f"+{len(hidden)}")
        if column == FIRST_FIELD + LINE and not self.plan.items[row].routing:
            return Look(theme.colours.warning_fill, theme.colours.warning, italic=True, suffix=tr("none"))
        return super().look(row, column)

    def tip(self, row: int, column: int) -> str:
        if hidden := self._hidden_steps(row, column):
            return tr("Also made on {lines}: see Routings.").format(lines=", ".join(step.resource for step in hidden))
        if column == FIRST_FIELD + LINE and not self.plan.items[row].routing:
            return tr("Without a line, this item takes no hours. Type a line's code, or press Alt+Down for a list.")
        return super().tip(row, column)


def _known_line(plan: Plan, typed: str) -> str:
    codes = [line.code for line in plan.resources]
    alike = [typed] if typed in codes else [code for code in codes if code.casefold() == typed.casefold()]
    if len(alike) == 1:
        return alike[0]
    named = ", ".join(codes[:MOST_LINES_NAMED]) + (", …" if len(codes) > MOST_LINES_NAMED else "")
    text = tr("There is no line {code}. Use one of {lines}, or add it under Capacity.")
    raise InputError(text.format(code=quoted(typed), lines=named))
