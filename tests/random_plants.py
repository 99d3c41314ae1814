"""Made-up whole plants, small enough to prove, in which any rule may turn up beside any other."""

import numpy as np

from clspo_solver import Problem
from made_up_plants import mixed


def whole_plant(seed, items=3, periods=3, lines=2, alternatives=1, size=1, any_amount=False):
    """The same arguments give the same plant. Quantities are a few times `size`. Components follow their parents."""
    random = np.random.default_rng([seed, 1])
    alternative_of = random.integers(0, items, random.integers(0, alternatives + 1))
    item_of = np.r_[np.arange(items), alternative_of]
    ways, cells = len(item_of), (items, periods)
    by_way = mixed(seed, ways, periods, lines, size, any_amount)

    def sometimes(share, values, otherwise=0.0):
        return np.where(random.random(np.shape(values)) < share, values, otherwise)

    def amounts(most, shape):
        return random.integers(0, most * size + 1, shape)

    components = [
        (way, part, random.choice([1, 1, 1, 2, 0.5]))
        for way in range(ways)
        for part in range(item_of[way] + 1, items)
        if random.random() < min(0.45, 1.5 / items)
    ]
    is_sold = np.where(np.isin(np.arange(items), [part for _, part, _ in components]), random.random(items) < 0.3, True)
    has_hours = (by_way.unit_time > 0) | (by_way.setup_time > 0)
    routing = [(way, line) for way in range(ways) for line in random.permutation(lines) if has_hours[line, way]]
    opening_stock = by_way.opening_stock[:items] + sometimes(0.3, amounts(3, items))
    return Problem.create(
        items,
        periods,
        lines,
        stores=1,
        alternative_of=alternative_of,
        components=components,
        routing=routing,
        **{name: getattr(by_way, name) for name in _BY_WAY_OR_LINE},
        **{name: getattr(by_way, name)[:items] for name in _BY_ITEM},
        **{name: getattr(by_way, name)[:items] * is_sold[:, None] for name in ("demand", "orders")},
        **_sequencing(random, item_of, has_hours, periods),
        opening_stock=opening_stock,
        at_least=sometimes(0.06, amounts(2, (ways, periods))),
        lead_time=sometimes(0.2, random.choice([1, 1, 2], ways)),
        scrap=sometimes(0.15, random.choice([0.2, 0.5], ways)),
        overdue=sometimes(0.1, amounts(1, items)),
        shelf_life=sometimes(0.3, random.integers(0, 3, items), np.inf),
        expiring=sometimes(0.1, amounts(2, cells)) * (opening_stock > 0)[:, None],
        waste_cost=sometimes(0.5, random.integers(0, 6, items) / size),
        store=sometimes(0.4, np.zeros(items), -1),
        space=random.choice([1, 1, 0.5, 2], items),
        store_space=amounts(items, (1, periods)),
        overtime_block=sometimes(0.3, random.choice([1, 2, 3], (lines, 1))),
        forecast=sometimes(0.2, np.ones(3)).astype(int).tolist(),
    )


_BY_ITEM = ("receipts", "safety_stock", "holding_cost", "priority", "late_cost", "shortfall_cost")
_BY_WAY_OR_LINE = (
    *("unit_cost", "setup_cost", "firm", "min_lot", "max_lot", "lot_multiple", "unit_time", "setup_time"),
    *("regular_hours", "overtime_limit", "regular_cost", "overtime_cost"),
)


def _sequencing(random, item_of, runs_on, periods):
    """Changeover tables that may break the triangle rule, carry-over and pinned orders."""
    items, lines = item_of.max() + 1, len(runs_on)
    family = np.where(random.random(items) < 0.5, random.integers(0, 2, items), np.arange(items))
    carry_over, changeovers, pinned_order = random.random(lines) < 0.5, [], []
    set_up_for = np.full(lines, -1)
    for line, ways in enumerate(map(np.flatnonzero, runs_on)):
        table = random.choice(["none", "free within", "any", "any"])
        pairs = [(before, after) for before in np.unique(family) for after in np.unique(family)]
        if table == "free within":
            changeovers += [(line, before, after, 0, 0) for before, after in pairs if before == after]
        elif table == "any":
            changeovers += [
                (line, *pair, random.choice([np.nan, 0, 0.5, 1, 3]), random.choice([np.nan, 0, 1, 4, 20]))
                for pair in pairs
                if random.random() < 0.7
            ]
        if carry_over[line] and len(ways) and random.random() < 0.5:
            set_up_for[line] = item_of[random.choice(ways)]
        if (carry_over[line] or any(row[0] == line for row in changeovers)) and random.random() < 0.2:
            period = random.integers(periods)
            pinned_order += [(line, period, way) for way in random.permutation(ways)[:3]]
    return {
        "family": family,
        "carry_over": carry_over,
        "set_up_for": set_up_for,
        "changeovers": changeovers,
        "pinned_order": pinned_order,
    }
