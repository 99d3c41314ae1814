"""Which rows of the schedule's outline are shown: filtering, opening and closing, and sorting within groups."""

from collections.abc import Hashable, Iterator, Sequence

from PySide6.QtCore import QObject, Qt

from clspo_app.ui.features.schedule.outline import Row
from clspo_app.ui.widgets.grid import Column, GridModel


class TreeModel(GridModel):
    """Groups start open, and items closed."""

    def __init__(self, parent: QObject | None) -> None:
        super().__init__(parent)
        self.outline: Sequence[Row] = ()
        self._toggled: set[Hashable] = set()
        self._left_out: set[Hashable] = set()
        """By the filter. A way follows its item, and a group is shown for as long as any of its rows passes."""

    def show_outline(self, columns: Sequence[Column], outline: Sequence[Row], frozen: int) -> None:
        keys = [row.key for row in outline]
        is_same = keys == self.keys
        self.outline = outline
        self.refresh(columns, keys, frozen)
        if not is_same:
            self._nest()
            self._show()

    def let_pass(self, rows: set[int]) -> None:
        self._left_out = {row.key for at, row in enumerate(self.outline) if at not in rows and not row.is_group}
        self.refresh(self.columns, self.keys, self.frozen)  # a group adds up only what passes
        self._show()

    def passing(self) -> set[int]:
        return {at for at, row in enumerate(self.outline) if row.key not in self._left_out}

    def members(self, group: int) -> Iterator[Row]:
        """Those that pass the filter."""
        for at in range(group + 1, len(self.outline)):
            row = self.outline[at]
            if row.is_group:
                return
            if row.parent == group and row.key not in self._left_out:
                yield row

    def is_open(self, row: int) -> bool | None:
        entry = self.outline[row]
        return entry.is_group != (entry.key in self._toggled) if entry.opens else None

    def set_open(self, row: int, is_open: bool) -> None:
        self.open_rows([row], is_open)

    def open_rows(self, rows: Sequence[int], is_open: bool) -> None:
        self._toggled ^= {self.outline[row].key for row in rows if self.is_open(row) == (not is_open)}
        self._show()

    def uncover(self, text: str) -> bool:
        shown = set(self.shown)
        found = (at for at, row in enumerate(self.outline) if text in f"{row.title}\n{row.name}".casefold())
        hidden = (at for at in found if at not in shown and self.outline[at].key not in self._left_out)
        closed = [parent for at in hidden for parent in self._ancestors(at) if not self.is_open(parent)]
        self.open_rows(closed, True)
        return bool(closed)

    def reveal(self, row: int) -> None:
        if row not in self.shown:
            ancestors = list(self._ancestors(row))
            self.let_pass({*self.passing(), row, *ancestors})
            self.open_rows(ancestors, True)

    def reset_view(self) -> None:
        self._toggled.clear()
        self.let_pass(set(range(len(self.outline))))
        self.sort(-1)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        super().sort(column, order)
        self._nest()
        self._show()

    def _ancestors(self, row: int) -> Iterator[int]:
        while (parent := self.outline[row].parent) is not None:
            yield (row := parent)

    def _nest(self) -> None:
        """After a sort, each row goes back under its parent."""
        if self.sorted_by:
            places = {row: place for place, row in enumerate(self._order)}
            self._order.sort(key=lambda row: [places[each] for each in reversed([row, *self._ancestors(row)])])

    def _show(self) -> None:
        shown: set[int] = set()
        for at, row in enumerate(self.outline):
            if row.is_group:
                passes = next(self.members(at), None) is not None
            elif row.parent is None:
                passes = row.key not in self._left_out
            else:
                is_way = not self.outline[row.parent].is_group
                is_uncovered = row.parent in shown and bool(self.is_open(row.parent))
                passes = is_uncovered and (is_way or row.key not in self._left_out)
            if passes:
                shown.add(at)
        self.set_filter(shown.__contains__)
