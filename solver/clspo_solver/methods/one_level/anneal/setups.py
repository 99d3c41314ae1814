"""Annealing over setups, with the best amounts for each found exactly by the network."""

import numpy as np

from clspo_solver.methods.one_level.anneal.balancing import balance
from clspo_solver.methods.one_level.anneal.cooling import Recipe, boosted, penalty_at, temperature_at
from clspo_solver.methods.one_level.anneal.network import (
    Network,
    book,
    priced_cost,
    refresh,
    restore_item,
    save_item,
    settle_item,
)
from clspo_solver.methods.one_level.netted.costs import below, chance
from clspo_solver.methods.one_level.netted.netting import Model
from clspo_solver.model.problem import Array
from clspo_solver.runtime.compiling import inlined, kernel, routine


@kernel
def cool_setups(model: Model, network: Network, recipe: Recipe, start: float, end: float, moves: int) -> None:
    """Take the run from one progress to another in this many moves."""
    steps = max(min(int((end - start) * recipe.steps + 0.5), moves // 50), 1)
    for step in range(steps):
        progress = start + (end - start) * (step + 0.5) / steps
        _adjust_penalties(network, recipe, progress)
        value, temperature = reoptimise(model, network), temperature_at(recipe, progress)
        for _ in range(moves // steps + 1):
            change = try_setups(model, network, -temperature * np.log(chance(network.random)), recipe.answer_share)
            value += change
            if change < 0 and value < network.best_value[0] and not _is_overloaded(network):
                network.best_value[0] = value
                _write_lots(network, network.best_lots)
    _write_lots(network, network.lots)


@inlined
def _adjust_penalties(network: Network, recipe: Recipe, progress: float) -> None:
    for node in range(len(network.supply)):
        hours = network.supply[node]
        hours.boost = boosted(hours.boost, network.nodes[node].load - hours.room > hours.dust, progress, 1.0)
        hours.penalty = hours.overload_price + hours.hour_value * hours.boost * penalty_at(recipe, progress)


@routine
def reoptimise(model: Model, network: Network) -> float:
    """Find the best amounts from any prices. Returns the objective with its penalties, less the model's constant."""
    for index in range(len(network.supply)):
        hours, node = network.supply[index], network.nodes[index]
        above = min(max(node.price - hours.regular_cost, 0.0), hours.premium + hours.penalty)
        node.price, node.load = hours.regular_cost + above, 0.0
        node.bought = hours.room if above > hours.premium else hours.regular
    for item in range(len(model.items)):
        for position in range(network.counts[item]):
            refresh(model.cells[item], network.spans[item], position, network.makers[item])
        settle_item(model, network, item)
        book(network, item, network.spans[item], network.counts[item], 1)
    balance(model, network, np.inf)
    _accept(network)
    value = 0.0
    for item in range(len(model.items)):
        value += priced_cost(model, network, item, network.spans[item], network.counts[item], 0.0)
    for index in range(len(network.supply)):
        hours, load = network.supply[index], network.nodes[index].load
        value += hours.regular_cost * load + hours.premium * max(load - hours.regular, 0.0)
        value += hours.penalty * max(load - hours.room, 0.0)
    return value


@routine
def try_setups(model: Model, network: Network, allowed: float, pair_share: float) -> float:
    """Change one item's setups, or two items' in opposite ways. Returns the change, or 0 if it was not allowed."""
    random, items = network.random, len(model.items)
    item, other = below(random, items), -1
    vacated, filled = _random_edit(model, network, item)
    change = _reprice(model, network, item) if vacated >= 0 or filled >= 0 else np.inf
    if change < allowed and chance(random) < pair_share:
        first = below(random, items)
        for offset in range(items):
            candidate = first + offset if first + offset < items else first + offset - items
            if candidate != item and _answer(model, network, candidate, vacated, filled):
                other = candidate
                change += _reprice(model, network, other)
                break
    if change >= allowed:
        for touched in (item, other):
            if touched >= 0 and network.saved_counts[touched]:
                restore_item(network, touched)
        return 0.0
    for touched in (item, other):
        if touched >= 0:
            book(network, touched, network.saved_spans[touched], network.saved_counts[touched], -1)
            book(network, touched, network.spans[touched], network.counts[touched], 1)
    change += balance(model, network, allowed - change)
    if change < allowed:
        _accept(network)
        return change
    for touched in range(items):
        if network.saved_counts[touched]:
            book(network, touched, network.spans[touched], network.counts[touched], -1)
            restore_item(network, touched)
            book(network, touched, network.spans[touched], network.counts[touched], 1)
    for node in range(len(network.nodes)):
        network.nodes[node] = network.saved_nodes[node]
    return 0.0


@inlined
def _accept(network: Network) -> None:
    for item in range(len(network.counts)):
        network.saved_counts[item] = 0
    for node in range(len(network.nodes)):
        network.saved_nodes[node] = network.nodes[node]


@inlined
def _random_edit(model: Model, network: Network, item: int) -> tuple[int, int]:
    """Returns a period that lost a setup and one that gained one; -1 for none."""
    random, spans, count = network.random, network.spans[item], network.counts[item]
    kind, period = below(random, 12), network.window[0] + below(random, network.window[1] - network.window[0])
    if kind < 2 or count == 1:
        return -1, period if _add(model, network, item, period) else -1
    position = 1
    while position < count - 1 and 2 * period > spans[position].period + spans[position + 1].period:
        position += 1
    vacated, way, filled = spans[position].period, 1 if below(random, 2) else -1, -1
    before, after = spans[position - 1].period, spans[position + 1].period
    _drop(network, item, position)
    if kind < 7:
        filled = vacated + way * (1 if below(random, 4) else 2)
    elif kind == 8:  # one setup becomes two
        _add(model, network, item, before + 1 + below(random, after - before - 1))
        filled = before + 1 + below(random, after - before - 1)
    elif kind == 9 and position < count - 1:  # two become one
        _drop(network, item, position)
        filled = vacated + below(random, after - vacated + 1)
    elif kind > 9:  # this one goes, or not, and the next few move along
        filled, first = vacated + way if kind == 10 else -1, position
        last = min(position + 1 + below(random, 3), network.counts[item])
        if kind == 11 and way > 0:
            first, last = max(position - 1 - below(random, 3), 1), position
        for index in range(last - first):
            moving = last - 1 - index if way > 0 else first + index
            period = spans[moving].period + way
            if spans[moving - 1].period < period < spans[moving + 1].period and model.cells[item, period].most > 0:
                spans[moving].period = period
                spans[moving].is_stale = spans[moving - 1].is_stale = 1
    return vacated, filled if _add(model, network, item, filled) else -1


@inlined
def _answer(model: Model, network: Network, item: int, vacated: int, filled: int) -> bool:
    """Leave the period that another item has filled, or move into the one that it left."""
    random = network.random
    if filled < 0:
        filled = vacated + (1 if below(random, 2) else -1)
    if not 0 <= filled < model.cells.shape[1]:
        return False
    position = network.positions[network.makers[item].first_node + filled, item]
    if not position:
        return False
    if vacated < 0 or not below(random, 4):
        vacated = filled + below(random, 3) - 1
    _drop(network, item, position)
    if vacated != filled:
        _add(model, network, item, vacated)
    return True


@inlined
def _drop(network: Network, item: int, position: int) -> None:
    save_item(network, item)
    spans = network.spans[item]
    spans[position - 1].is_stale = 1
    for later in range(position, network.counts[item]):
        spans[later] = spans[later + 1]
    network.counts[item] -= 1


@routine
def _add(model: Model, network: Network, item: int, period: int) -> bool:
    if not 0 <= period < model.cells.shape[1] or model.cells[item, period].most == 0:
        return False
    spans, position = network.spans[item], 1
    while spans[position].period < period:
        position += 1
    if spans[position].period == period:
        return False
    save_item(network, item)
    for later in range(network.counts[item], position - 1, -1):
        spans[later + 1] = spans[later]
    spans[position].period = period
    spans[position].is_stale = spans[position - 1].is_stale = 1
    network.counts[item] += 1
    return True


@routine
def _reprice(model: Model, network: Network, item: int) -> float:
    """Give the edited item legal amounts, then its cheapest ones. Returns its change in cost at the present prices."""
    spans, count, required = network.spans[item], network.counts[item], network.required
    least, dust, lowest = network.makers[item].least, network.makers[item].dust, 0.0
    for position in range(count - 1, -1, -1):
        end = spans[position + 1].period
        required[position] = max(lowest, model.cells[item, end - 1].floor if end else 0.0)
        lowest = required[position] - model.cells[item, max(spans[position].period, 0)].most
    if required[0] > dust:
        return np.inf
    for position in range(count):
        span = spans[position]
        if position:
            last, before = model.cells[item, spans[position + 1].period - 1], spans[position - 1].level
            level = max(max(last.need, last.safe) if span.is_stale else span.level, required[position])
            level = min(max(level, before + least), before + model.cells[item, span.period].most)
            span.is_stale |= level != span.level
            span.level = level
        if span.is_stale:
            refresh(model.cells[item], spans, position, network.makers[item])
    settle_item(model, network, item)
    now = priced_cost(model, network, item, network.spans[item], count, 1.0)
    return now - priced_cost(model, network, item, network.saved_spans[item], network.saved_counts[item], 1.0)


@inlined
def _is_overloaded(network: Network) -> bool:
    overloaded = False
    for node in range(len(network.supply)):
        overloaded |= network.nodes[node].load - network.supply[node].room > network.supply[node].dust
    return overloaded


@inlined
def _write_lots(network: Network, lots: Array) -> None:
    for item in range(lots.shape[0]):
        spans = network.spans[item]
        for period in range(lots.shape[1]):
            lots[item, period] = 0.0
        for position in range(1, network.counts[item]):
            lots[item, spans[position].period] = max(spans[position].level - spans[position - 1].level, 0.0)
