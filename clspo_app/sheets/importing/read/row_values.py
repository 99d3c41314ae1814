"""A row's numbers in the plan's units: hours, single units and money, less what is delivered."""

from clspo_app.plan.model.errors import quoted
from clspo_app.plan.model.records import AMOUNTS
from clspo_app.sheets.importing.cells.numbers import denoised
from clspo_app.sheets.importing.cells.units import UNITS, time_unit
from clspo_app.sheets.importing.cells.words import cleaned
from clspo_app.sheets.importing.files.sheet import Row, text_of
from clspo_app.sheets.importing.read.number_reader import TIMES, BadCellError, NumberReader
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.sheets.importing.recognise.roles import FLOWS, ROLES
from clspo_app.sheets.importing.recognise.table import Column
from clspo_app.text import tr

_MAY_BE_NEGATIVE = ("opening_stock", "overdue", "delivered")


class RowValues:
    """Bad cells are entered in the reading, and give None."""

    def __init__(self, reading: Reading, numbers: NumberReader, is_exact: bool) -> None:
        self._reading, self._table, self._numbers, self._is_exact = reading, reading.table, numbers, is_exact
        self._by_role = {column.role: column for column in reversed(self._table.columns) if not column.period}
        self._time_units = [column.index for column in self._table.having("time_unit")]
        self._is_list = self._table.shape == "list"
        self.guessed_units: dict[str, None] = {}
        """The columns whose numbers were taken for hours."""

    def _plain(self, index: int, row: Row, role: str) -> float | None:
        """A number that only serves another, such as the quantity delivered."""
        column = self._by_role.get(role)
        return self.value(index, row, column, role)[0] if column else None

    def value(self, index: int, row: Row, column: Column, field: str, unit: str = "") -> tuple[float | None, str]:
        """In hours, single units or money, with the unit that is still to be applied."""
        measure = ROLES[field].measure
        try:
            amount = self._numbers.amount(row[column.index], column, measure)
            if amount is None:
                return None, column.unit
            value = amount.value
            is_return = self._is_list and column.role in ("quantity", "open", *AMOUNTS) and measure == "count"
            if value < 0 and not is_return and field not in _MAY_BE_NEGATIVE:
                raise BadCellError(tr("{text} is below zero").format(text=quoted(cleaned(row[column.index]))))
        except BadCellError as error:
            self._reading.complain(index, column.index, str(error))
            if self._is_list and column.role in ("quantity", "open"):
                self._reading.skipped[index] = tr("a bad cell")
            return None, ""
        unit = amount.unit if measure != "count" and amount.unit else column.unit or unit
        if measure in TIMES:
            return self._hours(index, row, column, field, value, unit or self._unit_beside(row, column))
        if measure == "share":
            return value / 100 if unit == "%" or value > 2 else value, ""
        if column.role == "quantity" and "delivered" in self._by_role:
            delivered = self._plain(index, row, "delivered") or 0.0
            value = max(value - delivered, 0.0) if value >= 0 else min(value + abs(delivered), 0.0)
        if field == "unit_cost":
            value /= self._plain(index, row, "price_unit") or 1
        return (value * 1000, amount.unit) if unit == "thousands" else (value, amount.unit or unit)

    def _unit_beside(self, row: Row, column: Column) -> str:
        """SAP puts each time's unit in the column after it. Others have one column for all."""
        after = [at for at in self._time_units if at > column.index]
        return next((time_unit(text_of(row[at])) for at in (*after, *self._time_units[::-1])), "")

    def _hours(self, index: int, row: Row, column: Column, field: str, value: float, unit: str) -> tuple[float, str]:
        if not unit and value and not column.period and not column.code and field != "shift_hours":
            self.guessed_units[column.title] = None
        elif not unit and value and self._table.shape == "matrix":
            self.guessed_units[tr("the changeovers")] = None
        scale = UNITS[unit or "h"]
        hours = (scale.factor / value if value else 0.0) if scale.is_rate else value * scale.factor
        if field == "unit_time" and not scale.is_rate:
            hours /= self._plain(index, row, "base_quantity") or 1
        if field == "regular_hours" and "efficiency" in self._by_role:
            hours *= 1 if (efficiency := self._plain(index, row, "efficiency")) is None else efficiency
        if field in FLOWS and scale.per == "day":
            return self._over_days(index, row, hours)
        return hours if self._is_exact else denoised(hours), unit if scale.per else ""

    def _over_days(self, index: int, row: Row, hours: float) -> tuple[float, str]:
        """Hours a day, and the working days if the row has them: of its own period, or else of a week."""
        days = self._plain(index, row, "days")
        if days is None:
            return hours, "h/day"
        return hours * days, "" if self._table.is_dated else "h/week" if days <= 7 else "h/month"

    def shift_hours(self, index: int, row: Row) -> tuple[float | None, str]:
        hours = self._plain(index, row, "shift_hours")
        if hours is None:
            return None, ""
        for role in ("shifts", "efficiency"):
            hours *= 1 if (factor := self._plain(index, row, role)) is None else factor
        return self._over_days(index, row, hours)
