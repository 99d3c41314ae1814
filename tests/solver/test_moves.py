"""What a move is said to change, against a full recomputation."""

import numba
import numpy as np
import pytest

from clspo_solver import Settings, evaluate, solve
from clspo_solver.methods.one_level.anneal.annealing import try_moves
from clspo_solver.methods.one_level.anneal.network import start_network
from clspo_solver.methods.one_level.anneal.setups import reoptimise, try_setups
from clspo_solver.methods.one_level.anneal.walk import start_walk
from clspo_solver.methods.one_level.netted.costs import UNSMOOTHED
from clspo_solver.methods.one_level.netted.netting import load_of, net, to_lots, to_packs
from clspo_solver.methods.one_level.netted.objectives import keep_service, objective, with_objective
from clspo_solver.methods.one_level.netted.scales import initial_usage, scales_of
from clspo_solver.model.legality import broken_lots
from made_up_plants import mixed

PENALTY = 7.0


@numba.njit
def one_move(model, walk):
    return try_moves(model, walk, 3.0, 1, 1.0)


@numba.njit
def one_change_of_setups(model, network):
    """The value as the move has it, and as found afresh."""
    before = reoptimise(model, network)
    change = try_setups(model, network, 15.0, 0.5)
    return before + change, reoptimise(model, network), change


def prepared(problem, goal):
    rules = net(problem)
    packs = to_packs(problem, rules, solve(problem, Settings(iterations=1)).lots)
    model = with_objective(
        problem, keep_service(problem, rules, "late", packs.cumsum(1)) if goal == "cost" else rules, goal
    )
    usage = initial_usage(model, scales_of(model), load_of(model, packs))
    usage["price_slope"], usage["penalty"], usage["overload_price"] = UNSMOOTHED, PENALTY, 1.0
    return model, packs, usage


def with_penalty(model, packs):
    return objective(model, packs) + PENALTY * (load_of(model, packs) - model.hours["limit"]).clip(0).sum()


@pytest.mark.parametrize("goal", ["late", "shortfall", "cost"])
@pytest.mark.parametrize("seed", range(8))
def test_each_move_costs_what_it_says_and_keeps_the_lot_rules(goal, seed):
    problem = mixed(seed, items=70, periods=20, size=10, any_amount=True).part(np.arange(5), np.arange(2))
    model, packs, usage = prepared(problem, goal)
    walk, value, changes = start_walk(model, packs, usage, np.random.default_rng(seed)), with_penalty(model, packs), 0
    walk.window[:] = (0, 20) if seed % 2 else (4, 13)
    outside = packs[:, 13:].copy()
    for _ in range(2500):
        if change := one_move(model, walk):
            value, changes = value + change, changes + 1
            assert value == pytest.approx(with_penalty(model, packs), abs=1e-6)
    schedule = evaluate(problem, to_lots(problem, model, packs))
    assert changes > 20
    assert not broken_lots(problem, schedule.lots).any()
    assert (packs.cumsum(1) >= model.cells["floor"] - 1e-6).all()
    assert objective(model, packs) == pytest.approx(getattr(schedule.figures, goal), abs=1e-6)
    assert seed % 2 or np.array_equal(packs[:, 13:], outside)


@pytest.mark.parametrize("seed", range(12))
def test_a_change_of_setups_finds_the_best_amounts_and_costs_what_it_says(seed):
    problem = mixed(seed, items=5, periods=9, lines=1, size=10, any_amount=True)
    model, packs, usage = prepared(problem, "cost")
    network, changes = start_network(model, packs, usage, np.random.default_rng(seed)), 0
    for _ in range(600):
        said, afresh, change = one_change_of_setups(model, network)
        assert said == pytest.approx(afresh, abs=1e-5)
        changes += change != 0
    assert changes > 20
