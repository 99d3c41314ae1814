"""Answers about a plan, worked out once for as long as the plan is the same."""

import weakref
from collections import deque
from collections.abc import Callable
from functools import wraps
from operator import is_
from typing import Any, TypeVar

from clspo_app.plan.model.plan import Plan

T = TypeVar("T")


def per_plan(compute: Callable[[Plan], T]) -> Callable[[Plan], T]:
    """Remember the answer for the last few plans. Kept on the plan itself, it would fill the undo stack."""
    return _remembering(compute, weakref.ref, lambda known, plan: known() is plan)


def per_inputs(compute: Callable[[Plan], T]) -> Callable[[Plan], T]:
    """The same, for an answer that a new schedule or name leaves as it is."""

    def inputs(plan: Plan) -> tuple[Any, ...]:
        return (plan.calendar, plan.forecast, *plan.stores, *plan.resources, *plan.items)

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
