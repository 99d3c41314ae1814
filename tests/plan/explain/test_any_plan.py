"""Whatever rules a plan mixes, and however poor or illegal its schedule, every explanation is whole sentences."""

import re

import numpy as np
import pytest

from clspo_app.plan import to_problem
from clspo_app.plan.analysis.arrays import evaluation_of
from clspo_app.plan.edits.pins import change_pins
from clspo_app.plan.explain import problems_of, valuable_hours, verdict, why_hours, why_lot, why_way
from clspo_app.plan.explain.effect import effect_of
from random_plans import random_plan, randomly_scheduled

BROKEN = re.compile(r"[{}]|\b(nan|inf|None)\b|  | [.,]|,,|\(\)|-\d+(?![\d-]*W)\b(?<!W\d\d)")


def everything_said(seed):
    unsolved = random_plan(seed, items=4, periods=4)
    yield from (finding.sentence for finding in problems_of(unsolved))
    legal, problem = randomly_scheduled(unsolved, seed), to_problem(unsolved)
    random = np.random.default_rng(seed)
    pins = {(int(random.integers(problem.ways)), int(random.integers(4))): float(lot) for lot in (0, 90)}
    overruled = change_pins(legal, pins)
    yield effect_of(overruled, evaluation_of(legal), evaluation_of(overruled))
    for plan in (legal, overruled):
        yield verdict(plan)
        yield from (finding.sentence for finding in problems_of(plan))
        yield from (hour.sentence for hour in valuable_hours(plan))
        period = int(random.integers(4))
        for item in range(problem.items):
            yield from why_lot(plan, item, period)
        yield from why_way(plan, problem.ways - 1, period)
        for line in range(problem.resources):
            yield from why_hours(plan, line, period)


@pytest.mark.parametrize("seed", range(12))
def test_every_explanation_is_whole_sentences(seed):
    for sentence in everything_said(seed):
        assert sentence.endswith("."), sentence
        assert not BROKEN.search(sentence), sentence
