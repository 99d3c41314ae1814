"""Changing a line's table of changeovers, and the families that it is listed by."""

from collections.abc import Iterable, Mapping

from clspo_app.plan.edits.following import changed, follow_families, listed_families
from clspo_app.plan.edits.records import edited, with_records
from clspo_app.plan.edits.sequences import with_lines_tidied, with_sequences_mended
from clspo_app.plan.model.errors import InputError, quoted
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.records import Changeover, Item, Resource
from clspo_app.plan.model.ways import ways_of
from clspo_app.text import tr

Pair = tuple[str, str]
"""From which family, and to which."""


def families_on(plan: Plan, line: int) -> list[str]:
    """Those that the line can make, in the items' order, and then any others that its table names."""
    resource = plan.resources[line]
    made = [way.item.changeover_family for way in ways_of(plan) if resource.code in way.lines]
    listed = [name for row in resource.changeovers for name in (row.from_family, row.to_family)]
    return list(dict.fromkeys(made + listed))


def with_changeovers(plan: Plan, line: int, changeovers: Iterable[Changeover]) -> Plan:
    """The line with this table in place of its own. Raises InputError."""
    return with_records(plan, Resource, {line: edited(plan, plan.resources[line], changeovers=tuple(changeovers))})


def with_changeover_cells(plan: Plan, line: int, cells: Mapping[Pair, Mapping[str, float | None]]) -> Plan:
    """Each cell gives a new `time`, `cost` or both. A pair that is left with neither leaves the table."""
    table = {(row.from_family, row.to_family): row for row in plan.resources[line].changeovers}
    for (before, after), values in cells.items():
        row = table.get((before, after)) or Changeover.model_construct(from_family=before, to_family=after)
        table[before, after] = row = edited(plan, row, **values)
        if row.time is None and row.cost is None:
            del table[before, after]
    return with_changeovers(plan, line, table.values())


def rename_family(plan: Plan, old: str, new: str) -> Plan:
    """In its items and in every table. Raises InputError if the name is empty or taken."""
    if new == old:
        return plan
    edited(plan, Changeover(from_family="-", to_family="-"), to_family=new)
    if new in {item.changeover_family for item in plan.items} | listed_families(plan):
        raise InputError(tr("Another family has the name {name}.").format(name=quoted(new)))

    def renamed(item: Item) -> Item:
        return changed(item, family=new) if item.changeover_family == old else item

    return follow_families(plan.replace(items=tuple(map(renamed, plan.items))), {old: new})


def without_family(plan: Plan, name: str) -> Plan:
    """Its changeovers go, and each of its items is a family of its own again."""
    items = tuple(changed(item, family="") if item.family == name else item for item in plan.items)
    return with_sequences_mended(with_lines_tidied(follow_families(plan.replace(items=items), {name: None})))
