"""The days that a table's rows and columns stand for."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import pairwise

from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.errors import quoted
from clspo_app.plan.model.import_mapping import ImportMapping
from clspo_app.sheets.importing.cells.period_labels import WEEK_ENDING, Label, label_of
from clspo_app.sheets.importing.cells.periods import (
    EARLIEST_YEAR,
    AmbiguousError,
    PeriodReader,
    Span,
    month_of,
    widened,
)
from clspo_app.sheets.importing.cells.words import TOTALS, cleaned, plain, squeezed, words
from clspo_app.sheets.importing.files.sheet import Broken, Cell, text_of
from clspo_app.sheets.importing.options import Options, Question
from clspo_app.sheets.importing.read.data_rows import DataRows
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.sheets.importing.recognise.column_roles import counted_in, share
from clspo_app.sheets.importing.recognise.header_periods import is_number
from clspo_app.sheets.importing.recognise.table import Column
from clspo_app.text import tr


class DateReader:
    def __init__(self, reading: Reading, calendar: Calendar | None, usual: ImportMapping, options: Options) -> None:
        self._reading, self._table = reading, reading.table
        table, mapping = reading.table, reading.mapping
        self._year = table.first("year")
        named = [column.header for column in table.having("date")] or [table.title[-40:], *table.signature[-1:]]
        hint = counted_in(" ".join(named))
        years = set(re.findall(r"(?<![\d./-])20\d\d(?![\d./-])", f"{table.title} {table.sheet.name}"))
        self._periods = PeriodReader(
            calendar,
            year=options.year,
            title_year=int(years.pop()) if len(years) == 1 else 0,
            dates=mapping.dates,
            numbered=mapping.numbered,
            usual_dates=usual.dates,
            usual_numbered=hint or usual.numbered or ("" if options.bucket == "day" else options.bucket) or "",  # type: ignore[arg-type]
            in_order=table.shape in ("wide", "transposed"),
        )
        self._is_in_months = hint == "month" and table.shape == "list"

    def of_columns(self, data: DataRows) -> dict[Cell, dict[int, Span]]:
        """By what a row has in the column of years, and by column."""
        columns = [column for column in self._table.columns if column.period and column.role != "ignore"]
        self._find_misspelled(columns)
        found: dict[Cell, dict[int, Span]] = {}
        for year in dict.fromkeys(row[self._year.index] for row in data.rows) if self._year else [""]:
            labels = [_in_year(column.period, year) for column in columns if column.period]
            places = [(self._table.header_row, column.index, column.header) for column in columns]
            spans = self._widen(self._spans(labels, places), is_regular=True)
            found[year] = self._without_sums({c.index: span for c, span in zip(columns, spans, strict=True) if span})
        return found

    def of_rows(self, data: DataRows, dropped: set[int], is_regular: bool) -> list[Span | None]:
        """`dropped` rows may have any date or none. `is_regular` lets evenly spaced dates stand for their periods."""
        column, other = self._table.first("date"), self._table.first("other_date")
        assert column
        cells: list[Cell] = [row[column.index] for row in data.rows]
        if other:
            missing = {cell for cell in set(cells) if _is_missing(cell)}
            cells = [row[other.index] if cell in missing else cell for cell, row in zip(cells, data.rows, strict=True)]
        keys: Sequence[tuple[Cell, Cell] | Cell] = cells
        if self._year:
            keys = [(cell, row[self._year.index]) for cell, row in zip(cells, data.rows, strict=True)]
        first_rows = dict(zip(reversed(keys), reversed(data.indexes), strict=True))
        labels = {
            key: self._label(column, *(key if isinstance(key, tuple) else (key, ""))) for key in dict.fromkeys(keys)
        }
        known = {key: label for key, label in labels.items() if label}
        places = [(first_rows[key], column.index, text_of(key[0] if isinstance(key, tuple) else key)) for key in known]
        self._find_swapped(list(known), list(known.values()), places)
        spans = self._spans(list(known.values()), places, complains=False)
        by_key = dict(zip(known, self._widen(spans, is_regular), strict=True))
        found = [by_key.get(key) for key in keys]
        if None in found and not self._reading.questions:
            for index, cell, span in zip(data.indexes, cells, found, strict=True):
                if span is None and index not in dropped:
                    self._reading.complain(index, column.index, _not_a_date(cell))
        return found

    def _find_swapped(self, cells: Sequence[object], labels: list[Label], places: list[tuple[int, int, str]]) -> None:
        """Excel, opening a foreign CSV file, turns the dates round that it can, and leaves the others as text."""
        real = [(cell, place) for cell, place in zip(cells, places, strict=True) if isinstance(cell, date)]
        texts = [label for label in labels if label.kind == "digits"]
        turned = [place for day, place in real if day.day != day.month]
        is_split = all(day.day <= 12 for day, _ in real) and all(max(label[2:4]) > 12 for label in texts)
        if texts and len(turned) > 1 and is_split and not self._reading.mapping.dates:
            cause = tr(
                "Excel seems to have swapped day and month in {text}: only the dates after the 12th are text. "
                "Import the original text file, or state the order of the dates (--dates) to take them as they are"
            )
            for row, column, text in turned:
                self._reading.complain(row, column, cause.format(text=quoted(text)))

    def _label(self, column: Column, cell: Cell, year: Cell) -> Label | None:
        label = label_of(cell)
        if label and label.kind == "bare" and not self._periods.usual_numbered:
            is_count = set(words(column.header)) & {"period", "periode", "periodo", "bucket"}
            if not is_count or self._year:
                return Label("numbered", _in_year(label, year).year, label.first) if is_count else None
            return label._replace(kind="index")
        return label and _in_year(label, year)

    def _spans(
        self, labels: list[Label], places: list[tuple[int, int, str]], complains: bool = True
    ) -> list[Span | None]:
        try:
            spans = self._periods.spans(labels)
        except AmbiguousError as error:
            self._reading.questions.append(self._question(error.topic, labels[error.position], *places[error.position]))
            return [None] * len(labels)
        periods, reading = self._periods, self._reading
        reading.mapping = reading.mapping.replace(dates=periods.dates, numbered=periods.numbered)
        if periods.guessed_months:
            reading.notes.append(tr("{text} is read as a month, not as a week.").format(text=quoted(places[0][2])))
        if periods.guessed_year and spans[0]:
            note = tr("The periods have no year: {text} is taken to start on {day}.")
            reading.notes.append(note.format(text=quoted(places[0][2]), day=spans[0].first.isoformat()))
        for (row, column, text), label, span in zip(places, labels, spans, strict=True):
            if span is None and label.kind in ("index", "bare") and periods.calendar is None:
                reading.complain(row, column, tr("periods without dates need a plan to go into (--into)"))
                break
            if span is None and complains:
                reading.complain(row, column, tr("there is no such period as {text}").format(text=quoted(text)))
        return spans

    def _question(self, topic: str, label: Label, row: int, column: int, text: str) -> Question:
        named = {"place": self._table.sheet.place(row, column), "text": quoted(text.strip())}
        if topic == "year":
            years = range(date.today().year - 1, date.today().year + 2)
            wording = tr("{place}: in which year is {text}?").format(**named)
            return Question(wording, "--year YEAR | --into PLAN", "year", tuple((str(year), year) for year in years))
        if topic == "numbered":
            answers = ((tr("Week {n}").format(n=label.first), "week"), (tr("Month {n}").format(n=label.first), "month"))
            wording = tr("{place}: is {text} a week or a month?").format(**named)
            return Question(wording, "--bucket week | --bucket month", topic, answers, self._table.key)
        day_first, month_first = (
            f"{day} {date(2000, month, 1):%B}" if 1 <= month <= 12 else "?"
            for day, month in (label[2:4], label[3:1:-1])
        )
        wording = tr("{place}: is {text} {one} or {other}?").format(one=day_first, other=month_first, **named)
        answers = ((day_first, "dmy"), (month_first, "mdy"))
        return Question(wording, "--dates dmy | --dates mdy", topic, answers, self._table.key)

    def _widen(self, spans: list[Span | None], is_regular: bool) -> list[Span | None]:
        """Let dates stand for their weeks or months, and note what periods the table is made for."""
        inputs, known = self._reading.inputs, [span for span in spans if span]
        wider = widened(known) if is_regular else {}
        if self._is_in_months:
            wider = {span: month_of(span.first) for span in known if span.days == 1}
        spans = [wider.get(span, span) if span else None for span in spans]
        known = sorted(span for span in spans if span)
        gaps = [(other.first - one.first).days for one, other in pairwise(known)]
        if known and all(span.days >= 28 for span in known):
            inputs.grid = "month"
        elif self._periods.in_order and gaps and gaps.count(1) * 2 > len(gaps):
            inputs.grid = "day"
        headers = " ".join([self._table.title, *(column.header for column in self._table.columns[:12])])
        if self._periods.in_order and not WEEK_ENDING.search(plain(headers[-200:])):
            inputs.week_start = next((span.first for span in known if span.is_date), None)
        return spans

    def _without_sums(self, spans: dict[int, Span]) -> dict[int, Span]:
        """A month among its own weeks is their sum. A period that comes twice is a fault."""
        columns, kept = self._table.columns, {}
        seen: set[tuple[str, Span]] = set()
        lengths = {span.days for span in spans.values()}
        for index, span in spans.items():
            parts = (
                [part for part in spans.values() if part.days * 2 < span.days] if span.days > 2 * min(lengths) else []
            )
            inside = [part for part in parts if span.first <= part.first <= span.last]
            if len(inside) > 1 and (inside[-1].last - inside[0].first).days >= 0.55 * span.days:
                columns[index].role, columns[index].why_unused = "ignore", tr("a total")
            elif (columns[index].role, span) in seen:
                cause = tr("the period {text} is there twice").format(text=quoted(columns[index].header))
                self._reading.complain(self._table.header_row, index, cause)
            else:
                seen.add((columns[index].role, span))
                kept[index] = span
        return kept

    def _find_misspelled(self, periods: list[Column]) -> None:
        """A column of numbers among the periods is one of them, and must not be left out unnoticed."""
        if not periods:
            return
        forms = {re.sub(r"\d", "0", column.header) for column in periods}
        is_paired = len({column.period for column in periods}) < len(periods) or any(c.match for c in periods)
        for column in self._table.having("ignore"):
            is_among = periods[0].index < column.index < periods[-1].index and not is_paired
            is_header = column.match or column.period or {squeezed(word) for word in words(column.header)} & TOTALS
            is_alike = re.sub(r"\d", "0", column.header) in forms or column.header.startswith(("#", "="))
            is_alike = is_alike and len(column.header) > 1 and column.index >= periods[0].index - 1
            is_chosen = column.key in self._reading.mapping.columns or re.fullmatch(r"20\d\d", column.header)
            if (
                (is_among or is_alike)
                and not is_header
                and not is_chosen
                and share(self._table, column, is_number) > 0.5
            ):
                cause = tr("{text} is not a period").format(text=quoted(column.header))
                self._reading.complain(self._table.header_row, column.index, cause)


def _in_year(label: Label, year: Cell) -> Label:
    text = cleaned(year)
    return label._replace(year=int(text)) if not label.year and re.fullmatch("[0-9]{4}", text) else label


def _is_missing(cell: Cell) -> bool:
    label = label_of(cell)
    return not cleaned(cell).strip("0./-") or (label is not None and 0 < label.year < EARLIEST_YEAR)


def _not_a_date(cell: Cell) -> str:
    if isinstance(cell, Broken) and cell.is_formula:
        cause = tr("the formula {text} was never calculated. Open the file in Excel and save it")
    else:
        cause = tr("{text} is not a date") if cleaned(cell) else tr("the date is missing")
    return cause.format(text=quoted(cleaned(cell)))
