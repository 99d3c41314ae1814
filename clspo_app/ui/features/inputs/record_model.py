"""The base of the input grids: a row for each item or line, and edits that are checked before they count."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QObject

from clspo_app.plan import InputError, Plan
from clspo_app.plan.edits import edited, free_code, records_of, with_records
from clspo_app.plan.edits.records import Entry, Kind, RepeatedCodeError
from clspo_app.plan.model.fields import About, described
from clspo_app.plan.model.records import COSTS_PER_PERIOD, Item
from clspo_app.text import tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.widgets.grid import CellError, Column, Edits, GridModel, Value

CODE, NAME, FIRST_FIELD = range(3)
Cells = dict[int, Value]


def unit_text(kind: Kind, key: str, plan: Plan) -> str:
    money = plan.currency or tr("cost")
    period = {"day": tr("day"), "week": tr("week"), "month": tr("month")}[plan.calendar.bucket]
    if key in COSTS_PER_PERIOD:
        return tr("{money}/unit/{period}").format(money=money, period=period)
    return {
        "units": tr("units"),
        "hours": tr("hours a {period}").format(period=period),
        "money": money,
        "money per unit": tr("{money} per unit").format(money=money),
        "money per hour": tr("{money} per hour").format(money=money),
    }.get(described(kind)[key].unit, "")


def decimals_of(about: About) -> int:
    return 4 if about.unit == "money per unit" else 2


class RecordModel(GridModel):
    """A subclass supplies the columns after the code and the name."""

    def __init__(self, document: Document, kind: Kind, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document, self.kind = document, kind
        self.plan = document.plan
        self.records: Sequence[Entry] = ()
        self.new_row_hint = tr("New item") if kind is Item else tr("New line")
        self.is_writing = False
        self._known: dict[int, tuple[Entry, Sequence[Value]]] = {}

    def field_columns(self) -> list[Column]:
        raise NotImplementedError

    def field_values(self, record: Entry) -> Sequence[Value]:
        raise NotImplementedError

    def changes(self, plan: Plan, record: Entry, cells: Cells) -> dict[str, Any]:
        """The fields that these cells, counted from FIRST_FIELD, change. May raise InputError."""
        raise NotImplementedError

    def made_ready(self, plan: Plan, edits: Edits) -> Plan:
        """The plan with whatever else these edits need."""
        return plan

    def reload(self, afresh: bool = False) -> None:
        """Without `afresh`, a record that has not changed keeps its row of values."""
        self.plan, about = self.document.plan, described(self.kind)
        self.records = records_of(self.plan, self.kind)
        columns = [
            Column(tr(about[key].label), tip=tr(about[key].help), numeric=False, editable=True, **options)
            for key, options in _NAMING.items()
        ] + self.field_columns()
        if afresh or columns != self.columns:
            self._known = {}
        self.refresh(columns, [record.code for record in self.records], frozen=FIRST_FIELD)

    def values(self, row: int) -> Sequence[Value]:
        record, known = self.records[row], self._known.get(row)
        if known is None or known[0] is not record:
            known = self._known[row] = record, self.values_of(record)
        return known[1]

    def values_of(self, record: Entry) -> Sequence[Value]:
        return record.code, record.name, *self.field_values(record)

    def write(self, edits: Edits, label: str) -> None:
        self.prepare(edits, label)()

    def prepare(self, edits: Edits, label: str) -> Callable[[], None]:
        plan, kind, changed = self.made_ready(self.document.plan, edits), self.kind, {}
        records = records_of(plan, kind)
        taken = {str(code) for code in (*self.keys, *(cells.get(CODE) for cells in edits.values()))}
        for row, cells in edits.items():
            if row < len(records):
                record = records[row]
            else:
                record = kind(code=free_code(kind, taken, row + 1))
                taken.add(record.code)
            try:
                changed[row] = self._edited(plan, record, cells)
            except InputError as error:
                raise CellError(row, self._culprit(plan, record, cells, error), _sentence(error)) from None
        try:
            plan = with_records(plan, kind, changed)
        except RepeatedCodeError as error:
            advice = tr(" To match rows by their codes, use Import.") if len(edits) > 1 else ""
            raise CellError(error.row, CODE, f"{error}{advice}") from None
        return partial(self._apply, plan, label)

    def _apply(self, plan: Plan, label: str) -> None:
        self.is_writing = True
        self.document.apply(plan, label)
        self.is_writing = False
        if self.plan is not self.document.plan:
            self.reload()

    def _edited(self, plan: Plan, record: Entry, cells: Cells) -> Entry:
        naming = {key: cells[column] or "" for column, key in enumerate(_NAMING) if column in cells}
        if naming.get("code") == "":
            raise InputError(tr("A code is needed here."))
        fields = {column - FIRST_FIELD: value for column, value in cells.items() if column >= FIRST_FIELD}
        return edited(plan, record, **naming, **(self.changes(plan, record, fields) if fields else {}))

    def _culprit(self, plan: Plan, record: Entry, cells: Cells, error: InputError) -> int:
        """The first cell with which the row is refused for this reason."""
        so_far: Cells = {}
        for column, value in cells.items():
            so_far[column] = value
            try:
                self._edited(plan, record, so_far)
            except InputError as partial:
                if any(fault.cause == error.faults[0].cause for fault in partial.faults):
                    break
        return column


_NAMING: dict[str, dict[str, Any]] = {"code": {"width": 9, "required": True}, "name": {"width": 15}}


def _sentence(error: InputError) -> str:
    fault = error.faults[0]
    text = f"{fault.place.split(',')[0]} {fault.cause}" if fault.cause.startswith(("must ", "is ")) else fault.cause
    return text[0].upper() + text[1:].removesuffix(".") + "."
