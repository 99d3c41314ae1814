"""The numbers in a table's cells. The decimal mark is told from all of them together."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from clspo_app.plan.model.errors import quoted
from clspo_app.plan.model.fields import MAX_NUMBER
from clspo_app.plan.model.import_mapping import DecimalMark, ImportMapping
from clspo_app.sheets.importing.cells.measures import is_unit_of_measure
from clspo_app.sheets.importing.cells.numbers import Written, clock_hours, denoised, is_nothing, written_number
from clspo_app.sheets.importing.cells.units import CHOICES, CURRENCY, UNITS, Measure, delay_unit, stated_unit, time_unit
from clspo_app.sheets.importing.files.sheet import Broken, Cell, Row, Shown, text_of
from clspo_app.sheets.importing.options import Question, correcting
from clspo_app.sheets.importing.progress import Progress
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.sheets.importing.recognise.table import Column
from clspo_app.text import number, tr

TIMES = ("duration", "pace", "capacity")
MOST_REMEMBERED = 200_000


class Amount(NamedTuple):
    value: float
    unit: str = ""
    """What the cell itself says: one of UNITS, or a unit of measure."""


class BadCellError(Exception):
    """Its text is the cause."""


class NumberReader:
    def __init__(self, reading: Reading, rows: Sequence[Row]) -> None:
        self._reading = reading
        self._rows = rows
        self._is_exact = reading.is_exact
        self._chosen = reading.mapping.decimal
        self._usual = reading.remembered.decimal
        self._marks: dict[int, DecimalMark] = {}
        self._known: dict[tuple[Cell, DecimalMark, Measure, str], Amount | None] = {}

    def settle_marks(self, indexes: Sequence[int], progress: Progress) -> None:
        """Each column's own numbers decide; then the table's; then what is usual in such a file."""
        columns = [column for column in self._reading.table.columns if column.is_number]
        proofs: dict[int, set[DecimalMark]] = {}
        unsure: dict[int, str] = {}
        for position, column in enumerate(columns):
            proofs[column.index] = set()
            for count, cell in enumerate(dict.fromkeys(row[column.index] for row in self._rows)):
                if not count % 20_000:
                    progress(position / len(columns))
                if isinstance(cell, str) and not cell.isdigit() and (written := written_number(cell)):
                    proofs[column.index] |= {written.mark} - {""}
                    if written.is_ambiguous:
                        unsure.setdefault(column.index, cell)
        proved = set().union(*proofs.values())
        shared = self._chosen or (_single(proved) if proved else self._likely_mark())
        for column in columns:
            is_own = not self._chosen and not column.is_in_a_series
            self._marks[column.index] = (_single(proofs[column.index]) if is_own else "") or shared
        for index, text in unsure.items():
            row = next(at for at, cells in zip(indexes, self._rows, strict=True) if cells[index] == text)
            if not self._marks[index]:
                return self._ask(self._reading.table.sheet.place(row, index), text)
            if not self._chosen and not proved:
                self._tell_guess(text, self._marks[index])
                break
        self._reading.mapping = self._reading.mapping.replace(decimal=self._chosen or _single(proved) or self._usual)

    def _tell_guess(self, text: str, mark: DecimalMark) -> None:
        if mark in text:
            note = tr("The mark in {text} is read as a decimal mark.").format(text=quoted(text.strip()))
        else:
            note = tr("The mark in {text} is read as separating thousands.").format(text=quoted(text.strip()))
        if mark == self._usual or (mark == "." and self._reading.table.sheet.separator == ","):
            self._reading.notes.add_text(note)
        else:
            self._reading.doubt(note, ImportMapping(decimal=mark))

    def _likely_mark(self) -> DecimalMark:
        table = self._reading.table
        marks: set[DecimalMark] = set()
        for column in table.having("ignore")[:50]:  # such as prices
            cells = [cell for cell in table.sample(column) if isinstance(cell, str)]
            if all(re.fullmatch(r"\s*[€$£]? ?-?[\d., ]*\d[.,]\d\d-? ?[€$£]?\s*", cell) for cell in cells):
                marks |= {written.mark for cell in cells if (written := written_number(cell))}
        if mark := _single(marks) or self._usual:
            return mark
        dates = [column.header for column in table.columns if column.period][:3]
        dates += [text_of(cell) for column in table.having("date") for cell in table.sample(column)[:3]]
        if table.sheet.separator == "," or self._reading.mapping.dates == "mdy":
            return "."
        is_dotted = any(re.search(r"\d\d\.\d\d\.\d\d", text) for text in dates)
        return "," if is_dotted and table.sheet.separator else ""

    def _ask(self, place: str, text: str) -> None:
        marks: tuple[DecimalMark, DecimalMark] = (",", ".") if "," in text else (".", ",")
        key = self._reading.table.key
        answers = (
            correcting(tr("Thousands"), key, ImportMapping(decimal=marks[1])),
            correcting(tr("Decimals"), key, ImportMapping(decimal=marks[0])),
        )
        question = tr("{place}: does the mark in {text} separate thousands or decimals?")
        question = question.format(place=place, text=quoted(text.strip()))
        self._reading.questions.append(Question(question, "--decimal . | --decimal ,", answers))

    def amount(self, cell: Cell, column: Column, measure: Measure) -> Amount | None:
        """None for an empty cell. Raises BadCellError."""
        key = cell, self._marks.get(column.index, ""), measure, column.unit
        try:
            return self._known[key]
        except KeyError:
            amount = self._read(*key)
            if len(self._known) < MOST_REMEMBERED:
                self._known[key] = amount
            return amount

    def _read(self, cell: Cell, mark: DecimalMark, measure: Measure, unit: str) -> Amount | None:
        text = text_of(cell).strip()
        if isinstance(cell, Broken):
            never = tr("the formula {text} was never calculated. Open the file in Excel and save it")
            raise BadCellError(
                (never if cell.is_formula else tr("the error {text} is not a number")).format(text=quoted(text))
            )
        if isinstance(cell, Shown) and text.endswith("%"):
            amount = Amount(100 * cell, _unit_of("%", measure, text))
        elif isinstance(cell, float):
            amount = Amount(
                float(cell), time_unit(text.split()[-1]) if isinstance(cell, Shown) and measure in TIMES else ""
            )
        elif is_nothing(text):
            return None
        elif measure in TIMES and (hours := clock_hours(text, unit.startswith(("min", "s")))) is not None:
            return Amount(hours, "h")
        elif not isinstance(cell, str | float) or (written := written_number(text)) is None:
            raise BadCellError(tr("{text} is not a number").format(text=quoted(text)))
        else:
            amount = Amount(self._value(written, mark, text), _unit_of(written.suffix, measure, text))
        if not math.isfinite(amount.value) or abs(amount.value) > MAX_NUMBER:
            raise BadCellError(
                tr("{text} is beyond the limit of {limit}").format(text=quoted(text), limit=number(MAX_NUMBER))
            )
        return amount if self._is_exact else Amount(denoised(amount.value), amount.unit)

    def _value(self, written: Written, mark: DecimalMark, text: str) -> float:
        value = written.under(self._chosen or written.mark or mark)
        if value is None:
            raise BadCellError(
                tr("{text} does not have the decimal mark {mark}").format(text=quoted(text), mark=quoted(mark))
            )
        return value


def _single(marks: set[DecimalMark]) -> DecimalMark:
    return next(iter(marks)) if len(marks) == 1 else ""


def _unit_of(suffix: str, measure: Measure, text: str) -> str:
    if not suffix or (measure in ("money", "holding") and re.fullmatch(CURRENCY, suffix)):
        return ""
    if suffix == "%" and measure in ("share", "holding"):
        return "%" if measure == "holding" else "percent"
    if measure == "delay" and (delay := delay_unit(suffix)):
        return delay
    if measure == "count" and is_unit_of_measure(suffix) and suffix not in UNITS and not text.endswith("M"):
        return suffix
    if measure in (*TIMES, "holding") and (unit := stated_unit(measure, suffix)) in CHOICES[measure] and unit:
        return unit
    raise BadCellError(tr("{text} is not a number").format(text=quoted(text)))
