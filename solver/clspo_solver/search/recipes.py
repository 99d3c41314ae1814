"""The cooling runs that the search uses. Temperatures are shares of what a typical lot's timing is worth."""

from typing import Literal

from clspo_solver.netting import Model
from clspo_solver.search.cooling import Recipe
from clspo_solver.search.scales import Scales
from clspo_solver.tune import P

Purpose = Literal["setups", "explore", "refine", "polish", "descend"]


def recipe_for(purpose: Purpose, model: Model, scales: Scales) -> Recipe:
    value = scales.lot_value
    recipe = Recipe(
        hot=P("t0", 0.03) * value,
        cold=P("t1", 0.001) * value,
        soft_until=P("soft", 0.6),
        softest=P("s0", 1.0),
        hardest=P("s1", 30.0),
        price_rate=P("rate", 0.05),
        penalty=P("pen", 1.0),
        rise=P("up", 1.05),
        fall=P("down", 0.99),
        answering=P("ans", 6.0),
        answer_share=P("share", 1.0),
        steps=P("steps", 500.0),
    )
    if purpose == "setups":
        return recipe._replace(
            hot=P("f0", 0.15) * value, cold=P("f1", 0.03) * value, penalty=P("fpen", 0.2), answer_share=0.5
        )
    if purpose == "explore":
        return recipe._replace(hot=P("e0", 0.1) * value, cold=P("e1", 0.005) * value, soft_until=P("esoft", 0.0))
    if purpose == "polish":
        return recipe._replace(hot=1e-3 * value, cold=1e-5 * value, soft_until=0.0, penalty=1e4, steps=50.0)
    if purpose == "descend":
        return recipe._replace(hot=1e-14 * value, cold=1e-14 * value, soft_until=0.0, penalty=1e4, steps=10.0)
    return recipe
