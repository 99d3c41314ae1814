from datetime import date

import pytest

from clspo_app.plan import to_problem
from clspo_app.plan.examples import EXAMPLES, load_example
from clspo_app.plan.warnings import warnings_of


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.key)
def test_an_example_is_labelled_clean_and_not_in_the_past(example):
    today = date(2031, 5, 14)
    plan = load_example(example.key, today)
    assert "made-up" in plan.name
    assert warnings_of(plan) == ()
    assert plan.calendar.start == (date(2031, 6, 1) if plan.calendar.bucket == "month" else date(2031, 5, 19))


@pytest.mark.parametrize("key", ["shafts", "shafts-monthly", "four-by-four"])
def test_the_peak_needs_overtime_or_building_ahead(key):
    problem = to_problem(load_example(key))
    assert (problem.unit_time @ problem.due > problem.regular_hours).any()
