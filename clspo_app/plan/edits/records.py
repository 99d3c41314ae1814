"""Changing, adding, renaming and removing items, lines and stores."""

from collections.abc import Callable, Collection, Container, Mapping, Sequence
from itertools import count
from typing import Any, TypeVar

from pydantic import ValidationError

from clspo_app.plan.edits.following import Renamed, follow_alternatives, follow_items, follow_lines, follow_stores
from clspo_app.plan.edits.order_lines import with_lines_heeded
from clspo_app.plan.edits.sequences import with_lines_tidied, with_sequences_mended
from clspo_app.plan.model.errors import Fault, InputError, quoted
from clspo_app.plan.model.fields import Record
from clspo_app.plan.model.limits import limit_faults
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.records import Item, Resource, Store
from clspo_app.plan.model.references import reference_faults
from clspo_app.plan.model.validation import check_record, faults_in
from clspo_app.text import tr

Entry = Item | Resource | Store
Kind = type[Item] | type[Resource] | type[Store]
R = TypeVar("R", bound=Record)


class RepeatedCodeError(InputError):
    row = 0


def records_of(plan: Plan, kind: Kind) -> tuple[Entry, ...]:
    if kind is Store:
        return plan.stores
    return plan.items if kind is Item else plan.resources


def _holding(plan: Plan, kind: Kind, records: Collection[Entry]) -> Plan:
    if kind is Store:
        return plan.replace(stores=tuple(records))
    return plan.replace(items=tuple(records)) if kind is Item else plan.replace(resources=tuple(records))


def edited(plan: Plan, record: R, **changes: Any) -> R:
    """The record with these values, if the plan could hold it. Otherwise raises InputError."""
    try:
        checked = record.replace(**changes)
    except ValidationError as error:
        raise InputError(faults_in(error)) from None
    if isinstance(checked, Entry):
        check_record(plan, checked)
    # Validation copies every list. The undo history should share those that did not change.
    return record.model_copy(update={key: getattr(checked, key) for key in changes})


def free_code(kind: Kind, taken: Container[str], first: int = 1) -> str:
    pattern = {Item: tr("Item {number}"), Resource: tr("Line {number}"), Store: tr("Store {number}")}[kind]
    return next(code for number in count(first) if (code := pattern.format(number=number)) not in taken)


def with_records(plan: Plan, kind: Kind, by_row: Mapping[int, Entry]) -> Plan:
    """Rows past the last are added. A record with another code is renamed wherever the plan names it.

    Raises InputError if the plan would pass a limit, name a component that is unknown or closes a circle, or have
    fewer orders than its order lines.
    """
    old = records_of(plan, kind)
    if all(row < len(old) and record == old[row] for row, record in by_row.items()):
        return plan
    _refuse_repeats(kind, old, by_row)
    pairs = [(old[row], new) for row, new in by_row.items() if row < len(old)]
    added = [by_row[row] for row in sorted(by_row) if row >= len(old)]
    plan = _holding(plan, kind, [by_row.get(row, record) for row, record in enumerate(old)] + added)
    if renamed := {before.code: after.code for before, after in pairs if before.code != after.code}:
        plan = _follow(plan, kind, renamed)
    plan = with_lines_heeded(
        plan, [(was, now) for was, now in pairs if isinstance(was, Item) and isinstance(now, Item)]
    )

    # Each of these checks reads the whole plan, so a typed time or cost is spared them.
    def differs(aspect: Callable[[Entry], object]) -> bool:
        return bool(added) or any(aspect(before) != aspect(after) for before, after in pairs)

    if differs(_sizes):
        _refuse(list(limit_faults(plan)))
    if names := _renamed_alternatives(pairs):
        plan = follow_alternatives(plan, names)
    is_rerouted = differs(_what_runs_where)
    if is_rerouted and kind is Item:
        plan = with_lines_tidied(plan)  # a line that loses an item is no longer set up for it
    if differs(_references):
        _refuse(list(reference_faults(plan)))
    return with_sequences_mended(with_lines_tidied(plan)) if is_rerouted else plan


def without_records(plan: Plan, kind: Kind, codes: Collection[str]) -> Plan:
    """An item also leaves the bills of material that list it, a line the routings, and a store its items."""
    gone = dict.fromkeys(codes)
    kept = [record for record in records_of(plan, kind) if record.code not in gone]
    return with_sequences_mended(with_lines_tidied(_follow(_holding(plan, kind, kept), kind, gone)))


def _ways(record: Entry) -> list[Item]:
    return [record, *map(record.made_by, record.alternatives)] if isinstance(record, Item) else []


def _sizes(record: Entry) -> object:
    if isinstance(record, Resource):
        return len(record.changeovers)
    return [(len(way.routing), len(way.components)) for way in _ways(record)]


def _references(record: Entry) -> object:
    if isinstance(record, Resource):
        return record.set_up_for
    return [(way.components, way.scrap) for way in _ways(record)]


def _what_runs_where(record: Entry) -> object:
    if isinstance(record, Item):
        lines = [{step.resource for step in way.routing} for way in _ways(record)]
        return lines, [alternative.name for alternative in record.alternatives]
    return (record.is_sequenced, record.carry_over, record.pinned_order) if isinstance(record, Resource) else None


def _refuse(faults: Sequence[Fault]) -> None:
    if faults:
        raise InputError(faults)


def _renamed_alternatives(pairs: Sequence[tuple[Entry, Entry]]) -> dict[str, Renamed]:
    """By the item's new code. In a list that is as long as before, a new name in the place of one that is gone."""
    renamed: dict[str, Renamed] = {}
    for before, after in pairs:
        if not (isinstance(before, Item) and isinstance(after, Item)):
            continue
        old, new = ([way.name for way in item.alternatives] for item in (before, after))
        added = set(new) - set(old)
        in_its_place = dict(zip(old, new, strict=True)) if len(old) == len(new) else {}
        if gone := set(old) - set(new):
            renamed[after.code] = {
                name: in_its_place[name] if in_its_place.get(name) in added else None for name in gone
            }
    return renamed


def _refuse_repeats(kind: Kind, old: tuple[Entry, ...], by_row: Mapping[int, Entry]) -> None:
    """Also a code that the same edit frees: codes pasted in another order would swap the items' other data."""
    owners = {record.code: row for row, record in enumerate(old)}
    for row, record in by_row.items():
        if owners.setdefault(record.code, row) != row:
            text = {
                Item: tr("Another item has the code {code}."),
                Resource: tr("Another line has the code {code}."),
                Store: tr("Another store has the code {code}."),
            }[kind]
            error = RepeatedCodeError(text.format(code=quoted(record.code)))
            error.row = row
            raise error


def _follow(plan: Plan, kind: Kind, codes: Renamed) -> Plan:
    return {Item: follow_items, Resource: follow_lines, Store: follow_stores}[kind](plan, codes)
