"""One field of every item, line or store, period by period."""

from collections.abc import Sequence
from typing import Any

from clspo_app.plan import Plan
from clspo_app.plan.edits.records import Entry, Kind
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.fields import About, all_described, per_period
from clspo_app.plan.model.records import Item, Resource
from clspo_app.text import number, tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.theme import theme
from clspo_app.ui.features.inputs.tables.field_model import FieldModel, FieldsFor
from clspo_app.ui.features.inputs.tables.plan_model import Cells
from clspo_app.ui.features.inputs.tables.record_model import FIRST_FIELD
from clspo_app.ui.features.inputs.tables.series import due_of, series_columns, with_cells
from clspo_app.ui.widgets.grid import Column, Look, Value


class PeriodModel(FieldModel):
    """Other fields may stand before the periods."""

    def __init__(self, document: Document, kind: Kind, field: str, fields_for: FieldsFor = lambda plan: ()) -> None:
        super().__init__(document, kind, fields_for)
        self.field = field
        self._headed: tuple[Calendar, str] | None = None
        self._period_columns: list[Column] = []
        if kind is Resource:  # lines are added in the table above this one
            self.new_row_hint = ""

    @property
    def about(self) -> About:
        return all_described(self.kind)[self.field]

    @property
    def first_period(self) -> int:
        return FIRST_FIELD + len(self.fields)

    @property
    def _adds_up(self) -> bool:
        return self.about.over_time in ("adds up", "lots", "last days")

    def show_field(self, field: str) -> None:
        self.field = field
        self.reload(afresh=True)
        if self.sorted_by and self.sorted_by[0] >= FIRST_FIELD:
            self.sort(*self.sorted_by)

    def period_columns(self) -> list[Column]:
        # A line's 0 is a shutdown, and should show.
        return series_columns(self.plan.calendar, self.about, self.kind is Item and self.about.shape == "series")

    def field_columns(self) -> list[Column]:
        if self._headed != (self.plan.calendar, self.field):  # spelling the dates again would slow every edit
            self._headed = self.plan.calendar, self.field
            self._period_columns = self.period_columns()
        total = [Column(tr("Total"), summed=True, hide_zero=True)] if self._adds_up else []
        return [*super().field_columns(), *self._period_columns, *total]

    def _followed(self, record: Entry) -> Any:
        """What the field is where it is not entered."""
        return record.regular_cost if isinstance(record, Resource) and self.field == "overtime_cost" else None

    def _follows(self, record: Entry) -> bool:
        return isinstance(record, Resource) and vars(record)[self.field] is None

    def field_values(self, record: Entry) -> Sequence[Value]:
        series = self._followed(record) if self._follows(record) else vars(record)[self.field]
        values = per_period(series, self.plan.calendar.periods)
        total = [sum(filter(None, values))] if self._adds_up else []
        return *super().field_values(record), *values, *total

    def changes(self, plan: Plan, record: Entry, cells: Cells) -> dict[str, Any]:
        first = len(self.fields)
        changes = super().changes(plan, record, {place: typed for place, typed in cells.items() if place < first})
        if by_period := {place - first: typed for place, typed in cells.items() if place >= first}:
            present = changes.get(self.field, vars(record)[self.field])
            periods = plan.calendar.periods
            changes[self.field] = with_cells(self.about, present, by_period, periods, self._followed(record))
        return changes

    def look(self, row: int, column: int) -> Look | None:
        period, record, colours = column - self.first_period, self.records[row], theme.colours
        if period < 0:
            return super().look(row, column)
        if period == self.plan.calendar.periods:
            return Look(colours.alternate, bold=True)
        if self._follows(record):
            return Look(foreground=colours.muted, italic=True)
        if self.field == "regular_hours" and not self.cells(row)[column]:
            return Look(colours.warning_fill, colours.warning)
        return None

    def tip(self, row: int, column: int) -> str:
        period, record, periods = column - self.first_period, self.records[row], self.plan.calendar.periods
        if not 0 <= period < periods:
            return super().tip(row, column)
        if self._follows(record):
            return tr("The regular rate, since no overtime rate is entered.")
        if not isinstance(record, Item) or self.field not in ("demand", "orders"):
            return ""
        demand, orders = (per_period(values, periods)[period] for values in (record.demand, record.orders))
        due = due_of(self.plan, record)[period]
        if not orders and due == demand:
            return ""
        text = tr("Demand {demand}, orders {orders}: {due} is planned for.")
        return text.format(demand=number(demand), orders=number(orders), due=number(due))
