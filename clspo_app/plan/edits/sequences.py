"""Keeping what lines are set up for, and the orders of their lots, true to the routings."""

from typing import Any

from clspo_app.plan.analysis.arrays import read_schedule, sequences_of
from clspo_app.plan.edits.following import changed
from clspo_app.plan.model.fields import WayName, pins_or_none
from clspo_app.plan.model.plan import Plan, map_schedules
from clspo_app.plan.model.records import Resource
from clspo_app.plan.model.schedule import Release, Schedule
from clspo_app.plan.model.ways import item_code, ways_of


def with_lines_tidied(plan: Plan) -> Plan:
    """No line is set up for, or pins the place of, what it cannot make."""
    if not any(line.set_up_for or line.pinned_order for line in plan.resources):
        return plan
    runs_on: dict[str, set[WayName]] = {line.code: set() for line in plan.resources}
    for way in ways_of(plan):
        for code in way.lines:
            runs_on[code].add(way.name)
    return plan.replace(resources=tuple(_tidied(line, runs_on[line.code]) for line in plan.resources))


def _tidied(line: Resource, ways: set[WayName]) -> Resource:
    orders = (line.pinned_order or ()) if line.is_sequenced else ()
    kept = tuple(tuple(name for name in order or () if name in ways) or None for order in orders)
    can_make = line.set_up_for in {item_code(name) for name in ways}
    return changed(line, set_up_for=line.set_up_for if can_make else None, pinned_order=pins_or_none(kept))


def with_sequences_mended(plan: Plan) -> Plan:
    """Each saved schedule lists every lot on every sequenced line once, and nothing else."""
    lines = [row for row, line in enumerate(plan.resources) if line.is_sequenced]
    if not lines and not any(saved.sequence for saved in plan.saved_schedules):
        return plan

    def mended(saved: Schedule | Release) -> dict[str, Any]:
        sequence = sequences_of(plan, read_schedule(plan, saved).order, lines)
        shared = {code: old for code, old in saved.sequence.items() if old == sequence.get(code)}
        return {"sequence": sequence | shared}

    return map_schedules(plan, mended)
