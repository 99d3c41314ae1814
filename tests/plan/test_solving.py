"""When a saved schedule is out of date."""

from dataclasses import dataclass, field, fields

import numpy as np
import pytest

from clspo_app.plan.analysis import arrays as solving
from clspo_app.plan.analysis.arrays import is_out_of_date
from clspo_app.plan.model.fields import described
from clspo_app.plan.model.records import Item
from clspo_solver import Problem
from tiny_plans import five_hours_short


@pytest.mark.parametrize("key", [key for key in described(Item) if key != "code"])
def test_every_number_of_an_item_counts_and_no_text_does(key):
    plan, shape = five_hours_short(), described(Item)[key].shape
    value = {"text": "other", "number": 7, "series": (50, 7), "pins": (None, 0)}[shape]
    assert is_out_of_date(plan.replace(items=(plan.items[0].replace(**{key: value}),))) == (shape != "text")


def test_a_field_of_a_later_version_counts_only_once_it_is_used(monkeypatch):
    @dataclass(frozen=True, eq=False)
    class Later(Problem):
        added: np.ndarray = field(metadata={"default": 0.0})

    def is_out_of_date_with(added):
        monkeypatch.setattr(solving, "to_problem", lambda _: Later(**known, added=np.array([added])))
        return is_out_of_date(plan.replace(calendar=plan.calendar.replace()))  # a copy, for which nothing is remembered

    plan = five_hours_short()
    known = {spec.name: getattr(solving.to_problem(plan), spec.name) for spec in fields(Problem)}
    assert (is_out_of_date_with(0.0), is_out_of_date_with(0.1)) == (False, True)
