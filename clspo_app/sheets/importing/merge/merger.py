"""Putting a file's inputs into a plan. What the file does not speak of stays as it is."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar

from pydantic import ValidationError

from clspo_app.plan.model.errors import Fault, InputError, quoted
from clspo_app.plan.model.fields import compact, per_period
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.records import AMOUNTS, Item, Resource, Step
from clspo_app.plan.model.validation import check_plan, faults_in
from clspo_app.sheets.importing.cells.numbers import denoised
from clspo_app.sheets.importing.cells.units import DAYS_IN, UNITS
from clspo_app.sheets.importing.limits import check_size
from clspo_app.sheets.importing.merge.by_period import PeriodRows, in_periods, partly_covered
from clspo_app.sheets.importing.progress import Progress
from clspo_app.sheets.importing.read.dated_inputs import ONLY_LINE, DatedInputs
from clspo_app.sheets.importing.read.spreading import share_of, span_of
from clspo_app.sheets.importing.recognise.roles import FLOWS, ROLES
from clspo_app.sheets.importing.wording import some
from clspo_app.text import number, tr

R = TypeVar("R", Item, Resource)
_QUANTITIES = (*AMOUNTS, "opening_stock", "safety_stock")


class Total(NamedTuple):
    field: str
    codes: int
    """How many items or lines it is given for."""
    amount: float | None
    """None where adding up makes no sense."""


class NoLineError(Exception):
    """Times or hours name no line, and there are several."""

    def __init__(self, lines: list[str]) -> None:
        self.lines = lines


class Merger:
    def __init__(self, plan: Plan, inputs: DatedInputs, line: str, is_exact: bool) -> None:
        self._plan, self._inputs, self._line, self._is_exact = plan, inputs, line, is_exact
        self._periods = plan.calendar.periods
        self._by_period: dict[str, PeriodRows] = {}
        self._remarks: dict[str, list[str]] = defaultdict(list)
        self._faults: list[Fault] = []
        self.notes: list[str] = []
        self.totals: list[Total] = []

    def merged(self, progress: Progress) -> Plan:
        """Raises InputError and NoLineError."""
        plan, inputs = self._plan, self._inputs
        self._name_the_line()
        known = {item.code: item for item in plan.items}
        items = {code: known.get(code) for code in (*known, *inputs.items)}
        lines = {line.code: line for line in plan.resources}
        check_size(len(items), len(lines.keys() | inputs.resources.keys()), self._periods)
        for field in dict.fromkeys([*inputs.series, *inputs.open_ended]):
            progress(0)
            self._by_period[field] = in_periods(inputs, field, plan.calendar, self._is_exact)
        codes = [*lines, *(code for code in inputs.resources if code not in lines)]
        resources = [self._record(Resource, code, lines.get(code), self._fields) for code in codes]
        merged_items = []
        for count, (code, item) in enumerate(items.items()):
            if not count % 50:
                progress(count / len(items))
            merged_items.append(self._record(Item, code, item, self._item_fields))
        if self._faults:
            raise InputError(self._faults)
        plan = plan.model_copy(update={"items": tuple(merged_items), "resources": tuple(resources)})
        check_plan(plan)
        self._report()
        return plan

    def _name_the_line(self) -> None:
        inputs = self._inputs
        known = {item.code: [step.resource for step in item.routing] for item in self._plan.items}
        lines = [*dict.fromkeys([*(line.code for line in self._plan.resources), *filter(None, inputs.resources)])]

        def only(own: Iterable[str] = ()) -> str:
            candidates = list(own) or lines or [tr("Line 1")]
            if len(candidates) > 1 and not self._line:
                raise NoLineError(lines)
            line = candidates[0] if len(candidates) == 1 and (own or not self._line) else self._line
            inputs.resources[line] = None
            self._remarks[tr("No line is named, so the times and hours go to {codes}.")].append(line)
            return line

        inputs.resources.pop(ONLY_LINE, None)
        for table in (inputs.series, inputs.values):
            for field in [field for field in table if ROLES[field].owner == "resource" and ONLY_LINE in table[field]]:
                table[field][only()] = table[field].pop(ONLY_LINE)  # type: ignore[assignment]
        for code, steps in inputs.steps.items():
            times = steps.pop(ONLY_LINE, {})
            if any(times.values()) or (times and len(known.get(code, ())) == 1):
                line = only(list(steps) or known.get(code, []))
                steps[line] = times | steps.get(line, {})

    def _record(self, kind: type[R], code: str, before: R | None, fields: Callable[[R, bool], dict[str, Any]]) -> R:
        record = before or kind.model_construct(code=code)
        changes = {
            key: value for key, value in fields(record, before is None).items() if not self._same(record, key, value)
        }
        try:
            return record.replace(**changes) if changes or before is None else record
        except ValidationError as error:
            self._faults += [Fault(f"{quoted(code)}, {fault.place}", fault.cause) for fault in faults_in(error)]
            return record

    def _same(self, record: Item | Resource, key: str, value: object) -> bool:
        old = getattr(record, key)
        return bool(old == value or (isinstance(old, tuple) and isinstance(value, float) and set(old) == {value}))

    def _fields(self, record: Item | Resource, is_new: bool) -> dict[str, Any]:
        inputs, code = self._inputs, record.code
        changes: dict[str, Any] = {}
        owner = "item" if isinstance(record, Item) else "resource"
        for table in (inputs.defaults, inputs.values):
            for field, values in table.items():
                key = field.removeprefix("resource_")
                if code not in values or ROLES[field].owner != owner or code in inputs.series.get(field, ()):
                    continue
                if table is inputs.values or not getattr(record, key):
                    value = values[code]
                    if value is not None and not (value == "" and changes.get(key)):
                        changes[key] = value
                    elif value is None:
                        changes[key] = type(record).model_fields[key].default
        for field, dated in self._by_period.items():
            is_own = ROLES[field].owner == owner and not field.endswith("firm")
            if is_own and (code in dated.rows or (field in inputs.snapshots and getattr(record, field))):
                changes[field] = self._series(record, field, dated, is_new)
        for field, unit in inputs.units.items():
            if changes.get(field) is not None and (
                code in inputs.values[field] or code in inputs.series.get(field, ())
            ):
                changes[field] = self._per_period(changes[field], field, unit, record, changes)
        return changes

    def _series(
        self, record: Item | Resource, field: str, dated: PeriodRows, is_new: bool
    ) -> float | tuple[float, ...]:
        old, given = getattr(record, field), dated.rows.get(record.code, {})
        values = list(per_period(getattr(record, "regular_cost", 0.0) if old is None else old, self._periods))
        if field in AMOUNTS:
            if record.code not in self._inputs.items and any(values[period] for period in dated.spanned):
                self._lost(field, record.code)
            values[dated.spanned.start : dated.spanned.stop] = [0.0] * len(dated.spanned)
        elif given and len(given) < self._periods and (is_new or not any(values)):
            if field in FLOWS and self._plan.calendar.bucket != "day" and field == "regular_hours":
                self._remarks[tr("Some periods have no hours in the file, and so have none: {codes}.")].append(
                    record.code
                )
            elif field not in FLOWS and is_new:
                level = given[min(given)]
                values = [level := given.get(period, level) for period in range(self._periods)]
        for period, value in given.items():
            values[period] = value
        return compact(tuple(values))

    def _lost(self, field: str, code: str) -> None:
        text = tr("{field}: not in the file, and so cleared: {{codes}}.").format(field=tr(ROLES[field].label))
        self._remarks[text].append(code)

    def _per_period(self, value: Any, field: str, unit: str, record: Item | Resource, changes: dict[str, Any]) -> Any:
        calendar, per = self._plan.calendar, UNITS[unit].per
        if field in FLOWS:
            shares = [share_of(per, span_of(calendar, period)) for period in range(self._periods)]
        else:
            shares = [DAYS_IN[calendar.bucket] / DAYS_IN[per]] * self._periods
        if unit == "%":
            costs = per_period(changes.get("unit_cost", getattr(record, "unit_cost", 0.0)), self._periods)
            shares = [share * cost / 100 for share, cost in zip(shares, costs, strict=True)]
            if not any(costs):
                self._remarks[tr("A holding cost in per cent is 0 without a unit cost: {codes}.")].append(record.code)
        return compact(tuple(denoised(a * b) for a, b in zip(per_period(value, self._periods), shares, strict=True)))

    def _item_fields(self, item: Item, is_new: bool) -> dict[str, Any]:
        inputs, code = self._inputs, item.code
        changes = self._fields(item, is_new)
        is_counted = "opening_stock" in changes
        if "opening_stock" in inputs.snapshots and not is_counted and item.opening_stock:
            changes["opening_stock"] = 0.0
            self._lost("opening_stock", code)
        elif is_counted and not self._is_exact:
            changes["opening_stock"] = denoised(changes["opening_stock"])
        if (
            item.opening_stock < 0 <= changes.get("opening_stock", -1)
            and "orders" not in self._by_period
            and not self._is_exact
        ):
            self._remarks[tr("The count replaces a backlog. Import the open orders too: {codes}.")].append(code)
        has_overdue = "orders" in self._by_period and code in self._by_period["orders"].overdue
        lists_backlog = has_overdue or ("orders" in inputs.snapshots and not is_counted)
        if lists_backlog and changes.get("opening_stock", item.opening_stock) < 0:
            changes["opening_stock"] = 0.0
            self._remarks[tr("The orders replace the backlog in the opening stock: {codes}.")].append(code)
        if "firm" in self._by_period:
            changes |= self._pins(item)
        if code in inputs.steps or code in inputs.routed:
            changes["routing"] = self._routing(item)
        amounts = (amount for key in _QUANTITIES if key in changes for amount in per_period(changes[key], 1))
        if is_new and inputs.values.get("lot_multiple", {}).get(code) is None and any(amount % 1 for amount in amounts):
            changes["lot_multiple"] = 0.0
        return changes

    def _pins(self, item: Item) -> dict[str, Any]:
        dated, none = self._by_period["firm"], (None,) * self._periods
        if item.code not in dated.rows and "firm" not in self._inputs.snapshots:
            return {}
        given, firm, imported = dated.rows.get(item.code, {}), list(item.firm or none), list(item.imported_firm or none)
        marks = self._by_period["imported_firm"].rows.get(item.code, {}) if "imported_firm" in self._by_period else {}
        for period in dated.spanned:
            lot = given.get(period)
            if self._is_exact:
                firm[period], imported[period] = lot, marks.get(period)
            elif firm[period] is not None and firm[period] != imported[period]:
                imported[period] = None
                if lot and lot != firm[period]:
                    self._remarks[tr("Your own pins stay, in place of production orders: {codes}.")].append(item.code)
            else:
                if firm[period] and item.code not in self._inputs.items:
                    self._lost("firm", item.code)
                firm[period] = imported[period] = lot or None
        return {
            key: None if tuple(pins) == none else tuple(pins)
            for key, pins in (("firm", firm), ("imported_firm", imported))
        }

    def _routing(self, item: Item) -> tuple[Step, ...]:
        given, old = self._inputs.steps.get(item.code, {}), {step.resource: step for step in item.routing}
        is_whole = item.code in self._inputs.routed
        lines = list(given if is_whole else old | given)
        if is_whole and old.keys() - given.keys():
            self._remarks[tr("Lines that the file does not give an item are taken off it: {codes}.")].append(item.code)
        try:
            return tuple(old.get(line, Step(resource=line)).replace(**given.get(line, {})) for line in lines)
        except ValidationError as error:
            self._faults += [Fault(f"{quoted(item.code)}, {fault.place}", fault.cause) for fault in faults_in(error)]
            return item.routing

    def _report(self) -> None:
        inputs, calendar = self._inputs, self._plan.calendar
        for field, role in ROLES.items():
            label, dated = tr(role.label), self._by_period.get(field)
            values = {code: value for code, value in inputs.values.get(field, {}).items() if value not in (None, "")}
            rows = {code: row for code, row in dated.rows.items() if row} if dated else {}
            count = len(values.keys() | rows.keys())
            if role.owner == "step":
                count = sum(any(field in times for times in steps.values()) for steps in inputs.steps.values())
            amount = sum(sum(row.values()) for row in rows.values()) if dated and field in FLOWS else None
            amount = sum(map(float, filter(None, values.values()))) if field == "opening_stock" else amount
            if (count or field in inputs.snapshots) and field != "imported_firm":
                self.totals.append(Total(field, count, amount))
            if not dated:
                continue
            for total, text, period in (
                (dated.before, tr("{field}: {total} before {period} is skipped."), 0),
                (dated.after, tr("{field}: {total} after {period} is skipped."), self._periods - 1),
                (sum(dated.overdue.values()), tr("{field}: {total} is overdue, and falls in {period}."), 0),
            ):
                if total:
                    self.notes.append(text.format(field=label, total=number(total), period=calendar.label(period)))
            for period in partly_covered(inputs, field, calendar):
                text = tr("{field}: the file covers only a part of {period}, which now holds only that part.")
                self.notes.append(text.format(field=label, period=calendar.label(period)))
            if dated.returned:
                text = tr("{field}: returns of {total} are more than their periods have, and are skipped: {codes}.")
                self.notes.append(
                    text.format(field=label, total=number(sum(dated.returned.values())), codes=some(dated.returned))
                )
        self.notes += [text.format(codes=some(codes)) for text, codes in self._remarks.items()]
