"""A problem with other pins shares what it can with the old one."""

from functools import cached_property

import numpy as np
import pytest

from clspo_solver import Problem
from clspo_solver.model.structures import Order
from random_plants import whole_plant

DERIVED = [name for name in dir(Problem) if isinstance(getattr(Problem, name), cached_property)]


@pytest.mark.parametrize("seed", range(5))
def test_all_that_follows_from_it_is_as_if_worked_out_afresh(seed):
    problem = whole_plant(seed)
    for name in DERIVED:
        getattr(problem, name)
    firm, order = np.where(problem.free, 3.0, np.nan), Order.of([(0, 0, 1), (0, 0, 0)])
    repinned, afresh = problem.repinned(firm, order), problem.replace(firm=firm, pinned_order=order)
    for name in DERIVED:
        np.testing.assert_equal(getattr(repinned, name), getattr(afresh, name), err_msg=name)
    assert repinned.volume is problem.volume
