"""The kinds of value in a plan, and how a field describes itself to grids, import, export and tooltips."""

from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Discriminator, Field, Strict, Tag

MAX_NUMBER = 1e12
MAX_ITEMS = 20_000
MAX_PERIODS = 1_100
MAX_CELLS = 2_000_000
MAX_RESOURCES = 200
MAX_STEPS = 1_000_000  # of all routings together
MAX_TEXT = 32_767  # what a cell of a workbook holds

Text = Annotated[str, Strict(), Field(max_length=MAX_TEXT)]
Code = Annotated[Text, Field(pattern=r"\S")]
Signed = Annotated[float, Strict(), Field(ge=-MAX_NUMBER, le=MAX_NUMBER, allow_inf_nan=False)]
Amount = Annotated[float, Strict(), Field(ge=0, le=MAX_NUMBER, allow_inf_nan=False)]
Positive = Annotated[float, Strict(), Field(gt=0, le=MAX_NUMBER, allow_inf_nan=False)]
WHOLE = BeforeValidator(lambda value: int(value) if type(value) is float and value.is_integer() else value)
"""Comes last in an integer's annotation, so that 4.0, as many programs write it, is 4."""
Series = Annotated[
    Annotated[Amount, Tag("one")] | Annotated[tuple[Amount, ...], Tag("list")],
    Discriminator(lambda value: "list" if isinstance(value, list | tuple) else "one"),
]
"""One number for all periods, or one per period."""
Pins = tuple[Amount | None, ...]

Shape = Literal["text", "number", "series", "pins"]
Unit = Literal["", "units", "hours", "hours per unit", "money", "money per unit", "money per hour"]
OverTime = Literal["holds", "adds up", "per period"]


@dataclass(frozen=True)
class About:
    """What the planner is told of a field. Pass `label` and `help` through `tr` where they are shown."""

    label: str
    shape: Shape
    unit: Unit = ""
    help: str = ""
    headers: tuple[str, ...] = ()
    """Other column headers that mean this field in an imported file."""
    over_time: OverTime = "holds"
    """In a period twice as long, a level holds, two amounts add up, and a cost per period doubles."""


class Record(BaseModel):
    """Immutable. An edit returns a new record that shares all that is unchanged."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    def replace(self, **changes: Any) -> Self:
        """Raises pydantic's ValidationError, which `validation.faults_in` words for a planner."""
        return type(self)(**(self.__dict__ | changes))


@cache
def described(record: type[Record]) -> dict[str, About]:
    """The fields of a record that a planner sees, by key, in the order of display."""
    return {
        key: about for key, spec in record.model_fields.items() for about in spec.metadata if isinstance(about, About)
    }


def keys_where(record: type[Record], over_time: OverTime) -> tuple[str, ...]:
    return tuple(key for key, about in described(record).items() if about.over_time == over_time)


def per_period(series: float | tuple[float, ...], periods: int) -> tuple[float, ...]:
    return series if isinstance(series, tuple) else (series,) * periods


def compact(values: tuple[float, ...]) -> float | tuple[float, ...]:
    """One number where all periods have the same."""
    return values[0] if values.count(values[0]) == len(values) else values
