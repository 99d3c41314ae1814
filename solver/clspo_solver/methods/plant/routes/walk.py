"""The moves of the annealing. Most are refused by a bound, before any linear program is solved."""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.plant.routes import simplex
from clspo_solver.methods.plant.routes.network import Network
from clspo_solver.methods.plant.routes.pricing import Setups, price_routes
from clspo_solver.methods.plant.routes.simplex import Basis, Work
from clspo_solver.model.arrays import NONE, Array, Indices, Mask
from clspo_solver.runtime.compiling import inlined, kernel, routine
from clspo_solver.runtime.random_numbers import RandomState, one_in, random_below, random_share

PIVOTS_PER_ROW = 10
PIVOTS_PER_ROW_AT_FIRST = 100
PIVOTS_BEFORE_RESTART = 40
"""For each row. Rounding errors gather in the inverse."""
LARGEST_MOVE = 4
REMEMBERED_MOVES = 8191


class Walk(NamedTuple):
    setups: Setups
    basis: Basis
    trial: Basis
    work: Work
    cost: Array
    """The present one, and the best."""
    prices: Array
    """At the present optimum."""
    move: Indices
    """The cells, by switch and period, that it flips."""
    refutations: Array
    """By move: how the prices had changed when they last showed it to be too dear."""
    surcharges: Array
    """The first one on a route that is blocked, and on passing a limit."""
    tries: Indices
    """How many linear programs were begun, and how many of those moves were kept."""
    pivots_in_basis: Indices
    best_is_on: Mask
    best_lots: Array
    random: RandomState


@kernel
def switch_to(network: Network, walk: Walk, is_on: Mask) -> None:
    for switch in range(len(is_on)):
        for period in range(is_on.shape[1]):
            if is_on[switch, period] != walk.setups.is_on[switch, period]:
                _flip(network, walk, switch * is_on.shape[1] + period, False)
    _restart(network, walk)


@kernel
def anneal(network: Network, walk: Walk, temperature: float, promise: float, steps: int) -> None:
    """A step is a pivot or a move that is drawn. A move is tried if its bound leaves a gain of about `promise`."""
    pivots, rows = walk.work.pivots, len(walk.prices)
    end = pivots[0] + steps
    while pivots[0] < end:
        pivots[0] += 1
        count = _propose(network, walk)
        if count:
            to_beat = walk.cost[0] - temperature * np.log(random_share(walk.random))
            _try(network, walk, count, to_beat, to_beat + promise * np.log(random_share(walk.random)))
        if walk.pivots_in_basis[0] > PIVOTS_BEFORE_RESTART * rows:
            _restart(network, walk)


@routine
def _restart(network: Network, walk: Walk) -> None:
    simplex.begin(network, walk.setups, walk.basis)
    most_pivots = PIVOTS_PER_ROW_AT_FIRST * len(walk.prices)
    _arrive(walk, simplex.optimise(network, walk.setups, walk.basis, walk.work, np.inf, most_pivots))
    walk.pivots_in_basis[0] = 0


@routine
def _propose(network: Network, walk: Walk) -> int:
    """Flip a setup or move it a period. A rival may do the opposite, or any other the same. Returns the size."""
    switches, random, move = network.switches, walk.random, walk.move
    is_on, is_free = walk.setups.is_on.reshape(-1), switches.is_free.reshape(-1)
    periods = switches.is_free.shape[1]
    move[0], count = random_below(random, len(is_on)), 1
    switch, period = divmod(move[0], periods)
    if one_in(random, 2):
        if period == periods - 1 or is_on[move[0] + 1] == is_on[move[0]]:
            return 0
        move[1], count = move[0] + 1, 2
    first, end = switches.rivals.starts[switch], switches.rivals.starts[switch + 1]
    if first < end and not one_in(random, 3):
        rival = switches.rivals.entries[first + random_below(random, end - first)]
        for at in range(count):
            move[count + at] = move[at] + (rival - switch) * periods
            if is_on[move[count + at]] == is_on[move[at]]:
                return 0
        count *= 2
    elif one_in(random, 2):
        other = random_below(random, len(switches.is_free))
        for at in range(count):
            move[count + at] = move[at] + (other - switch) * periods
            if other == switch or is_on[move[count + at]] != is_on[move[at]]:
                return 0
        count *= 2
    for at in range(count):
        if not is_free[move[at]]:
            return 0
    return count


@routine
def _try(network: Network, walk: Walk, count: int, to_beat: float, bound_to_beat: float) -> None:
    setups, work, rows = walk.setups, walk.work, network.rows
    key = int(setups.is_on.reshape(-1)[walk.move[0]])
    for at in range(count):
        key = (key * 1009 + walk.move[at]) % REMEMBERED_MOVES
        _flip(network, walk, walk.move[at], False)
    refutation = walk.refutations[key]
    for row in range(len(rows.due), len(refutation)):
        work.prices[row] = min(max(walk.prices[row] + refutation[row], 0.0), rows.price[row])
    is_refuted = price_routes(network, setups, work.prices, work.routes) >= bound_to_beat
    is_refuted = is_refuted or price_routes(network, setups, walk.prices, work.routes) >= bound_to_beat
    for at in range(count):
        _flip(network, walk, walk.move[at], False)
    if is_refuted:
        return

    pivots_before = work.pivots[0]
    walk.tries[0] += 1
    simplex.copy(walk.basis, walk.trial)
    for is_on in (True, False):  # hours are freed before they are taken
        for at in range(count):
            if walk.move[at] != NONE and setups.is_on.reshape(-1)[walk.move[at]] == is_on:
                _flip(network, walk, walk.move[at], True)
                walk.move[LARGEST_MOVE + at], walk.move[at] = walk.move[at], NONE
    simplex.bar_blocked_routes(setups, walk.trial, walk.surcharges[0])
    cost = simplex.optimise(network, setups, walk.trial, work, to_beat, PIVOTS_PER_ROW * len(refutation))
    if cost < np.inf:
        walk.tries[1] += 1
        simplex.copy(walk.trial, walk.basis)
        walk.pivots_in_basis[0] += work.pivots[0] - pivots_before
        _arrive(walk, cost)
        return
    for row in range(len(refutation)):
        refutation[row] = work.prices[row] - walk.prices[row]
    for at in range(count):
        _flip(network, walk, walk.move[LARGEST_MOVE + at], False)


@routine
def _flip(network: Network, walk: Walk, cell: int, in_trial: bool) -> None:
    switches, rows, setups = network.switches, network.rows, walk.setups
    switch, period = divmod(cell, setups.is_on.shape[1])
    change = -1 if setups.is_on[switch, period] else 1
    setups.is_on[switch, period] = change > 0
    setups.cost[0] += change * switches.cost[switch, period]
    for entry in range(switches.ways.starts[switch], switches.ways.starts[switch + 1]):
        setups.blocks[switches.ways.entries[entry], period] -= change
    for entry in range(switches.lines.starts[switch], switches.lines.starts[switch + 1]):
        for row in rows.of_hours[switches.lines.entries[entry], period]:
            if row != NONE:
                freed = -change * switches.lines.amounts[entry] / rows.scale[row]
                setups.left[row] += freed
                if in_trial:
                    simplex.move_limit(network, walk.trial, walk.work, row, freed, walk.surcharges[1])


@inlined
def _arrive(walk: Walk, cost: float) -> None:
    basis, lots = walk.basis, walk.best_lots.reshape(-1)
    walk.cost[0] = cost
    for row in range(len(walk.prices)):
        walk.prices[row] = walk.work.prices[row]
    if cost >= walk.cost[1]:
        return
    walk.cost[1] = cost
    for cell in range(walk.best_is_on.size):
        walk.best_is_on.reshape(-1)[cell] = walk.setups.is_on.reshape(-1)[cell]
    for cell in range(len(lots)):
        lots[cell] = 0.0
    for place in range(len(basis.value)):
        for lot in range(basis.lot_count[place]):
            lots[basis.lot_cell[place, lot]] += basis.value[place] * basis.lot_amount[place, lot]
