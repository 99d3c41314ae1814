"""The new values of a record's numbers and texts. What the file does not speak of stays as it is."""

from typing import Any

from clspo_app.plan.edits.durations import days_of, lead_time_of, shelf_life_of
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.fields import compact, per_period
from clspo_app.plan.model.records import PINS, Item
from clspo_app.plan.model.resources import Resource, Store
from clspo_app.plan.model.way_parts import Alternative
from clspo_app.plan.model.ways import item_code
from clspo_app.sheets.importing.cells.numbers import denoised
from clspo_app.sheets.importing.cells.units import DAYS_IN, UNITS
from clspo_app.sheets.importing.merge.by_period import PeriodRows
from clspo_app.sheets.importing.merge.outcome import Outcome
from clspo_app.sheets.importing.read.dated_inputs import DatedInputs, Subject
from clspo_app.sheets.importing.read.spreading import share_of, span_of
from clspo_app.sheets.importing.recognise.roles import FLOWS, ROLES, Owner, record_key
from clspo_app.text import tr

Entry = Item | Alternative | Resource | Store
_STARTING_EMPTY = ("demand", "orders", "receipts", "at_least")
"""Over the periods that a file spans, what it does not give of these is nothing."""


class FieldMerger:
    def __init__(self, calendar: Calendar, inputs: DatedInputs, dated: dict[str, PeriodRows], outcome: Outcome) -> None:
        self._calendar = calendar
        self._inputs = inputs
        self._dated = dated
        self._outcome = outcome

    def changes(self, record: Entry, owner: Owner, subject: Subject, *, is_new: bool) -> dict[str, Any]:
        """By key in the plan. Pins are not among them."""
        inputs, changes = self._inputs, self._undated(record, owner, subject)
        for role, dated in self._dated.items():
            key = record_key(role)
            if ROLES[role].owner == owner and role not in PINS and key in type(record).model_fields:
                is_cleared = role in inputs.snapshots and record.__dict__.get(key)
                if subject in dated.rows or is_cleared:
                    changes[key] = self._series(record, role, subject, is_new)
        for role, unit in inputs.units.items():
            is_given = subject in inputs.values[role] or subject in inputs.series.get(role, ())
            if is_given and changes.get(role) is not None:
                changes[role] = self._in_periods(role, unit, subject, record.__dict__ | changes)
        return changes

    def _undated(self, record: Entry, owner: Owner, subject: Subject) -> dict[str, Any]:
        changes: dict[str, Any] = {}
        for role, values in self._inputs.defaults.items():
            if ROLES[role].owner == owner and values.get(subject) and not record.__dict__.get(record_key(role)):
                changes[record_key(role)] = values[subject]
        for role, values in self._inputs.values.items():
            key = record_key(role)
            if subject not in values or ROLES[role].owner != owner or subject in self._inputs.series.get(role, ()):
                continue
            spec = type(record).model_fields[key]
            if values[subject] not in (None, ""):
                changes[key] = values[subject]
            elif not spec.is_required():
                changes.setdefault(key, spec.default)
        return changes

    def _series(self, record: Entry, role: str, subject: Subject, is_new: bool) -> float | tuple[float, ...]:
        periods, dated = self._calendar.periods, self._dated[role]
        given = dated.rows.get(subject, {})
        old = record.__dict__.get(record_key(role))
        if old is None:  # an overtime rate that follows the regular one, or an alternative's cost
            old, is_new = record.__dict__.get("regular_cost", 0.0), is_new or not isinstance(record, Resource)
        values = list(per_period(old, periods))
        if role in _STARTING_EMPTY:
            if item_code(subject) not in self._inputs.items and any(values[period] for period in dated.spanned):
                self._outcome.cleared(role, subject)
            values[dated.spanned.start : dated.spanned.stop] = [0.0] * len(dated.spanned)
        elif given and len(given) < periods and (is_new or not any(values)):
            if role == "regular_hours" and self._calendar.bucket != "day":
                self._outcome.doubts.add(
                    tr("Some periods have no hours in the file, and so have none: {codes}."), subject
                )
            elif role not in FLOWS and is_new:  # a level holds until the next is given
                level = given[min(given)]
                values = [level := given.get(period, level) for period in range(periods)]
        for period, value in given.items():
            values[period] = value
        return compact(tuple(values))

    def _in_periods(self, role: str, unit: str, subject: Subject, fields: dict[str, Any]) -> Any:
        """From days, or from an amount per day, week, month or year."""
        calendar, value, per = self._calendar, fields[role], UNITS[unit].per
        if ROLES[role].measure == "delay":
            return self._whole_periods(role, value, subject)
        if role in FLOWS:
            shares = [share_of(per, span_of(calendar, period)) for period in range(calendar.periods)]
        else:
            shares = [DAYS_IN[calendar.bucket] / DAYS_IN[per]] * calendar.periods
        if unit == "%":
            costs = per_period(fields["unit_cost"], calendar.periods)
            shares = [share * cost / 100 for share, cost in zip(shares, costs, strict=True)]
            if not any(costs):
                self._outcome.doubts.add(tr("A holding cost in per cent is 0 without a unit cost: {codes}."), subject)
        amounts = per_period(value, calendar.periods)
        return compact(tuple(denoised(amount * share) for amount, share in zip(amounts, shares, strict=True)))

    def _whole_periods(self, role: str, days: float, subject: Subject) -> int:
        if role == "lead_time":
            periods = lead_time_of(days, self._calendar)
            text = tr("Lead times are rounded up to whole periods: {codes}.")
        else:
            periods = shelf_life_of(days, self._calendar)
            text = tr("Shelf lives are rounded down to whole periods: {codes}.")
        if role == "shelf_life" and not periods:
            text = tr("A shelf life is shorter than a period, so no stock of these can be kept: {codes}.")
            self._outcome.doubts.add(text, subject)
        elif days_of(periods, self._calendar) != round(days):
            self._outcome.notes.add(text, subject)
        return periods
