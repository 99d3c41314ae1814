"""What a plan remembers of its imports, in its `import_mappings`.

An entry is about one kind of table, or it is marked as a source file or a line's single days. These use no key of
their own, since nearly every imported plan has them, and must stay in format 1. CLSPO 1.0 keeps them and passes them
over: the simplified headers of a table have no spaces, so a mark matches none.
"""

from collections.abc import Collection, Iterable

from clspo_app.plan.model.import_mapping import ImportMapping
from clspo_app.plan.model.plan import Plan

SOURCE_FILE = ("source file",)
SINGLE_DAYS = ("single days",)
MOST_TABLES = 50
MOST_FILES = 30


def entries(plan: Plan | None, mark: tuple[str, ...]) -> list[ImportMapping]:
    return [entry for entry in (plan.import_mappings if plan else ()) if entry.headers == mark]


def remembering(plan: Plan, new: Iterable[ImportMapping], forgotten: Collection[ImportMapping] = ()) -> Plan:
    """An entry takes the place of the one with the same headers and source."""
    kept = {(entry.headers, entry.source): entry for entry in plan.import_mappings if entry not in forgotten}
    kept |= {(entry.headers, entry.source): entry for entry in new}
    files = [entry for entry in kept.values() if entry.headers == SOURCE_FILE]
    days = [entry for entry in kept.values() if entry.headers == SINGLE_DAYS]
    tables = [entry for entry in kept.values() if entry.headers not in (SOURCE_FILE, SINGLE_DAYS)]
    return plan.model_copy(update={"import_mappings": (*tables[-MOST_TABLES:], *days, *files[-MOST_FILES:])})
