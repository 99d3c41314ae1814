"""A colour for each family, the same on the planning board and on paper."""

import colorsys
from functools import cache, lru_cache
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from clspo_app.plan.analysis.problem import to_problem
from clspo_app.plan.model.plan import Plan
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


def family_colours(plan: Plan) -> FamilyColours:
    """Beside named families, items without one get greyer colours, so that the families stand out."""
    problem = to_problem(plan)
    made = np.unique(problem.item_of[problem.steps.way])
    return _coloured(tuple(map(attrgetter("code", "family"), plan.items)), tuple(made.tolist()))


@lru_cache(maxsize=2)
def _coloured(items: tuple[tuple[str, str | None], ...], made: tuple[int, ...]) -> FamilyColours:
    """From each item's code and family, and the rows of those that run on a line. A pin changes neither."""
    family_of = [family or code for code, family in items]
    named = dict.fromkeys(family_of[row] for row in made if items[row][1])
    names = named | dict.fromkeys(family_of[row] for row in made)
    families = tuple(
        Family(name, _colour(place, is_grey=bool(named) and name not in named), name in named)
        for place, name in enumerate(names)
    )
    places = {name: place for place, name in enumerate(names)}
    return FamilyColours(families, np.array([places.get(name, NONE) for name in family_of], np.int64))


@cache
def _colour(place: int, is_grey: bool) -> str:
    if place < len(TINTS) and not is_grey:
        return TINTS[place]
    lightness = (0.85, 0.73, 0.79)[place % 3]
    parts = colorsys.hls_to_rgb(place * GOLDEN_TURN % 1, lightness, 0.2 if is_grey else 0.6)
    return "#" + "".join(f"{round(255 * part):02x}" for part in parts)
