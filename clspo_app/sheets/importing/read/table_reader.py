"""From a table's rows to inputs, with what ERP lists mean by them."""

from collections import Counter

from clspo_app.plan.model.errors import quoted
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.records import AMOUNTS, PINS
from clspo_app.sheets.importing.cells.numbers import denoised
from clspo_app.sheets.importing.cells.periods import Span
from clspo_app.sheets.importing.cells.units import UNITS, stated_unit
from clspo_app.sheets.importing.cells.words import cleaned, is_known_as_open, is_set
from clspo_app.sheets.importing.files.sheet import Cell, Row, text_of
from clspo_app.sheets.importing.limits import check_size
from clspo_app.sheets.importing.options import Options
from clspo_app.sheets.importing.progress import Progress, part_of
from clspo_app.sheets.importing.read.accumulator import Accumulator, Place
from clspo_app.sheets.importing.read.data_rows import ROWS_PER_REPORT, DataRows, data_rows
from clspo_app.sheets.importing.read.date_reader import DateReader
from clspo_app.sheets.importing.read.dated_inputs import ONLY_LINE
from clspo_app.sheets.importing.read.number_reader import NumberReader
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.sheets.importing.read.row_values import RowValues
from clspo_app.sheets.importing.read.spreading import share_of
from clspo_app.sheets.importing.recognise.column_roles import field_of_label, share
from clspo_app.sheets.importing.recognise.header_periods import is_number
from clspo_app.sheets.importing.recognise.roles import FLOWS, ROLES, SNAPSHOTS
from clspo_app.sheets.importing.recognise.unused_columns import has_weak_date, is_stock_list
from clspo_app.text import tr


def read_table(reading: Reading, plan: Plan | None, options: Options, progress: Progress) -> None:
    codes = {item.code for item in plan.items} | {line.code for line in plan.resources} if plan else set()
    data = data_rows(reading, codes, reading.is_exact, part_of(progress, 0, 0.3))
    _Reader(reading, plan, options, data).read(part_of(progress, 0.3, 1))


class _Reader:
    def __init__(self, reading: Reading, plan: Plan | None, options: Options, data: DataRows) -> None:
        self._reading, self._table, self._data = reading, reading.table, data
        self._plan = plan
        self._options = options
        self._numbers = NumberReader(reading, data.rows, reading.remembered.decimal, reading.is_exact)
        self._accumulator = Accumulator(reading, plan, reading.is_exact)
        self._by_role = {column.role: column for column in reversed(self._table.columns) if not column.period}
        self._values = [
            column
            for column in self._table.columns
            if column.is_number and (ROLES[column.role].owner or column.role in ("quantity", "open", "overdue"))
        ]
        self._texts = [column for column in self._table.columns if ROLES[column.role].owner and not column.is_number]
        self._row_values = RowValues(reading, self._numbers, reading.is_exact)
        self._is_list = self._table.shape == "list"
        self._needs_quantity = self._is_list and bool(
            self._table.having("quantity", "open") or is_stock_list(self._table)
        )
        self._clean: dict[Cell, str] = {}
        self._inner: set[int] = set()
        """The columns between the first and the last period. Their empty cells need no reading."""

    def read(self, progress: Progress) -> None:
        reading, table, data = self._reading, self._table, self._data
        dropped = self._drop_closed()
        plan = self._plan
        dates = DateReader(reading, plan.calendar if plan else None, self._reading.remembered, self._options)
        by_year = dates.of_columns(data) if table.shape == "wide" else {}
        for periods in by_year.values():
            for role in {column.role for column in self._values}:
                self._inner.update(
                    sorted((at for at in periods if table.columns[at].role == role), key=periods.__getitem__)[1:-1]
                )
        self._check_size(dropped, by_year.get("", {}))
        spans: list[Span | None] = [None] * len(data.rows)
        if table.having("date") and not is_stock_list(table):
            is_item_list = self._is_list and table.having("item") and table.having("quantity", "open", *FLOWS)
            spans = dates.of_rows(data, dropped | self._without_numbers(), is_regular=not is_item_list)
        for column in table.having("ignore") if table.shape == "transposed" else ():
            if (
                not column.header
                and column.key not in reading.mapping.columns
                and share(table, column, is_number) > 0.5
            ):
                reading.complain(table.header_row, column.index, tr("this column has numbers but no code"))
        self._numbers.settle_marks(data.indexes, part_of(progress, 0, 0.1))
        if reading.questions:
            return
        if is_stock_list(table):
            self._keep_latest_count(dates, dropped)
        year, needs_date = self._by_role.get("year"), table.having("date") and not is_stock_list(table)
        step = max(ROWS_PER_REPORT // max(len(self._values), 1), 1)
        for count, (index, row, code, span) in enumerate(zip(data.indexes, data.rows, data.codes, spans, strict=True)):
            if not count % step:
                progress(0.1 + 0.9 * count / len(spans))
            if index in dropped:
                self._accumulator.mention(table.quantities, code, span)
            elif needs_date and span is None:
                is_bad = any(row[column.index] != "" for column in self._values)
                reading.skipped[index] = tr("a bad cell") if is_bad else tr("no quantity")
            elif index not in reading.skipped:
                self._read_row(index, row, code, span, by_year.get(row[year.index] if year else "", {}))
        self._finish()

    def _check_size(self, dropped: set[int], periods: dict[int, Span]) -> None:
        """Before the numbers are read, which would take long."""
        if self._table.having("item"):
            codes = {code for at, code in zip(self._data.indexes, self._data.codes, strict=True) if at not in dropped}
            sets_periods = self._plan is None and self._options.bucket is None
            check_size(len(codes), 0, len({span for span in periods.values() if span.days > 1}) * sets_periods)

    def _without_numbers(self) -> set[int]:
        columns = [column.index for column in self._table.columns if column.is_number]
        rows = zip(self._data.indexes, self._data.rows, strict=True)
        first = columns[0] if columns else 0
        return {at for at, row in rows if row[first] in ("", "0", 0) and all(row[c] in ("", "0", 0) for c in columns)}

    def _drop_closed(self) -> set[int]:
        dropped, data = set(), self._data
        for column in self._table.having("status", "closed"):
            reasons = {}
            for cell in {row[column.index] for row in data.rows}:
                text = cleaned(cell)
                if self._table.labels.get(text) == "closed" if column.role == "status" else is_set(text):
                    reasons[cell] = tr("{column} is {text}").format(column=column.title, text=quoted(text))
            for index, row in zip(data.indexes, data.rows, strict=True) if reasons else ():
                if reason := reasons.get(row[column.index]):
                    self._reading.skipped.setdefault(index, reason)
                    dropped.add(index)
        return dropped

    def _keep_latest_count(self, dates: DateReader, dropped: set[int]) -> None:
        """Stock is summed over locations, but not over the days on which the same location was counted."""
        table, data = self._table, self._data
        places = [c.index for c in table.having("ignore") if c.match and c.match.role == "location"]
        keys = [(code, *(row[at] for at in places)) for code, row in zip(data.codes, data.rows, strict=True)]
        if not table.having("date") or len(set(keys)) == len(keys):
            return
        spans = dates.of_rows(data, dropped, is_regular=False)
        latest = {
            key: span
            for span, key in sorted(
                (pair for pair in zip(spans, keys, strict=True) if pair[0]), key=lambda pair: pair[0] or ()
            )
        }
        for index, key, span in zip(data.indexes, keys, spans, strict=True):
            if span and span != latest[key]:
                self._reading.skipped[index] = tr("there is a later count")

    def _text(self, row: Row, role: str) -> str:
        if (column := self._by_role.get(role)) is None:
            return ""
        cell = row[column.index]
        if (text := self._clean.get(cell)) is None:
            is_verbatim = self._reading.is_exact and isinstance(cell, str)
            text = self._clean[cell] = text_of(cell) if is_verbatim else cleaned(cell)
        return text

    def _read_row(self, index: int, row: Row, code: str, span: Span | None, periods: dict[int, Span]) -> None:
        table, accumulator = self._table, self._accumulator
        figure, figure_unit = "quantity", ""
        if "figure" in self._by_role:
            label = cleaned(row[self._by_role["figure"].index])
            figure = table.labels.get(label, "ignore")
            figure_unit = self._unit_of_figure(label, figure)
        line = self._text(row, "resource") if "item" in self._by_role or table.shape == "matrix" else code
        is_read, numbers = False, self._values
        if figure == "opening_stock" and table.shape == "wide":  # what follows its first value is a projection
            numbers = [c for c in numbers if not c.period] + [c for c in numbers if c.period and row[c.index] != ""][:1]
        for column in numbers:
            field = figure if column.role in ("quantity", "open") else column.role
            field = table.quantities if field == "quantity" else field
            when = periods.get(column.index) if column.period else span
            if field == "ignore" or (column.period and when is None):
                continue
            if column.index in self._inner and row[column.index] == "" and field in (*AMOUNTS, *PINS):
                continue
            value, unit = self._row_values.value(index, row, column, field, figure_unit)
            owner = ROLES[field].owner
            subject = column.code or (line if owner == "resource" else code)
            is_read = is_read or value is not None
            if table.shape == "matrix":
                accumulator.changeover(self._text(row, "from_item"), subject, line, field, value)
            elif owner == "step":
                # Without dates or numbers for its operations, only other times show that a row is another one.
                times = () if when else tuple(row[step.index] for step in table.having("unit_time", "setup_time"))
                accumulator.step(code, line, self._text(row, "operation") or times, field, value)
            elif field in FLOWS and when:
                if value and UNITS.get(unit, UNITS["h"]).per:
                    value *= share_of(UNITS[unit].per, when) if when.days > 1 else 1
                if value is not None and owner == "item":
                    unit = self._text(row, "unit") or ("" if unit in UNITS else unit)
                    if unit and value:
                        accumulator.check_unit(subject, unit, (index, self._by_role.get("unit", column).index))
                accumulator.flow(field, subject, when, value)
            else:
                if value and field == "opening_stock" and (measured_in := self._text(row, "unit") or unit) not in UNITS:
                    accumulator.check_unit(subject, measured_in, (index, self._by_role.get("unit", column).index))
                accumulator.level(field, subject, when, value, unit, (index, column.index))
        if "shift_hours" in self._by_role:
            is_read = self._read_shifts(index, row, line, span) or is_read
        if figure == "ignore":
            self._reading.skipped[index] = tr("the key figure {text} is not used").format(text=quoted(label))
        elif not is_read and self._needs_quantity:
            self._reading.skipped.setdefault(index, tr("no quantity"))
            return
        else:
            self._reading.rows_read += 1
        self._read_names(row, code, line)

    def _unit_of_figure(self, label: str, field: str) -> str:
        match = field_of_label(label)
        return (stated_unit(ROLES[field].measure, match.unit) or "") if match and field != "ignore" else ""

    def _read_names(self, row: Row, code: str, line: str) -> None:
        has_item = "item" in self._by_role or self._table.shape == "matrix"
        if code:
            (self._accumulator.inputs.items if has_item else self._accumulator.inputs.resources)[code] = None
        if line and "item" in self._by_role and self._table.shape != "matrix":
            self._accumulator.route(code, line)
        for column in self._texts:
            subject = line if column.role == "resource_name" else code
            self._accumulator.text(column.role, subject, self._text(row, column.role))

    def _read_shifts(self, index: int, row: Row, line: str, span: Span | None) -> bool:
        hours, unit = self._row_values.shift_hours(index, row)
        if hours is None:
            return False
        if span:
            self._accumulator.flow(
                "regular_hours", line, span, hours * (share_of("day", span) if unit and span.days > 1 else 1)
            )
        else:
            place: Place = index, self._by_role["shift_hours"].index
            self._accumulator.level("regular_hours", line, None, denoised(hours), unit, place)
        return True

    def _finish(self) -> None:
        reading, table, inputs = self._reading, self._table, self._reading.inputs
        for code, name in self._data.names.items():
            if code in inputs.items and "name" not in self._by_role:
                self._accumulator.text("name", code, name)
        inputs.names_are_incidental = bool(table.having("quantity", "open", *FLOWS)) or is_stock_list(table)
        fields = {*table.labels.values(), *(column.role for column in self._values)}
        if table.having("quantity", "open") and (not table.having("figure") or "quantity" in table.labels.values()):
            fields.add(table.quantities)
        if self._is_list and table.is_dated:
            inputs.snapshots = inputs.open_ended = fields & set(SNAPSHOTS)
        elif table.quantities in SNAPSHOTS and not table.having("figure") and not self._reading.is_exact:
            inputs.snapshots = {table.quantities}
        if is_stock_list(table):
            inputs.snapshots = {"opening_stock"}
        self._accumulator.close()
        amounts = (
            amount for by_span in inputs.series.get(table.quantities, {}).values() for amount in by_span.values()
        )
        signs = {amount > 0 for amount in amounts if amount}
        if signs == {False} and (column := table.first("quantity", "open")):
            reading.complain(table.header_row, column.index, tr("all the quantities in this column are below zero"))
        if "priority" in self._by_role and not self._reading.is_exact:
            reading.notes.append(tr("A higher priority is served first. Many ERP systems count the other way."))
        if "unit_time" in self._by_role and not self._reading.is_exact:
            untimed = [code for code in inputs.routed if not any("unit_time" in t for t in inputs.steps[code].values())]
            self._accumulator.remark(tr("The file has no time per unit for {codes}."), sorted(untimed))
        if has_weak_date(table) and table.having("quantity", "open"):
            note = tr("There is no due date, so the quantities fall due on {column}.")
            reading.notes.append(note.format(column=quoted(self._by_role["date"].header)))
        unknown = [text for text, meaning in table.labels.items() if meaning == "open" and not is_known_as_open(text)]
        self._accumulator.remark(tr("Rows with these statuses count: {codes}."), unknown)
        if any(column.unit == "thousands" for column in self._values):
            reading.notes.append(tr("The quantities are in thousands."))
        if self._row_values.guessed_units:
            note = tr("No unit is given for {columns}, so the numbers are read as hours.")
            reading.notes.append(note.format(columns=", ".join(self._row_values.guessed_units)))
        repeats = Counter(self._data.codes) if table.shape == "wide" and not table.having("figure", "year") else {}
        if repeated := [code for code, count in repeats.items() if count > 1 and code != ONLY_LINE]:
            self._accumulator.remark(tr("Rows with the same code are added up: {codes}."), repeated)
