"""A bill of material read upwards."""

from typing import NamedTuple

from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.remembering import per_inputs
from clspo_app.plan.model.ways import ways_of


class Use(NamedTuple):
    way: int
    """The parent's row in `ways_of`."""
    quantity: float


def where_used(plan: Plan, code: str) -> tuple[Use, ...]:
    """The ways that take this item directly."""
    return tuple(_uses(plan).get(code, ()))


@per_inputs
def _uses(plan: Plan) -> dict[str, list[Use]]:
    uses: dict[str, list[Use]] = {}
    for row, way in enumerate(ways_of(plan)):
        for component in way.item.components:
            uses.setdefault(component.item, []).append(Use(row, component.quantity))
    return uses
