"""A plan as JSON that people can read and compare: an item a line, no defaults, and 120 rather than 120.0."""

import json
from functools import cache
from typing import Any

from pydantic_core import to_json

from clspo_app.plan.model.fields import Record
from clspo_app.plan.model.plan import Plan, format_version
from clspo_app.plan.model.scenario import Scenario
from clspo_app.plan.model.schedule import Release, Schedule
from clspo_app.plan.model.way_parts import NO_LIMIT

_ALWAYS_WRITTEN = {"format", "version", "resources", "items"}

_string = json.JSONEncoder(ensure_ascii=False).encode


def plan_bytes(plan: Plan) -> bytes:
    return (_spread(_given(plan) | {"version": format_version(plan)}, "") + "\n").encode()


@cache
def _defaults(kind: type[Record]) -> dict[str, Any]:
    return {
        key: spec.get_default(call_default_factory=True)
        for key, spec in kind.model_fields.items()
        if not spec.is_required() and not (kind is Plan and key in _ALWAYS_WRITTEN)
    }


@cache
def _file_keys(kind: type[Record]) -> dict[str, str]:
    return {key: spec.serialization_alias or key for key, spec in kind.model_fields.items()}


def _given(record: Record) -> dict[str, Any]:
    defaults, file_keys = _defaults(type(record)), _file_keys(type(record))
    return {
        file_keys[key]: value for key, value in record.__dict__.items() if key not in defaults or value != defaults[key]
    }


def _spread(value: object, indent: str) -> str:
    """A line for each part of the big containers, and one line for anything else."""
    inner = indent + " "
    if isinstance(value, Scenario | Schedule | Release):
        value = _given(value)
    if isinstance(value, dict) and value:
        lines = (f"{inner}{_string(key)}: {_spread(part, inner)}" for key, part in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, tuple) and value and isinstance(value[0], Record):
        return "[\n" + ",\n".join(inner + _spread(part, inner) for part in value) + f"\n{indent}]"
    return _inline(value)


def _inline(value: object) -> str:
    if isinstance(value, str):
        return _string(value)
    if isinstance(value, float):
        return "null" if value == NO_LIMIT else repr(float(value)).removesuffix(".0")
    if isinstance(value, tuple) and value and isinstance(value[0], Record):
        return "[" + ", ".join(map(_inline, value)) + "]"
    if isinstance(value, Record):
        return "{" + ", ".join(f'"{key}": {_inline(part)}' for key, part in _given(value).items()) + "}"
    text = to_json(value).decode()
    return text if '"' in text else text.replace(".0,", ",").replace(".0]", "]")
