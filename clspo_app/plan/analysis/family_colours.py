"""A colour for each family, the same on the planning board and on paper."""

import colorsys
from functools import cache
from typing import NamedTuple

import numpy as np

from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.remembering import per_inputs
from clspo_app.plan.model.ways import ways_of
from clspo_solver.model.arrays import NONE, Indices

# fmt: off
TINTS = (
    "#9cc7f5", "#a3d9a5", "#f9c289", "#c9b3f0", "#f5afcb", "#8ed8d2",
    "#efe08a", "#d5b9a0", "#b3bce8", "#cde38a", "#f7a99a", "#bfe9f7",
)
# fmt: on
"""Light enough for dark text. Neighbours differ most."""
GOLDEN_TURN = 0.381966
"""Hues that are this part of a turn apart never repeat, and spread evenly."""


class Family(NamedTuple):
    name: str
    colour: str
    """As #rrggbb."""
    is_named: bool
    """Otherwise it is one item without a family, and goes by that item's code."""


class FamilyColours(NamedTuple):
    families: tuple[Family, ...]
    """Those that are made on a line, the named ones first."""
    of_item: Indices
    """Each item's place among the families, or NONE."""


@per_inputs
def family_colours(plan: Plan) -> FamilyColours:
    """Beside named families, items without one get greyer colours, so that the families stand out."""
    made = [way.item for way in ways_of(plan) if way.item.routing]
    named = dict.fromkeys(item.family for item in made if item.family)
    names = named | dict.fromkeys(item.changeover_family for item in made)
    families = tuple(
        Family(name, _colour(place, is_grey=bool(named) and name not in named), name in named)
        for place, name in enumerate(names)
    )
    places = {name: place for place, name in enumerate(names)}
    of_item = [places.get(item.changeover_family, NONE) for item in plan.items]
    return FamilyColours(families, np.array(of_item, np.int64))


@cache
def _colour(place: int, is_grey: bool) -> str:
    if place < len(TINTS) and not is_grey:
        return TINTS[place]
    lightness = (0.85, 0.73, 0.79)[place % 3]
    parts = colorsys.hls_to_rgb(place * GOLDEN_TURN % 1, lightness, 0.2 if is_grey else 0.6)
    return "#" + "".join(f"{round(255 * part):02x}" for part in parts)
