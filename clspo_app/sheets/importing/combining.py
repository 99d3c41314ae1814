"""Putting the facts of several tables together."""

from collections.abc import Sequence

from clspo_app.sheets.importing.facts import Facts, Reading, some
from clspo_app.sheets.importing.options import Question
from clspo_app.sheets.importing.roles import FLOWS, ROLES
from clspo_app.sheets.importing.values.periods import Span
from clspo_app.sheets.importing.values.words import unit_of_measure
from clspo_app.text import tr


class Combination:
    def __init__(self, readings: Sequence[Reading], add_up: bool) -> None:
        self.facts = Facts()
        self.notes: list[str] = []
        self.questions: list[Question] = []
        self.unit_clashes: dict[str, tuple[str, str]] = {}
        self._add_up = add_up
        self._sources: dict[str, str] = {}
        # Where tables differ, the first wins: lists of stock, then tables of items, then the rest.
        for reading in sorted(
            readings, key=lambda r: ("opening_stock" not in r.facts.snapshots, r.facts.names_are_incidental)
        ):
            self._add(reading.facts, table_name(reading))
        for reading in sorted(readings, key=lambda reading: reading.facts.names_are_incidental):
            self.facts.items |= reading.facts.items
            self.facts.resources |= reading.facts.resources
            self._add_names(reading.facts)

    def _add(self, more: Facts, source: str) -> None:
        facts = self.facts
        for field, by_code in more.series.items():
            self._add_series(field, by_code, more.covers.get(field), source)
        for field, values in more.values.items():
            if ROLES[field].is_number and values:
                self._add_values(field, values, more, source)
        differing = []
        for code, steps in more.steps.items():
            for line, times in steps.items():
                known = facts.steps.setdefault(code, {}).setdefault(line, {})
                differing += [code for field, hours in times.items() if known.setdefault(field, hours) != hours]
        self._differs(tr("Times"), source, differing)
        facts.routed |= more.routed
        facts.snapshots |= more.snapshots
        facts.open_ended |= more.open_ended

    def _add_series(
        self, field: str, by_code: dict[str, dict[Span, float]], cover: tuple[Span, Span] | None, source: str
    ) -> None:
        known, overlapping = self.facts.series[field], []
        for code, amounts in by_code.items():
            if not (before := known.get(code)):
                known[code] = amounts
                continue
            if amounts and min(amounts).first <= max(before).last and min(before).first <= max(amounts).last:
                overlapping.append(code)
            summed = {span: before[span] + amounts[span] * (field in FLOWS) for span in before.keys() & amounts.keys()}
            known[code] = amounts | before | summed
        if cover:
            other = self.facts.covers.get(field, cover)
            self.facts.covers[field] = min(cover[0], other[0]), max(cover[1], other[1])
        if field in FLOWS:
            self._overlaps(field, source, overlapping)
        else:
            self._differs(tr(ROLES[field].label), source, overlapping)

    def _add_values(self, field: str, values: dict[str, float | str | None], more: Facts, source: str) -> None:
        known = self.facts.values[field]
        if known and self.facts.units.get(field) != more.units.get(field):
            return self._differs(tr(ROLES[field].label), source, list(values))
        if field in more.units:
            self.facts.units[field] = more.units[field]
        shared = [code for code in values if known.get(code) is not None]
        if field in more.snapshots:
            self._overlaps(field, source, shared)
            known.update({code: float(known.get(code) or 0) + float(value or 0) for code, value in values.items()})
        else:
            self._differs(tr(ROLES[field].label), source, [code for code in shared if known[code] != values[code]])
            known.update({code: value for code, value in values.items() if known.get(code) is None})

    def _add_names(self, more: Facts) -> None:
        for field, texts in more.values.items():
            if not ROLES[field].is_number:
                known = (self.facts.defaults if more.names_are_incidental else self.facts.values)[field]
                for code, text in texts.items():
                    known.setdefault(code, text)
        for code, unit in more.values.get("unit", {}).items() if more.names_are_incidental else ():
            first = self.facts.values["unit"].get(code) or self.facts.defaults["unit"][code]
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
