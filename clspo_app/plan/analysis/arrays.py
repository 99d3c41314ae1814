"""From a plan to the solver's arrays, and from its result back into the plan."""

import hashlib
import weakref
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import fields
from functools import wraps
from operator import attrgetter, is_
from typing import Any, TypeVar

import numpy as np

from clspo_app.plan.model.plan import Plan, Schedule
from clspo_solver import Evaluation, Problem, Result, evaluate
from clspo_solver.model.inputs import array_fields
from clspo_solver.model.legality import is_legal
from clspo_solver.model.problem import Array

T = TypeVar("T")


def per_plan(compute: Callable[[Plan], T]) -> Callable[[Plan], T]:
    """Remember the answer for the last few plans. Kept on the plan itself, it would fill the undo stack."""
    return _remembering(compute, weakref.ref, lambda known, plan: known() is plan)


def _per_inputs(compute: Callable[[Plan], T]) -> Callable[[Plan], T]:
    """The same, for an answer that a new schedule or name leaves as it is."""

    def inputs(plan: Plan) -> tuple[Any, ...]:
        return (plan.calendar, *plan.resources, *plan.items)

    def are_same(known: tuple[Any, ...], plan: Plan) -> bool:
        return len(known) == len(now := inputs(plan)) and all(map(is_, known, now))

    return _remembering(compute, inputs, are_same)


def _remembering(
    compute: Callable[[Plan], T], key: Callable[[Plan], Any], matches: Callable[[Any, Plan], bool]
) -> Callable[[Plan], T]:
    recent: deque[tuple[object, T]] = deque(maxlen=3)

    @wraps(compute)
    def remembered(plan: Plan) -> T:
        for known, answer in reversed(tuple(recent)):
            if matches(known, plan):
                return answer
        answer = compute(plan)
        recent.append((key(plan), answer))
        return answer

    return remembered


def table(values: Sequence[Any], periods: int, null: float = np.nan) -> Array:
    """A row for each number, list or None."""
    listed = [row for row, value in enumerate(values) if type(value) is tuple]
    single = np.array([0.0 if type(value) is tuple else null if value is None else value for value in values], float)
    rows = np.broadcast_to(single[:, None], (len(values), periods))
    if listed:
        rows = rows.copy()
        rows[listed] = np.array([values[row] for row in listed], float)
    return rows


@_per_inputs
def to_problem(plan: Plan) -> Problem:
    """The plan's inputs as arrays, with rows in the order of its items and resources."""
    periods = plan.calendar.periods
    arrays: dict[str, Any] = {}
    for spec in (spec for spec in array_fields() if not spec.kw_only):
        axes, null, read = spec.metadata["axes"], spec.metadata["default"], attrgetter(spec.name)
        if len(axes) == 1:
            arrays[spec.name] = table(list(map(read, plan.items)), 1, null)[:, 0]
        elif axes[1] == "period":
            records = plan.items if axes[0] != "resource" else plan.resources
            arrays[spec.name] = table(list(map(read, records)), periods, null)
        else:
            arrays[spec.name] = _routing_table(plan, read)
    return Problem.create(len(plan.items), periods, len(plan.resources), **arrays)


def _routing_table(plan: Plan, read: Callable[[Any], float]) -> Array:
    rows = {resource.code: row for row, resource in enumerate(plan.resources)}
    values = np.zeros((len(rows), len(plan.items)))
    for column, item in enumerate(plan.items):
        for step in item.routing:
            values[rows[step.resource], column] = read(step)
    return values


@_per_inputs
def inputs_digest(plan: Plan) -> str:
    """Changes with every number that a solve reads, and with no name or note."""
    problem = to_problem(plan)
    digest = hashlib.sha256(f"{problem.items} {problem.periods} {problem.resources}".encode())
    for spec in sorted((spec for spec in fields(problem) if spec.metadata), key=attrgetter("name")):
        values = getattr(problem, spec.name)
        # A table that is the same in every period is hashed by its first column, however it was written.
        if values.ndim == 2 and values.size and (not values.strides[1] or _constant_rows(values)):
            values = values[:, 0]
        # Defaults are left out, so that a field added in a later version puts no saved schedule out of date.
        if not np.array_equal(values, np.full_like(values, spec.metadata["default"]), equal_nan=True):
            digest.update(spec.name.encode() + np.nan_to_num(values + 0.0, nan=-1.0).tobytes())
    return digest.hexdigest()[:32]


def _constant_rows(values: Array) -> bool:
    return np.array_equal(values, np.broadcast_to(values[:, :1], values.shape), equal_nan=True)


def is_out_of_date(plan: Plan) -> bool:
    """Whether the inputs have changed since the schedule was made."""
    return plan.schedule is not None and plan.schedule.inputs != inputs_digest(plan)


def lots_of(plan: Plan, production: dict[str, tuple[float, ...]]) -> Array:
    return np.array(table([production.get(item.code, 0.0) for item in plan.items], plan.calendar.periods))


@per_plan
def evaluation_of(plan: Plan) -> Evaluation | None:
    """The saved schedule under the plan's present inputs, or None without one."""
    return None if plan.schedule is None else evaluate(to_problem(plan), lots_of(plan, plan.schedule.production))


def production_of(plan: Plan, lots: Array) -> dict[str, tuple[float, ...]]:
    return {item.code: tuple(row) for item, row in zip(plan.items, lots.tolist(), strict=True)}


def with_result(plan: Plan, result: Result) -> Plan:
    """The plan with this result, found for its inputs, as its schedule."""
    schedule = Schedule(
        production=production_of(plan, result.lots),
        inputs=inputs_digest(plan),
        lower_bound=result.lower_bound,
        late_bound=result.late_bound,
    )
    return plan.replace(schedule=schedule)


def standing_result(plan: Plan) -> Result | None:
    """The saved result, if a search made it and nothing has changed since: a steady solve leaves that alone."""
    schedule, evaluation = plan.schedule, evaluation_of(plan)
    if schedule is None or evaluation is None or schedule.late_bound is None or is_out_of_date(plan):
        return None
    if not is_legal(to_problem(plan), evaluation):
        return None
    lower_bound = None if schedule.lower_bound is None else min(schedule.lower_bound, evaluation.figures.cost)
    late_bound = min(schedule.late_bound, evaluation.figures.late)
    return Result(evaluation.lots, evaluation.figures, lower_bound, late_bound, seconds=0.0)
