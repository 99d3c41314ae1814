"""The lines and times of each way to make an item: its production versions, and lines that stand in for each other."""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from clspo_app.plan.model.fields import WayName
from clspo_app.plan.model.import_mapping import ImportMapping
from clspo_app.plan.model.ways import item_code, way_label
from clspo_app.sheets.importing.cells.numbers import denoised, is_number, rough_value
from clspo_app.sheets.importing.cells.statuses import yes_or_no
from clspo_app.sheets.importing.cells.words import cleaned, plain, squeezed
from clspo_app.sheets.importing.files.sheet import Cell, Row
from clspo_app.sheets.importing.read.accumulator import mean_of
from clspo_app.sheets.importing.read.catalogue import Catalogue
from clspo_app.sheets.importing.read.data_rows import DataRows, text_in
from clspo_app.sheets.importing.read.dated_inputs import ONLY_LINE
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.sheets.importing.recognise.roles import LOTS
from clspo_app.sheets.importing.recognise.table import Column, Table
from clspo_app.sheets.importing.wording import some
from clspo_app.text import tr

Operation = str | tuple[Cell, ...]
"""Its number. Without one, only other times show that a row is another operation."""


def ways_of_rows(reading: Reading, data: DataRows, catalogue: Catalogue, skipped: Collection[int]) -> Sequence[WayName]:
    """The way that each row is about: its item's own, unless the table has versions or alternative lines."""
    table = reading.table
    column = table.first("version")
    if column is None and table.lines_are_alternatives and not table.having("operation"):
        column = table.first("resource")
    if column is None or not table.having("item"):
        return data.codes
    versions = [text_in(row[column.index], reading.is_exact) for row in data.rows]
    pairs = list(zip(data.codes, versions, strict=True))
    if reading.is_exact:
        return [(code, version) if version else code for code, version in pairs]
    if table.quantities in LOTS:
        return [catalogue.way_making(code, version) for code, version in pairs]
    ranks: dict[str, dict[str, tuple[float, float]]] = defaultdict(dict)
    for at, (code, version) in enumerate(pairs):
        if not version and at and pairs[at - 1][0] == code and data.rows[at][table.having("item")[0].index] == "":
            version = pairs[at - 1][1]  # like the code, it is written once above its operations
            pairs[at] = code, version
        if data.indexes[at] not in skipped:
            ranks[code].setdefault(version, rank_of_version(table, data.rows[at], version, column))
    ways = {
        code: catalogue.ways_for(code, sorted(own, key=own.__getitem__), are_all=True) for code, own in ranks.items()
    }
    reading.inputs.versioned.update(ways)
    return [ways.get(code, {}).get(version, code) for code, version in pairs]


def rank_of_version(table: Table, row: Row, version: str, column: Column | None) -> tuple[float, float]:
    """The ticked one or the lowest preference comes first, and then the lowest number. Others keep their order."""
    preference = table.first("preference")
    text = cleaned(row[preference.index]) if preference else ""
    if not text:
        wish = math.inf
    elif preference and is_number(text) and not re.search("default|preferred|primary", plain(preference.header)):
        wish = rough_value(text)
    else:
        wish = 0 if yes_or_no(text) or squeezed(text) in ("primary", "preferred", "default", "main") else math.inf
    is_numbered = column is not None and column.role == "version" and version.isdecimal()
    return wish, float(version) if is_numbered else math.inf


class Routings:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._inputs = reading.inputs
        self._times: dict[tuple[WayName, str, str], dict[Operation, list[float]]] = defaultdict(dict)
        self._lines: dict[WayName, dict[str, dict[str, None]]] = defaultdict(dict)
        """By way and numbered operation."""
        self._stand_ins: dict[WayName, dict[str, str]] = defaultdict(dict)
        """By way: the line that each other line can replace."""

    def add_line(self, way: WayName, line: str, operation: str, stand_ins: Iterable[str]) -> None:
        self._inputs.name("resource", line)
        self._inputs.steps.setdefault(way, {}).setdefault(line, {})
        self._inputs.routed.add(way)
        if operation:
            self._lines[way].setdefault(operation, {})[line] = None
        for other in stand_ins:
            if other and other != line:
                self._inputs.name("resource", other)
                self._stand_ins[way][other] = line

    def add_time(self, way: WayName, line: str, operation: Operation, field: str, hours: float | None) -> None:
        if hours is not None:
            self._times[way, line, field].setdefault(operation, []).append(hours)
        elif self._reading.is_exact and line:
            self._times[way, line, field].setdefault("", [0.0])

    def close(self) -> None:
        self._add_up_operations()
        line = self._reading.table.first("resource")
        if self._reading.is_exact or line is None:
            return
        means_all = line.is_chosen and not self._reading.table.lines_are_alternatives
        shared = [] if means_all else self._split_shared_operations()
        for way, stand_ins in self._stand_ins.items():
            self._add_stand_ins(way, stand_ins)
        several = [way for way, steps in self._inputs.steps.items() if way in self._inputs.routed and len(steps) > 1]
        if shared and not self._reading.table.lines_are_alternatives:
            text = tr("Lines with the same operation are read as alternatives: {codes}.")
            self._doubt(text, shared, ImportMapping(columns={line.key: "either_line"}))
        elif several and not means_all and not self._reading.table.having("operation", "version"):
            text = tr(
                "A lot will use all of its item's lines, not one of them: {codes}. If they are alternatives, "
                "read the column of lines as such (either_line)."
            )
            self._doubt(text, several, ImportMapping(columns={line.key: "resource"}))

    def _doubt(self, text: str, ways: Sequence[WayName], confirmation: ImportMapping | None = None) -> None:
        if ways:
            self._reading.doubt(text.format(codes=some(map(way_label, ways))), confirmation)

    def _add_up_operations(self) -> None:
        averaged = []
        for (way, line, field), operations in self._times.items():
            total = sum(map(mean_of, operations.values()))
            self._inputs.name("item", way)
            if line != ONLY_LINE:
                self._inputs.name("resource", line)
            if len(operations) > 1:
                total = denoised(total)
                self._reading.notes.add(tr("Several operations on one line are added up: {codes}."), way)
            self._inputs.steps.setdefault(way, {}).setdefault(line, {})[field] = total
            if any(len(set(values)) > 1 for values in operations.values()):
                averaged.append(way)
        self._doubt(tr("An operation has several times, so their mean is used: {codes}."), averaged)

    def _split_shared_operations(self) -> list[WayName]:
        """Of the lines of one operation, the first does it, and the others can stand in."""
        split = []
        for way, operations in self._lines.items():
            firsts = {next(iter(lines)) for lines in operations.values()}
            for first, *others in operations.values():
                for other in [other for other in others if other not in firsts]:
                    self._stand_ins[way][other] = first
                    split.append(way)
        return split

    def _add_stand_ins(self, way: WayName, stand_ins: dict[str, str]) -> None:
        """Each gives an alternative. Without times of its own, it has those of the line that it replaces."""
        given = self._inputs.steps[way]
        usual = self._inputs.steps[way] = {
            line: times for line, times in given.items() if line not in stand_ins
        } or given
        self._inputs.versioned.add(item_code(way))
        for other, replaced in stand_ins.items():
            name = (item_code(way), other if isinstance(way, str) else f"{way[1]} {other}")
            steps = {(other if line == replaced else line): dict(times) for line, times in usual.items()}
            steps[other] = given.get(other) or steps.get(other, {})
            self._inputs.name("item", name)
            self._inputs.steps[name] = steps
            self._inputs.routed.add(name)
