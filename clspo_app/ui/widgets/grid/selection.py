"""Excel's selection: an active cell that stays put while a range grows from it. Cells are (position, column)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

Cell = tuple[int, int]


@dataclass(frozen=True)
class Area:
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def between(cls, one: Cell, other: Cell) -> "Area":
        return cls(min(one[0], other[0]), min(one[1], other[1]), max(one[0], other[0]), max(one[1], other[1]))

    @property
    def positions(self) -> range:
        return range(self.top, self.bottom + 1)

    @property
    def columns(self) -> range:
        return range(self.left, self.right + 1)

    @property
    def size(self) -> int:
        return len(self.positions) * len(self.columns)

    def __contains__(self, cell: Cell) -> bool:
        return self.top <= cell[0] <= self.bottom and self.left <= cell[1] <= self.right


@dataclass(frozen=True)
class Selection:
    active: Cell = (0, 0)
    areas: tuple[Area, ...] = (Area(0, 0, 0, 0),)
    """Ctrl+click adds further ones. The active cell is in the last."""

    @classmethod
    def of(cls, cell: Cell) -> "Selection":
        return cls(cell, (Area.between(cell, cell),))

    @property
    def area(self) -> Area:
        return self.areas[-1]

    @property
    def is_one_cell(self) -> bool:
        return len(self.areas) == 1 and self.area.size == 1

    @property
    def far_corner(self) -> Cell:
        """The corner that Shift moves."""
        area, (position, column) = self.area, self.active
        return area.top if position == area.bottom else area.bottom, area.left if column == area.right else area.right

    def with_area(self, area: Area) -> "Selection":
        return Selection(self.active if self.active in area else (area.top, area.left), (*self.areas[:-1], area))

    def extended_to(self, cell: Cell) -> "Selection":
        return self.with_area(Area.between(self.active, cell))

    def extended_along(self, cell: Cell, vertical: bool) -> "Selection":
        """The other direction keeps its extent, so that whole rows stay whole."""
        area, reach = self.area, Area.between(self.active, cell)
        rows, columns = (reach, area) if vertical else (area, reach)
        return self.with_area(Area(rows.top, columns.left, rows.bottom, columns.right))

    def adding(self, cell: Cell) -> "Selection":
        return Selection(cell, (*self.areas, Area.between(cell, cell)))

    def cycled(self, step: int, down_first: bool) -> "Selection":
        """Enter and Tab walk the active cell round a selected range."""
        area = self.area
        height, width = len(area.positions), len(area.columns)
        down, across = self.active[0] - area.top, self.active[1] - area.left
        if down_first:
            across, down = divmod((across * height + down + step) % area.size, height)
        else:
            down, across = divmod((down * width + across + step) % area.size, width)
        return Selection((area.top + down, area.left + across), self.areas)

    def within(self, positions: int, columns: int) -> "Selection":
        def clamp(position: int, column: int) -> Cell:
            return max(0, min(position, positions - 1)), max(0, min(column, columns - 1))

        areas = (Area(*clamp(area.top, area.left), *clamp(area.bottom, area.right)) for area in self.areas)
        return Selection(clamp(*self.active), tuple(areas))

    def by_position(self) -> Iterator[tuple[int, range | list[int]]]:
        """The selected columns of each position, each once."""
        for position in sorted({position for area in self.areas for position in area.positions}):
            spans = [area.columns for area in self.areas if area.top <= position <= area.bottom]
            yield position, spans[0] if len(spans) == 1 else sorted(set().union(*spans))


def edge_of_data(start: int, step: int, count: int, is_filled: Callable[[int], bool]) -> int:
    """Where Ctrl+arrow goes: to the end of a run of filled cells, or else to the next filled one."""
    last = count - 1 if step > 0 else 0
    if start == last:
        return start
    place = start + step
    if is_filled(start) and is_filled(place):
        while place != last and is_filled(place + step):
            place += step
    else:
        while place != last and not is_filled(place):
            place += step
    return place
