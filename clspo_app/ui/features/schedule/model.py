"""The lots by item and period. Typing over one, or dragging it, pins it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Qt, Signal

from clspo_app.plan import Plan
from clspo_app.plan.analysis.arrays import evaluation_of, to_problem
from clspo_app.plan.analysis.words import Words
from clspo_app.plan.edits.pins import Cell, change_pins, frozen_periods, move_lot, set_notes
from clspo_app.plan.explain.effect import effect_of
from clspo_app.plan.model.fields import MAX_NUMBER
from clspo_app.text import number, tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.features.schedule.marks import TROUBLE, Mark, look_of, marks_of, names_of
from clspo_app.ui.widgets.grid import CellError, Column, Edits, GridModel, Look, Value, period_columns
from clspo_app.ui.widgets.grid.model import Index
from clspo_app.ui.widgets.grid.selection import Area
from clspo_solver.model.problem import Mask

NOTED = Look(marker="✎")
NOTE_MARK_WIDTH, LONGEST_CODE = 3, 30
"""In digits."""
TOTAL = Look(bold=True)


class ScheduleModel(GridModel):
    edited = Signal(str)
    """What an edit of the lots did to hours, stock and cost."""

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.plan = document.plan
        self.first_period_column = 1
        self._lots = np.zeros((0, 0))
        self._marks = np.zeros((0, 0), np.uint8)

    def show_plan(self) -> None:
        plan = self.plan = self._document.plan
        schedule, frozen = evaluation_of(plan), frozen_periods(plan)
        if schedule is not None:
            self._lots, self._marks = schedule.lots, marks_of(to_problem(plan), schedule, frozen)
        names = [Column(tr("Name"), numeric=False, width=12)] if any(item.name for item in plan.items) else []
        periods = period_columns(plan.calendar, editable=True, width=7, decimals=3)
        noted = min(max((len(item.code) for item in plan.items if item.note), default=0), LONGEST_CODE)
        columns = [
            Column(tr("Item"), numeric=False, width=max(7, noted + NOTE_MARK_WIDTH)),
            *names,
            *periods,
            Column(tr("Total"), decimals=3),
            Column(tr("Note"), numeric=False, editable=True, width=14, stretch=True),
        ]
        self.first_period_column = 1 + len(names)
        self.refresh(columns, [item.code for item in plan.items] if schedule else [], self.first_period_column)

    def period_of(self, column: int) -> int | None:
        period = column - self.first_period_column
        return period if 0 <= period < self.plan.calendar.periods else None

    def in_trouble(self) -> set[int]:
        return set(np.flatnonzero((self._marks & np.uint8(TROUBLE)).any(1)).tolist())

    def values(self, row: int) -> Sequence[Value]:
        item, lots, pinned = self.plan.items[row], self._lots[row].tolist(), int(Mark.PINNED)
        marks = self._marks[row].tolist()
        shown = [lot if lot or mark & pinned else None for lot, mark in zip(lots, marks, strict=True)]
        return [*(item.code, item.name)[: self.first_period_column], *shown, sum(lots), item.note]

    def look(self, row: int, column: int) -> Look | None:
        if (period := self.period_of(column)) is not None:
            return look_of(int(self._marks[row, period]))
        if column == 0 and self.plan.items[row].note:
            return NOTED
        return TOTAL if column == len(self.columns) - 2 else None

    def tip(self, row: int, column: int) -> str:
        period, schedule = self.period_of(column), evaluation_of(self.plan)
        if period is None or schedule is None:
            return self.plan.items[row].note if column == 0 else ""
        words, stock = Words(self.plan), schedule.stock[row, period]
        text = tr("{units} behind") if schedule.backlog[row, period] else tr("{units} in stock")
        end = tr("End of {period}: {stock}").format(period=words.period(period), stock=text)
        lines = [names_of(int(self._marks[row, period])).capitalize(), end.format(units=words.units(row, abs(stock)))]
        return "\n".join(filter(None, lines))

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        """A screen reader is told the marks too."""
        text, period = super().data(index, role), self.period_of(index.column())
        if role == Qt.ItemDataRole.AccessibleTextRole and period is not None and 0 <= index.row() < len(self.shown):
            return ", ".join(filter(None, (text, names_of(int(self._marks[self.shown[index.row()], period])))))
        return text

    def write(self, edits: Edits, label: str) -> None:
        self.prepare(edits, label)()

    def prepare(self, edits: Edits, label: str) -> Callable[[], None]:
        """Clearing a lot pins it at 0, and clearing that 0 unpins it."""
        pins: dict[Cell, float | None] = {}
        notes: dict[int, str] = {}
        for row, cells in edits.items():
            for column, value in cells.items():
                if (period := self.period_of(column)) is None:
                    notes[row] = str(value or "")
                elif value is not None:
                    if not 0 <= float(value) <= MAX_NUMBER:
                        reason = tr("A lot is a number from 0 to {most}.").format(most=number(MAX_NUMBER))
                        raise CellError(row, column, reason)
                    pins[row, period] = float(value)
                elif self._lots[row, period]:
                    pins[row, period] = 0.0
                elif self._marks[row, period] & Mark.PINNED:
                    pins[row, period] = None
        plan = _evaluated(set_notes(change_pins(self.plan, pins), notes))
        return partial(self.apply, plan, tr("Pin lots") if pins else tr("Note"))

    def lots_in(self, areas: Sequence[Area]) -> Mask:
        """By item and period. An item's code or name stands for all its periods."""
        chosen = np.zeros((len(self.plan.items), len(self.columns)), bool)
        for area in areas:
            chosen[self.shown[area.top : area.bottom + 1], area.left : area.right + 1] = True
        lots = chosen[:, self.first_period_column :][:, : self.plan.calendar.periods]
        return lots if lots.any() else lots | chosen.any(1, keepdims=True)

    def with_pins(self, lots: Mask, pinned: bool) -> Plan:
        pins: dict[Cell, float | None] = {}
        for row in np.flatnonzero(lots.any(1)).tolist():
            sizes = self._lots[row].tolist()
            pins |= {(row, period): sizes[period] if pinned else None for period in np.flatnonzero(lots[row]).tolist()}
        return _evaluated(change_pins(self.plan, pins))

    def can_drag(self, row: int, column: int) -> bool:
        period = self.period_of(column)
        return period is not None and bool(self._lots[row, period])

    def drag(self, row: int, column: int, to_column: int) -> None:
        source, target = self.period_of(column), self.period_of(to_column)
        if source is None or target is None:
            raise CellError(row, to_column, tr("A lot can only be moved to another period."))
        self.apply(move_lot(self.plan, row, source, target), tr("Move lot"))

    def apply(self, plan: Plan, label: str) -> None:
        before = evaluation_of(self.plan)
        self._document.apply(plan, label)
        after = evaluation_of(plan)
        if before and after and not np.array_equal(before.lots, after.lots):
            self.edited.emit(effect_of(plan, before, after))


def _evaluated(plan: Plan) -> Plan:
    """The evaluation is remembered, so that the GUI thread finds it done."""
    evaluation_of(plan)
    return plan
