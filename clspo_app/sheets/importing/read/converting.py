"""Bringing quantities into their item's own unit."""

from clspo_app.plan.model.errors import quoted
from clspo_app.sheets.importing.cells.measures import PIECES, fixed_ratio, unit_of_measure
from clspo_app.sheets.importing.read.catalogue import Catalogue
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.text import number, tr


class Converter:
    def __init__(self, reading: Reading, catalogue: Catalogue) -> None:
        self._reading = reading
        self._catalogue = catalogue
        self.units: dict[str, str] = {}
        """Of the items that had none before this table."""
        self._factors: dict[tuple[str, str], float] = {}

    def factor(self, code: str, unit: str, place: tuple[int, int], *, is_from_header: bool = False) -> float:
        """What a quantity in this unit is multiplied by. If that is not known, it is 0 and the cell is bad."""
        if (known := self._factors.get((code, unit))) is not None:
            return known
        own = self._catalogue.units.get(code) or self.units.get(code)
        factor = self._ratio(code, unit, own) if own else self._first_ratio(code, unit, is_from_header)
        if factor is None:
            assert own
            self._complain(code, unit, own, place)
            return 0.0
        if factor != 1:
            text = tr("One {unit} is counted as {factor}: {{codes}}.").format(
                unit=quoted(unit), factor=number(factor, 6)
            )
            self._reading.notes.add(text, code)
        self._factors[code, unit] = factor
        return factor

    def _first_ratio(self, code: str, unit: str, is_from_header: bool) -> float:
        """An item without a unit gets this one, unless it is known to hold so many of another."""
        size = None if is_from_header else self._catalogue.size_of(code, unit) or fixed_ratio(unit, PIECES)
        if size in (None, 1):
            self.units[code] = unit
        return size or 1.0

    def _ratio(self, code: str, unit: str, own: str) -> float | None:
        if (fixed := fixed_ratio(unit, own)) is not None:
            return fixed
        size, own_size = self._catalogue.size_of(code, unit), self._catalogue.size_of(code, own)
        if own_size and unit_of_measure(unit) == PIECES:  # it is planned in cases
            size = 1.0
        return size / (own_size or 1) if size else None

    def _complain(self, code: str, unit: str, own: str, place: tuple[int, int]) -> None:
        if code in self._catalogue.units_in_plan:
            cause = tr("{code} is in {unit} here, but in {other} in the plan")
        elif code in self._catalogue.units:
            cause = tr("{code} is in {unit} here, but in {other} in another table")
        else:
            cause = tr("{code} is in {unit} here, but in {other} above. They cannot be added up")
        self._reading.complain(*place, cause.format(code=quoted(code), unit=quoted(unit), other=quoted(own)))
        pack, piece = (own, unit) if unit_of_measure(unit) == PIECES else (unit, own)
        self._reading.missing_conversions[code, pack] = piece
