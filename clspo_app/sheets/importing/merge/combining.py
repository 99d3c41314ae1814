"""Putting the inputs of several tables together."""

from collections.abc import Sequence

from clspo_app.sheets.importing.cells.periods import Span
from clspo_app.sheets.importing.cells.words import unit_of_measure
from clspo_app.sheets.importing.options import Question
from clspo_app.sheets.importing.read.dated_inputs import DatedInputs
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.sheets.importing.recognise.roles import FLOWS, ROLES
from clspo_app.sheets.importing.wording import some
from clspo_app.text import tr


class Combination:
    def __init__(self, readings: Sequence[Reading], add_up: bool) -> None:
        self.inputs = DatedInputs()
        self.notes: list[str] = []
        self.questions: list[Question] = []
        self.unit_clashes: dict[str, tuple[str, str]] = {}
        self._add_up = add_up
        self._sources: dict[str, str] = {}
        # Where tables differ, the first wins: lists of stock, then tables of items, then the rest.
        for reading in sorted(
            readings, key=lambda r: ("opening_stock" not in r.inputs.snapshots, r.inputs.names_are_incidental)
        ):
            self._add(reading.inputs, table_name(reading))
        for reading in sorted(readings, key=lambda reading: reading.inputs.names_are_incidental):
            self.inputs.items |= reading.inputs.items
            self.inputs.resources |= reading.inputs.resources
            self._add_names(reading.inputs)

    def _add(self, more: DatedInputs, source: str) -> None:
        inputs = self.inputs
        for field, by_code in more.series.items():
            self._add_series(field, by_code, more.covers.get(field), source)
        for field, values in more.values.items():
            if ROLES[field].is_number and values:
                self._add_values(field, values, more, source)
        differing = []
        for code, steps in more.steps.items():
            for line, times in steps.items():
                known = inputs.steps.setdefault(code, {}).setdefault(line, {})
                differing += [code for field, hours in times.items() if known.setdefault(field, hours) != hours]
        self._differs(tr("Times"), source, differing)
        inputs.routed |= more.routed
        inputs.snapshots |= more.snapshots
        inputs.open_ended |= more.open_ended

    def _add_series(
        self, field: str, by_code: dict[str, dict[Span, float]], cover: tuple[Span, Span] | None, source: str
    ) -> None:
        known, overlapping = self.inputs.series[field], []
        for code, amounts in by_code.items():
            if not (before := known.get(code)):
                known[code] = amounts
                continue
            if amounts and min(amounts).first <= max(before).last and min(before).first <= max(amounts).last:
                overlapping.append(code)
            summed = {span: before[span] + amounts[span] * (field in FLOWS) for span in before.keys() & amounts.keys()}
            known[code] = amounts | before | summed
        if cover:
            other = self.inputs.covers.get(field, cover)
            self.inputs.covers[field] = min(cover[0], other[0]), max(cover[1], other[1])
        if field in FLOWS:
            self._overlaps(field, source, overlapping)
        else:
            self._differs(tr(ROLES[field].label), source, overlapping)

    def _add_values(self, field: str, values: dict[str, float | str | None], more: DatedInputs, source: str) -> None:
        known = self.inputs.values[field]
        if known and self.inputs.units.get(field) != more.units.get(field):
            return self._differs(tr(ROLES[field].label), source, list(values))
        if field in more.units:
            self.inputs.units[field] = more.units[field]
        shared = [code for code in values if known.get(code) is not None]
        if field in more.snapshots:
            self._overlaps(field, source, shared)
            known.update({code: float(known.get(code) or 0) + float(value or 0) for code, value in values.items()})
        else:
            self._differs(tr(ROLES[field].label), source, [code for code in shared if known[code] != values[code]])
            known.update({code: value for code, value in values.items() if known.get(code) is None})

    def _add_names(self, more: DatedInputs) -> None:
        for field, texts in more.values.items():
            if not ROLES[field].is_number:
                known = (self.inputs.defaults if more.names_are_incidental else self.inputs.values)[field]
                for code, text in texts.items():
                    known.setdefault(code, text)
        for code, unit in more.values.get("unit", {}).items() if more.names_are_incidental else ():
            first = self.inputs.values["unit"].get(code) or self.inputs.defaults["unit"][code]
            if first and unit and unit_of_measure(str(first)) != unit_of_measure(str(unit)):
                self.unit_clashes[code] = str(first), str(unit)

    def _overlaps(self, field: str, source: str, codes: list[str]) -> None:
        first = self._sources.setdefault(field, source)
        if codes and not self._add_up and not self.questions:
            text = tr("{one} and {other} both give {field} for {codes}. Add them up, or leave one of them out?")
            text = text.format(one=first, other=source, field=tr(ROLES[field].label).lower(), codes=some(codes))
            self.questions.append(Question(text, "--sheet NAME | --add-up", "add_up", ((tr("Add them up"), True),)))

    def _differs(self, what: str, source: str, codes: list[str]) -> None:
        if codes:
            note = tr("{what}: {table} differs from another table, and is not used for {codes}.")
            self.notes.append(note.format(what=what, table=source, codes=some(codes)))


def table_name(reading: Reading) -> str:
    table = reading.table
    if table.key[1]:
        return table.sheet.place(table.header_row)
    return table.sheet.name or tr("The table")
