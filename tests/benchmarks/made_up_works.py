"""Made-up whole plants of any size, for the race."""

import numpy as np

from clspo_solver import Problem


def whole(kind, products, periods, seed):
    return {"lines": _parallel_lines, "assembly": _assembly, "works": _three_levels}[kind](
        np.random.default_rng(seed), products, periods
    )


def _demand(random, products, periods):
    mean = random.lognormal(5, 0.6, products)
    return mean, (mean[:, None] * random.uniform(0.5, 1.5, (products, periods))).round()


def _washes(random, lines, families):
    """Going to a later family is quick. Going back needs a wash."""
    hours = np.where(np.triu(np.ones((families, families))), 0.5, 3.0) * random.uniform(0.7, 1.3, (families, families))
    return [(line, *pair, hours[pair], 90 * hours[pair]) for line in range(lines) for pair in np.ndindex(hours.shape)]


def _parallel_lines(random, products, periods):
    """Each product runs on two of the lines, which carry over and are 90% full. Lateness has a price."""
    mean, demand = _demand(random, products, periods)
    lines = max(products // 7, 2)
    line = (np.arange(2 * products) % products + np.repeat([0, 1], products)) % lines
    unit_time = np.zeros((lines, 2 * products))
    unit_time[line, np.arange(2 * products)] = np.tile(random.uniform(0.05, 0.1, products), 2) * np.repeat(
        [1, 1.2], products
    )
    return Problem.create(
        products,
        periods,
        lines,
        demand=demand,
        opening_stock=2 * mean.round(),
        holding_cost=random.uniform(0.2, 0.6, (products, 1)),
        late_cost=4,
        lot_multiple=0,
        min_lot=np.tile(mean.round(), 2),
        alternative_of=np.arange(products),
        unit_time=unit_time,
        regular_hours=(unit_time[:, :products] @ mean).mean() / 0.9,
        carry_over=True,
        changeovers=_washes(random, lines, products),
    )


def _assembly(random, products, periods):
    """Three levels on a line each. Every item takes two of the level below, and overtime is dear."""
    mean, demand = _demand(random, products, periods)
    demand[:, :2] = 0
    parts = [
        (item, (item // products + 1) * products + part, 1)
        for item in range(2 * products)
        for part in random.choice(products, 2, replace=False)
    ]
    need = np.concatenate([mean, np.zeros(2 * products)])
    for item, part, _ in parts:
        need[part] += need[item]
    holding = np.repeat([7.0, 3.0, 1.0], products)
    on_line = np.repeat(np.eye(3), products, axis=1)
    return Problem.create(
        3 * products,
        periods,
        3,
        demand=np.concatenate([demand, np.zeros((2 * products, periods))]),
        holding_cost=holding[:, None],
        setup_cost=(need * random.uniform(1, 6, len(need)))[:, None],
        lot_multiple=0,
        unit_time=on_line,
        setup_time=15 * on_line,
        regular_hours=(on_line @ (need + 15) / 0.85)[:, None],
        overtime_limit=(on_line @ need)[:, None],
        overtime_cost=500,
        components=parts,
    )


def _three_levels(random, products, periods):
    """Bought ingredients, mixes that keep two weeks, and packs filled on lines with washes and Saturday shifts."""
    mean, demand = _demand(random, products, periods)
    mixes, fillers = max(products // 4, 2), max(products // 20, 1)
    mix_of = np.arange(products) % mixes
    mix_need = np.bincount(mix_of, 3 * mean)
    counts = products, mixes, mixes
    items = sum(counts)
    unit_time = np.zeros((fillers + 1, items))
    unit_time[mix_of % fillers, np.arange(products)] = 0.02
    unit_time[fillers, products : products + mixes] = 0.002
    need = np.concatenate([mean, mix_need, mix_need])
    usual_hours = (unit_time @ need + 0.7 * (unit_time > 0).sum(1))[:, None]
    return Problem.create(
        items,
        periods,
        fillers + 1,
        stores=1,
        demand=np.concatenate([demand, np.zeros((2 * mixes, periods))]),
        opening_stock=(np.repeat([2, 0, 5], counts) * need).round(),
        holding_cost=np.repeat([0.3, 0.03, 0.01], counts)[:, None],
        setup_cost=np.repeat([200, 120, 90], counts)[:, None],
        lot_multiple=np.repeat([12, 250, 100], counts),
        lead_time=np.repeat([0, 0, 2], counts),
        scrap=np.repeat([0, 0.02, 0], counts),
        shelf_life=np.repeat([8, 2, np.inf], counts),
        waste_cost=1,
        store=np.repeat([0, -1, -1], counts),
        store_space=2.5 * mean.sum(),
        family=np.concatenate([mix_of % 4, 4 + np.arange(2 * mixes)]),
        unit_time=unit_time,
        setup_time=1.5 * (unit_time > 0),
        regular_hours=usual_hours.round(),
        overtime_limit=8 * np.ceil(usual_hours / 16),
        overtime_block=8,
        overtime_cost=55,
        carry_over=np.arange(fillers + 1) < fillers,
        changeovers=_washes(random, fillers, 4),
        components=[(item, products + mix_of[item], 3) for item in range(products)]
        + [(products + mix, products + mixes + mix, 1) for mix in range(mixes)],
    )
