"""One field of every item or line, period by period."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QObject

from clspo_app.plan import Plan
from clspo_app.plan.edits.records import Entry, Kind
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.fields import About, compact, described, per_period
from clspo_app.plan.model.records import Item, Resource
from clspo_app.text import number, tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.theme import theme
from clspo_app.ui.features.inputs.record_model import FIRST_FIELD, Cells, RecordModel, decimals_of
from clspo_app.ui.widgets.grid import Column, Look, Value, period_columns


def period_fields(kind: Kind) -> dict[str, About]:
    return {key: about for key, about in described(kind).items() if about.shape in ("series", "pins")}


class PeriodModel(RecordModel):
    def __init__(self, document: Document, kind: Kind, parent: QObject | None = None) -> None:
        super().__init__(document, kind, parent)
        self.field = next(iter(period_fields(kind)))
        self._headed: tuple[Calendar, str] | None = None
        if kind is Resource:  # lines are added in the table above this one
            self.new_row_hint = ""

    @property
    def about(self) -> About:
        return described(self.kind)[self.field]

    @property
    def _adds_up(self) -> bool:
        return self.about.over_time == "adds up" or self.about.shape == "pins"

    def show_field(self, field: str) -> None:
        self.field = field
        self.reload(afresh=True)
        if self.sorted_by and self.sorted_by[0] >= FIRST_FIELD:
            self.sort(*self.sorted_by)

    def field_columns(self) -> list[Column]:
        if self._headed == (self.plan.calendar, self.field):  # spelling the dates again would slow every edit
            return list(self.columns[FIRST_FIELD:])
        self._headed, about = (self.plan.calendar, self.field), self.about
        columns = period_columns(
            self.plan.calendar,
            editable=True,
            width=7,
            decimals=decimals_of(about),
            hide_zero=self.kind is Item and about.shape == "series",  # a line's 0 is a shutdown, and should show
            summed=about.unit in ("units", "hours"),
        )
        return [*columns, Column(tr("Total"), summed=True, hide_zero=True)] if self._adds_up else columns

    def _series(self, record: Entry) -> tuple[Any, ...]:
        value = getattr(record, self.field)
        if value is None and isinstance(record, Resource):
            value = record.regular_cost
        return per_period(value, self.plan.calendar.periods)

    def field_values(self, record: Entry) -> Sequence[Value]:
        values = self._series(record)
        return (*values, sum(filter(None, values))) if self._adds_up else values

    def changes(self, plan: Plan, record: Entry, cells: Cells) -> dict[str, Any]:
        values, periods = list(self._series(record)), plan.calendar.periods
        follows_regular = isinstance(record, Resource) and self.field == "overtime_cost"
        empty: tuple[Any, ...] = (None if self.about.shape == "pins" else 0.0,) * periods
        if isinstance(record, Resource) and follows_regular:
            empty = per_period(record.regular_cost, periods)
        for period, value in cells.items():
            values[period] = empty[period] if value is None else value
        if tuple(values) == empty:
            return {self.field: self.kind.model_fields[self.field].default}
        return {self.field: tuple(values) if self.about.shape == "pins" else compact(tuple(values))}

    def look(self, row: int, column: int) -> Look | None:
        period, record, colours = column - FIRST_FIELD, self.records[row], theme.colours
        if period == self.plan.calendar.periods:
            return Look(colours.alternate, bold=True)
        if period >= 0 and isinstance(record, Resource):
            if getattr(record, self.field) is None:
                return Look(foreground=colours.muted, italic=True)
            if self.field == "regular_hours" and not self.cells(row)[column]:
                return Look(colours.warning_fill, colours.warning)
        return None

    def tip(self, row: int, column: int) -> str:
        period, record, periods = column - FIRST_FIELD, self.records[row], self.plan.calendar.periods
        if not 0 <= period < periods:
            return ""
        if isinstance(record, Resource):
            follows = getattr(record, self.field) is None
            return tr("The regular rate, since no overtime rate is entered.") if follows else ""
        demand, orders = (per_period(values, periods)[period] for values in (record.demand, record.orders))
        if self.field not in ("demand", "orders") or not orders:
            return ""
        text = tr("Demand {demand}, orders {orders}: the larger, {due}, is planned for.")
        return text.format(demand=number(demand), orders=number(orders), due=number(max(demand, orders)))
