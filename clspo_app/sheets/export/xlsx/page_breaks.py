"""Where a sheet's pages begin. Left to itself, Excel would part a period's lots from their heading."""

from clspo_app.sheets.export.tables import Row, Table, page_columns

MOST_BREAKS = 1_023
"""Excel's limit."""
PAGE_POINTS = {True: 460, False: 645}
"""Down a landscape and a portrait page, on the shorter of A4 and Letter, with a margin for error."""


class PageBreaks:
    """Rows are counted from 0."""

    def __init__(self, table: Table, header_points: float) -> None:
        self._room = PAGE_POINTS[table.landscape] / page_columns(table)[1] - header_points
        self._asked_for: list[int] = []
        self._all: list[int] = []
        self._page_start = self._group_start = table.header_rows
        self._page_points = self._group_points = 0.0

    @property
    def rows(self) -> list[int]:
        """Those that start a page."""
        return self._all if len(self._all) <= MOST_BREAKS else self._asked_for[:MOST_BREAKS]

    def add(self, row: Row, index: int, points: float) -> None:
        if row.style == "group":
            self._group_start = index
            self._group_points = 0.0
        if row.starts_page and index > self._page_start:
            self._asked_for.append(index)
            self._break_at(index, 0.0)
        elif self._page_points + points > self._room and self._group_start > self._page_start:
            self._break_at(self._group_start, self._group_points)
        self._page_points += points
        self._group_points += points

    def _break_at(self, index: int, points_carried: float) -> None:
        self._all.append(index)
        self._page_start = index
        self._page_points = points_carried
