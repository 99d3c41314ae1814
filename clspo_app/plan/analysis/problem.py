"""A plan's inputs as the solver's arrays, and a digest of them."""

import hashlib
from collections.abc import Sequence
from operator import attrgetter
from typing import Any

import numpy as np

from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.remembering import per_inputs
from clspo_app.plan.model.ways import Way, way_rows, ways_of
from clspo_solver import Problem
from clspo_solver.model.arrays import NONE, Array
from clspo_solver.model.inputs import array_fields
from clspo_solver.model.structures import Order


def table(values: Sequence[Any], periods: int, null: float = np.nan) -> Array:
    """A row for each number, list or None."""
    listed = [row for row, value in enumerate(values) if type(value) is tuple]
    single = np.array([0.0 if type(value) is tuple else null if value is None else value for value in values], float)
    rows = np.broadcast_to(single[:, None], (len(values), periods))
    if listed:
        rows = rows.copy()
        rows[listed] = np.array([values[row] for row in listed], float)
    return rows


@per_inputs
def to_problem(plan: Plan) -> Problem:
    """The plan's inputs as arrays, with rows in the order of its items, resources and stores, and of `ways_of`."""
    periods, ways = plan.calendar.periods, ways_of(plan)
    given = _routings(plan, ways) | _references(plan, ways) | _families(plan)
    given["store_space"] = table([store.space for store in plan.stores], periods)
    records: dict[str, Sequence[object]] = {
        "item": plan.items,
        "way": [way.item for way in ways],
        "resource": plan.resources,
    }
    # Any other field of the problem is the records' field of that name.
    for spec in array_fields():
        if spec.name not in given:
            axis, *by_period = spec.metadata["axes"]
            values = table(list(map(attrgetter(spec.name), records[axis])), periods, spec.metadata["default"])
            given[spec.name] = values if by_period else values[:, 0]
    return Problem.create(len(plan.items), periods, len(plan.resources), stores=len(plan.stores), **given)


def _routings(plan: Plan, ways: Sequence[Way]) -> dict[str, Any]:
    line_rows = {resource.code: row for row, resource in enumerate(plan.resources)}
    steps = [(row, line_rows[step.resource], step) for row, way in enumerate(ways) for step in way.item.routing]
    unit_time, setup_time = np.zeros((2, len(line_rows), len(ways)))
    for way, line, step in steps:
        unit_time[line, way] = step.unit_time
        setup_time[line, way] = step.setup_time
    return {"unit_time": unit_time, "setup_time": setup_time, "routing": [(way, line) for way, line, _ in steps]}


def _references(plan: Plan, ways: Sequence[Way]) -> dict[str, Any]:
    rows = way_rows(plan)
    store_rows = {store.code: row for row, store in enumerate(plan.stores)}
    return {
        "alternative_of": [way.item_row for way in ways[len(plan.items) :]],
        "components": [
            (row, rows[component.item], component.quantity)
            for row, way in enumerate(ways)
            for component in way.item.components
        ],
        "store": [NONE if item.store is None else store_rows[item.store] for item in plan.items],
        "set_up_for": [
            rows[line.set_up_for] if line.carry_over and line.set_up_for else NONE for line in plan.resources
        ],
        "pinned_order": pinned_order_of(plan),
        "forecast": (plan.forecast.back, plan.forecast.ahead, plan.forecast.fence),
    }


def pinned_order_of(plan: Plan) -> Order:
    """Without the names that a line cannot run, which only a file edited by hand has."""
    ways, rows = ways_of(plan), way_rows(plan)
    return Order.of(
        (row, period, rows[name])
        for row, line in enumerate(plan.resources)
        if line.pinned_order and line.is_sequenced
        for period, order in enumerate(line.pinned_order)
        for name in order or ()
        if name in rows and line.code in ways[rows[name]].lines
    )


def _families(plan: Plan) -> dict[str, Any]:
    """A family's number is the row of its first item, so that renaming it changes no digest."""
    numbers: dict[str, int] = {}
    family = np.array([numbers.setdefault(item.changeover_family, row) for row, item in enumerate(plan.items)], int)
    changeovers: list[tuple[int, int, int, float | None, float | None]] = []
    for row, line in enumerate(plan.resources):
        known = [
            (row, numbers[change.from_family], numbers[change.to_family], change.time, change.cost)
            for change in line.changeovers
            if change.from_family in numbers and change.to_family in numbers
        ]
        changeovers += known
        if line.changeovers and not known:
            changeovers.append((row, 0, 0, None, None))  # it lists nothing, and keeps the line sequenced
    return {"family": np.where(family == np.arange(len(family)), NONE, family), "changeovers": changeovers}


@per_inputs
def inputs_digest(plan: Plan) -> str:
    """Changes with every number that a solve reads, and with no name or note.

    Defaults are left out, so that a field added in a later version puts no saved schedule out of date.
    """
    problem = to_problem(plan)
    digest = hashlib.sha256(f"{problem.items} {problem.periods} {problem.resources}".encode())
    for spec in sorted(array_fields(), key=attrgetter("name")):
        values = getattr(problem, spec.name)
        # A table that is the same in every period is hashed by its first column, however it was written.
        if values.ndim == 2 and values.size and (not values.strides[1] or _constant_rows(values)):
            values = values[:, 0]
        if not _equal(values, np.full_like(values, spec.metadata["default"])):
            digest.update(spec.name.encode() + _as_bytes(values))
    structures: dict[str, Sequence[Any]] = {
        "alternative_of": [problem.alternative_of],
        "components": problem.components,
        "changeovers": problem.changeovers,
        "pinned_order": problem.pinned_order,
        # Only a sequenced line tells a step without hours from none, and the first step from the others.
        "routing": problem.steps if problem.sequenced.any() else (),
        "forecast": [problem.forecast] if any(problem.forecast) else (),
    }
    for name, columns in structures.items():
        if np.size(columns):
            digest.update(name.encode() + _as_bytes(np.array(columns)))
    return digest.hexdigest()[:32]


def _as_bytes(values: Array) -> bytes:
    """Adding zero takes the sign off -0.0."""
    return np.nan_to_num(values + 0.0, nan=-1.0).tobytes()


def _equal(one: Array, other: Array) -> bool:
    return bool(((one == other) | (np.isnan(one) & np.isnan(other))).all())


def _constant_rows(values: Array) -> bool:
    return _equal(values, values[:, :1])
