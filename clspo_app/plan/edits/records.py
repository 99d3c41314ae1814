"""Changing, adding, renaming and removing items and lines."""

from collections.abc import Collection, Container, Mapping
from itertools import count
from typing import Any, TypeVar

from pydantic import ValidationError

from clspo_app.plan.model.errors import InputError, quoted
from clspo_app.plan.model.limits import limit_faults
from clspo_app.plan.model.plan import Plan, map_schedules
from clspo_app.plan.model.records import Item, Resource, Step
from clspo_app.plan.model.scenario import ADJUSTABLE
from clspo_app.plan.model.validation import check_record, faults_in
from clspo_app.text import tr

Entry = Item | Resource
Kind = type[Item] | type[Resource]
R = TypeVar("R", bound=Entry | Step)


class RepeatedCodeError(InputError):
    row = 0


def records_of(plan: Plan, kind: Kind) -> tuple[Entry, ...]:
    return plan.items if kind is Item else plan.resources


def _holding(plan: Plan, kind: Kind, records: Collection[Entry]) -> Plan:
    return plan.replace(items=tuple(records)) if kind is Item else plan.replace(resources=tuple(records))


def edited(plan: Plan, record: R, **changes: Any) -> R:
    """The record with these values, if the plan could hold it. Otherwise raises InputError."""
    try:
        checked = record.replace(**changes)
    except ValidationError as error:
        raise InputError(faults_in(error)) from None
    if isinstance(checked, Item | Resource):
        check_record(plan, checked)
    # Validation copies every list. The undo history should share those that did not change.
    return record.model_copy(update={key: getattr(checked, key) for key in changes})  # type: ignore[return-value]


def free_code(kind: Kind, taken: Container[str], first: int = 1) -> str:
    pattern = tr("Item {number}") if kind is Item else tr("Line {number}")
    return next(code for number in count(first) if (code := pattern.format(number=number)) not in taken)


def with_records(plan: Plan, kind: Kind, by_row: Mapping[int, Entry]) -> Plan:
    """Rows past the last are added. A record with another code is renamed wherever the plan names it."""
    old = records_of(plan, kind)
    if all(row < len(old) and record == old[row] for row, record in by_row.items()):
        return plan
    _refuse_repeats(kind, old, by_row)
    records = [by_row.get(row, record) for row, record in enumerate(old)]
    plan = _holding(plan, kind, records + [by_row[row] for row in sorted(by_row) if row >= len(old)])
    if max(by_row) >= len(old) and (beyond := list(limit_faults(plan))):
        raise InputError(beyond)
    renamed = {old[row].code: new.code for row, new in by_row.items() if row < len(old) and old[row].code != new.code}
    return _follow(plan, kind, renamed) if renamed else plan


def without_records(plan: Plan, kind: Kind, codes: Collection[str]) -> Plan:
    gone = dict.fromkeys(codes)
    kept = [record for record in records_of(plan, kind) if record.code not in gone]
    return _follow(_holding(plan, kind, kept), kind, gone)


def _refuse_repeats(kind: Kind, old: tuple[Entry, ...], by_row: Mapping[int, Entry]) -> None:
    """Also a code that the same edit frees: codes pasted in another order would swap the items' other data."""
    owners = {record.code: row for row, record in enumerate(old)}
    for row, record in by_row.items():
        if owners.setdefault(record.code, row) != row:
            text = tr("Another item has the code {code}.") if kind is Item else tr("Another line has the code {code}.")
            error = RepeatedCodeError(text.format(code=quoted(record.code)))
            error.row = row
            raise error


def _follow(plan: Plan, kind: Kind, codes: Mapping[str, str | None]) -> Plan:
    """Change every mention of these codes to the new one, or drop it for None."""

    def followed(mentions: tuple[Any, ...], key: str, concerned: Any = lambda mention: True) -> tuple[Any, ...]:
        kept = []
        for mention in mentions:
            code = getattr(mention, key)
            if code not in codes or not concerned(mention):
                kept.append(mention)
            elif codes[code] is not None:
                kept.append(mention.model_copy(update={key: codes[code]}))
        return tuple(kept)

    scenarios = tuple(
        scenario.replace(adjustments=followed(scenario.adjustments, "code", lambda one: ADJUSTABLE[one.field] is kind))
        for scenario in plan.scenarios
    )
    plan = plan.replace(scenarios=scenarios)
    if kind is Item:
        reused = set(codes.values())  # lots left over under a new code are of no item
        return map_schedules(
            plan,
            lambda saved: {
                "production": {
                    new: lots
                    for code, lots in saved.production.items()
                    if code not in reused and (new := codes.get(code, code))
                }
            },
        )
    routings = (followed(item.routing, "resource") for item in plan.items)
    return plan.replace(
        items=tuple(
            item if routing == item.routing else item.model_copy(update={"routing": routing})
            for item, routing in zip(plan.items, routings, strict=True)
        )
    )
