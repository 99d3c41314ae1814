"""Gathering a table's numbers: what adds up, what is only repeated, and what contradicts itself."""

from collections import defaultdict
from statistics import fmean

from clspo_app.plan.model.errors import quoted
from clspo_app.plan.model.plan import Plan
from clspo_app.sheets.importing.cells.numbers import denoised
from clspo_app.sheets.importing.cells.periods import Span
from clspo_app.sheets.importing.cells.units import UNITS
from clspo_app.sheets.importing.cells.words import unit_of_measure
from clspo_app.sheets.importing.read.dated_inputs import ONLY_LINE
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.sheets.importing.recognise.roles import ROLES
from clspo_app.sheets.importing.recognise.unused_columns import is_stock_list
from clspo_app.sheets.importing.wording import some
from clspo_app.text import number, tr

Place = tuple[int, int]
_ZERO_IS_NONE = ("max_lot", "lot_multiple", "priority")
"""An ERP writes 0 for these where nobody entered them."""


class Accumulator:
    def __init__(self, reading: Reading, plan: Plan | None, is_exact: bool) -> None:
        self._reading, self.inputs, self._is_exact = reading, reading.inputs, is_exact
        self._sums_stock = is_stock_list(reading.table)
        self._plan_units = {item.code: item.unit for item in plan.items if item.unit} if plan and not is_exact else {}
        self._units: dict[str, str] = {}
        self._days: dict[str, set[Span]] = defaultdict(set)
        self._places: dict[tuple[str, str], Place] = {}
        self._levels: dict[tuple[str, str], dict[Span, list[float]]] = defaultdict(dict)
        self._texts: dict[tuple[str, str], str | None] = {}
        self._times: dict[tuple[str, str, str], dict[object, list[float]]] = defaultdict(dict)
        self._changeovers: dict[tuple[str, str, str], dict[str, list[float]]] = defaultdict(dict)

    def remark(self, text: str, codes: list[str]) -> None:
        if codes:
            self._reading.notes.append(text.format(codes=some(codes)))

    def _name(self, field: str, code: str) -> None:
        (self.inputs.resources if ROLES[field].owner == "resource" else self.inputs.items)[code] = None

    def mention(self, field: str, code: str, span: Span | None) -> None:
        """Of a line that drops out: what an earlier import made of it must go."""
        if span and field:
            self.inputs.series[field].setdefault(code, {})
            self._days[field].add(span)

    def flow(self, field: str, code: str, span: Span, value: float | None) -> None:
        is_blank_line = value is None and self._reading.table.shape == "list"
        if (amounts := self.inputs.series[field].get(code)) is None:
            if is_blank_line:
                return
            amounts = self.inputs.series[field][code] = {}
        if not amounts:
            self._name(field, code)
        self._days[field].add(span)
        if value is not None or not (is_blank_line or field.endswith("firm")):
            amounts[span] = amounts.get(span, 0.0) + (value or 0.0)

    def level(self, field: str, code: str, span: Span | None, value: float | None, unit: str, place: Place) -> None:
        values = self.inputs.values[field]
        if value == 0 and field in _ZERO_IS_NONE and not self._is_exact:
            value = None
        if value is None:
            if self._is_exact and not span and place not in self._reading.bad_cells:
                values.setdefault(code, None)
            return
        self._name(field, code)
        if unit in UNITS and UNITS[unit].per and self.inputs.units.setdefault(field, unit) != unit:
            self._reading.complain(*place, tr("its unit differs from that of the cells above"))
        if (field == "overdue" and self._reading.table.shape == "wide") or (
            field == "opening_stock" and self._sums_stock
        ):
            values[code] = float(values.get(code) or 0) + value
        elif span and field != "opening_stock":
            self._levels[field, code].setdefault(span, []).append(value)
        elif (before := values.get(code)) is None:
            values[code], self._places[field, code] = value, place
        elif before != value:
            cause = tr("{code} has {field} {value} here, and {other} in {place}").format(
                code=quoted(code),
                field=tr(ROLES[field].label).lower(),
                value=number(value, 6),
                other=number(float(before), 6),
                place=self._reading.table.sheet.place(*self._places[field, code]),
            )
            self._reading.complain(*place, cause)

    def text(self, field: str, code: str, text: str) -> None:
        """A text that differs between an item's rows describes the rows, and not the item."""
        if text or self._is_exact:
            before = self._texts.setdefault((field, code), text)
            if before != text and field != "unit":
                self._texts[field, code] = None

    def check_unit(self, code: str, unit: str, place: Place) -> None:
        first = self._units.setdefault(code, self._plan_units.get(code, unit))
        if first == unit or not unit:
            return
        if first and unit_of_measure(first) != unit_of_measure(unit):
            is_planned = code in self._plan_units
            cause = tr("{code} is in {unit} here, but in {other} in the plan") if is_planned else ""
            cause = cause or tr("{code} is in {unit} here, but in {other} above. They cannot be added up")
            self._reading.complain(*place, cause.format(code=quoted(code), unit=quoted(unit), other=quoted(first)))
        self._units[code] = first or unit

    def route(self, code: str, line: str) -> None:
        self.inputs.resources[line] = None
        self.inputs.steps.setdefault(code, {}).setdefault(line, {})
        self.inputs.routed.add(code)

    def step(self, code: str, line: str, operation: object, field: str, value: float | None) -> None:
        if value is not None:
            self._times[code, line, field].setdefault(operation, []).append(value)
        elif self._is_exact and line:
            self._times[code, line, field].setdefault("", [0.0])

    def changeover(self, before: str, after: str, line: str, field: str, value: float | None) -> None:
        self.inputs.items[after] = None
        if value is not None and before != after:
            self._changeovers[after, line, field].setdefault(before, []).append(value)

    def close(self) -> None:
        inputs = self.inputs
        for (field, code), text in self._texts.items():
            if text is not None:
                inputs.values[field][code] = text
        self._close_levels()
        self._close_times()
        for field, spans in self._days.items():
            inputs.covers[field] = min(spans), max(spans)
        for code, overdue in inputs.values.pop("overdue", {}).items():
            field = next((field for field in ("orders", "demand") if code in inputs.series.get(field, {})), "")
            if field and overdue:
                first = min(self._days[field])
                inputs.series[field][code][first] = inputs.series[field][code].get(first, 0.0) + float(overdue)
            elif overdue and code in (stock := inputs.values["opening_stock"]):
                stock[code] = float(stock[code] or 0) - abs(float(overdue))

    def _close_levels(self) -> None:
        averaged = []
        for (field, code), by_span in self._levels.items():
            means = {span: _mean(values) for span, values in by_span.items()}
            if ROLES[field].is_series and (len(set(means.values())) > 1 or self._reading.table.shape != "list"):
                self.inputs.series[field][code] = means
                self._days[field].update(means)
            else:
                self.inputs.values[field][code] = _mean(list(means.values()))
                averaged += [code] * (len(set(means.values())) > 1)
        self.remark(
            tr("A value that the plan holds once changes with the date, so its mean is used: {codes}."), averaged
        )

    def _close_times(self) -> None:
        added, averaged = [], []
        for (code, line, field), operations in self._times.items():
            total = sum(map(_mean, operations.values()))
            self._set_time(code, line, field, total if len(operations) == 1 else denoised(total))
            added += [code] * (len(operations) > 1)
            averaged += [code] * any(len(set(values)) > 1 for values in operations.values())
        costs: dict[str, float] = defaultdict(float)
        for (code, line, field), sources in self._changeovers.items():
            mean = denoised(_mean([_mean(values) for values in sources.values()]))
            if ROLES[field].owner == "step":
                self._set_time(code, line, field, mean)
            elif field == "setup_cost":
                costs[code] += mean
        if costs:
            self.inputs.values["setup_cost"].update(costs)
        if self._changeovers:
            self._reading.notes.append(
                tr("This is a changeover matrix. Each item's setup is its mean changeover from the other items.")
            )
        self.remark(tr("Several operations on one line are added up: {codes}."), added)
        self.remark(tr("An operation has several times, so their mean is used: {codes}."), averaged)
        several = [
            code for code in self.inputs.steps if code in self.inputs.routed and len(self.inputs.steps[code]) > 1
        ]
        if not self._is_exact:
            self.remark(tr("A lot will use all of its item's lines, not one of them: {codes}."), several)

    def _set_time(self, code: str, line: str, field: str, hours: float) -> None:
        self.inputs.items[code] = None
        if line != ONLY_LINE:
            self.inputs.resources[line] = None
        self.inputs.steps.setdefault(code, {}).setdefault(line, {})[field] = hours


def _mean(values: list[float]) -> float:
    return values[0] if len(set(values)) == 1 else fmean(values)
