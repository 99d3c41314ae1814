"""The cooling runs that the search uses. Temperatures are shares of what a typical lot's timing is worth."""

from typing import Literal

from clspo_solver.methods.one_level.anneal.cooling import Recipe
from clspo_solver.methods.one_level.netted.scales import Scales

Purpose = Literal["refine", "explore", "polish", "descend", "new setups", "better setups"]

_REFINE = Recipe(hot=0.03, cold=0.001, soft_until=0.6, penalty=1.0, steps=500.0, answer_share=1.0)
_RECIPES: dict[Purpose, Recipe] = {
    "refine": _REFINE,
    "explore": _REFINE._replace(hot=0.08, cold=0.005, soft_until=0.0),
    "polish": _REFINE._replace(hot=1e-3, cold=1e-5, soft_until=0.0, penalty=1e4, steps=50.0),
    "descend": _REFINE._replace(hot=1e-14, cold=1e-14, soft_until=0.0, penalty=1e4, steps=10.0),
    # Overload starts cheap, so that setups can get past each other while hours are tight.
    "new setups": _REFINE._replace(hot=0.07, cold=0.025, penalty=0.2, answer_share=0.5),
    "better setups": _REFINE._replace(hot=0.08, cold=0.02, penalty=1.0, answer_share=0.5, steps=150.0),
}


def recipe_for(purpose: Purpose, scales: Scales, heat: float = 1.0) -> Recipe:
    recipe = _RECIPES[purpose]
    return recipe._replace(hot=recipe.hot * heat * scales.lot_value, cold=recipe.cold * scales.lot_value)
