"""Made-up plants of any size for the solver's tests and benchmarks. The same arguments give the same plant."""

import numpy as np

from clspo_solver import Problem

KINDS = ("linear", "setups", "full", "short")


def plant(kind, items, periods, seed):
    """`linear` is the paper's model, `setups` one line with setups, `full` has lot rules, `short` too few hours."""
    random = np.random.default_rng(seed)
    rich = kind in ("full", "short")
    lines = min(1 + items // 25, 8) if rich else 1
    mean = random.lognormal(4.7, 0.9, items) if rich else np.full(items, 140.0)
    season = 1 + 0.25 * np.sin(2 * np.pi * np.arange(periods) / periods - 1.5)
    demand = (mean[:, None] * random.normal(1, 0.43, (items, periods)).clip(0) * season).round()
    demand[:, :3] *= rich | (random.random((items, min(3, periods))) > 0.25)
    holding, cycle = random.uniform(0.1, 0.6, items).round(2), random.uniform(1.5, 4.5, items)

    routed = np.arange(lines)[:, None] == np.arange(items) % lines
    routed[0] |= rich & (random.random(items) < 0.3)
    unit_time = random.uniform(0.01, 0.03, routed.shape).round(4) * routed
    setup_time = random.uniform(0.4, 1.8, routed.shape).round(2) * routed * (kind != "linear")
    usual_load = unit_time @ demand.mean(1) + setup_time @ (1 / cycle)
    regular = np.tile((usual_load / (1.3 if kind == "short" else 0.9)).round(1)[:, None], periods)
    if rich and periods > 8:
        regular[:, 2 * periods // 3] = 0

    fields = {"demand": demand, "holding_cost": holding[:, None], "unit_time": unit_time, "setup_time": setup_time}
    fields |= {"regular_hours": regular, "overtime_limit": (0.2 * regular).round(1), "overtime_cost": 60}
    if kind == "linear":
        fields["unit_cost"] = (holding[:, None] * random.normal(7, 3, demand.shape).clip(0.1)).round(2)
    else:
        fields["setup_cost"] = (holding * mean * cycle**2 / 2).round()[:, None]
    if rich:
        fields |= _lot_rules(random, mean, periods)
    return Problem.create(items, periods, lines, **fields)


def _lot_rules(random, mean, periods):
    pack = random.choice([1, 1, 6, 12, 24, 50], len(mean))
    safety = (mean * random.choice([0, 0.5, 1], len(mean))).round()
    firm = np.full((len(mean), periods), np.nan)
    firm[:, 0] = np.where(random.random(len(mean)) < 0.1, (2 * mean // pack + 1) * pack, np.nan)
    return {
        "lot_multiple": pack,
        "min_lot": random.integers(3, size=len(mean)) * mean // pack * pack,
        "safety_stock": safety[:, None],
        "opening_stock": (safety + mean * random.uniform(0.5, 3, len(mean))).round(),
        "firm": firm,
    }


def mixed(seed, items=2, periods=3, lines=2, size=1, any_amount=False):
    """A plant in which any rule may turn up beside any other. Quantities are a few times `size`."""
    random = np.random.default_rng(seed)
    cells, hours = (items, periods), (lines, periods)

    def sometimes(share, values, otherwise=0.0):
        return np.where(random.random(np.shape(values)) < share, values, otherwise)

    def amounts(most, shape):
        return random.integers(0, most * size + 1, shape)

    multiple = random.choice([0, 1, 2] if any_amount else [1, 1, 2], items)
    least = sometimes(0.4, amounts(4, items))
    regular_cost = sometimes(0.4, random.integers(0, 3, hours))
    routed = random.random((lines, items)) < (1 if lines == 1 else 0.7)
    return Problem.create(
        items,
        periods,
        lines,
        demand=amounts(2, cells) + sometimes(0.1, np.full(cells, 0.5)),
        orders=sometimes(0.2, amounts(3, cells)),
        receipts=sometimes(0.15, amounts(2, cells)),
        opening_stock=sometimes(0.4, amounts(3, items) - size),
        safety_stock=sometimes(0.4, np.ones((items, 1))) * amounts(1, cells),
        unit_cost=sometimes(0.5, random.integers(0, 5, cells)) / size,
        holding_cost=random.integers(0, 4, cells) / size,
        setup_cost=sometimes(0.8, random.integers(0, 12, cells)),
        priority=random.choice([1, 1, 3], items),
        late_cost=sometimes(0.3, random.integers(0, 6, items) / size, np.nan),
        shortfall_cost=sometimes(0.4, random.integers(0, 6, items) / size, np.nan),
        min_lot=least,
        max_lot=sometimes(0.3, least + 2 + amounts(2, items), np.inf),
        lot_multiple=multiple,
        firm=sometimes(0.1, amounts(3, cells), np.nan),
        unit_time=routed * random.choice([0, 0.5, 1, 1, 1.5], routed.shape) / size,
        setup_time=routed * random.choice([0, 0.5, 1], routed.shape),
        regular_hours=sometimes(0.9, random.integers(items, 3 * items + 1, hours)),
        overtime_limit=sometimes(0.7, random.integers(0, 2 * items, hours)),
        regular_cost=regular_cost,
        overtime_cost=regular_cost + random.integers(0, 5, hours),
    )
