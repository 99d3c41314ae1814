"""A read-only table whose rows are all at hand."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QObject

from clspo_app.ui.widgets.grid.columns import Column, Look, Value
from clspo_app.ui.widgets.grid.model import GridModel


class TableModel(GridModel):
    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._table: Sequence[Sequence[Value]] = ()
        self._looks: Mapping[tuple[int, int], Look] = {}
        self._tips: Mapping[tuple[int, int], str] = {}

    def show(
        self,
        columns: Sequence[Column],
        rows: Sequence[Sequence[Value]],
        frozen: int = 0,
        looks: Mapping[tuple[int, int], Look] | None = None,
        tips: Mapping[tuple[int, int], str] | None = None,
    ) -> None:
        self._table, self._looks, self._tips = rows, looks or {}, tips or {}
        self.refresh(columns, range(len(rows)), frozen)
        if self.sorted_by:  # these may be other rows altogether
            self.sort(*self.sorted_by)

    def values(self, row: int) -> Sequence[Value]:
        return self._table[row]

    def look(self, row: int, column: int) -> Look | None:
        return self._looks.get((row, column))

    def tip(self, row: int, column: int) -> str:
        return self._tips.get((row, column), "")
