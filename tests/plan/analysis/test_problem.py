"""When a saved schedule is out of date."""

import json
from functools import reduce
from operator import getitem

import pytest

from clspo_app.plan.analysis.arrays import is_out_of_date, standing_result
from clspo_app.plan.model.fields import described
from clspo_app.plan.model.records import Item
from clspo_app.plan.storage.file import plan_from_bytes
from clspo_solver.model.result import STRICT_BOUNDS
from tiny_plans import WHOLE_PLANT, five_hours_short


@pytest.mark.parametrize("key", [key for key in described(Item) if key != "code"])
def test_every_number_of_an_item_counts_and_no_text_does(key):
    plan, shape = five_hours_short(), described(Item)[key].shape
    value = {"text": "other", "number": 7, "series": (50, 7), "pins": (None, 0)}[shape]
    assert is_out_of_date(plan.replace(items=(plan.items[0].replace(**{key: value}),))) == (shape != "text")


def _changed(content, path, value):
    *holders, key = path
    reduce(getitem, holders, content)[key] = value
    return plan_from_bytes(json.dumps(content).encode())


@pytest.mark.parametrize(
    ("path", "value", "counts"),
    [
        *((("forecast", key), 2, True) for key in ("back", "ahead", "fence")),
        (("stores", 0, "space"), 7, True),
        (("stores", 0, "name"), "Other", False),
        (("resources", 1, "overtime_block"), 2, True),
        (("resources", 1, "carry_over"), False, True),
        (("resources", 1, "set_up_for"), "Chili jar", True),
        (("resources", 1, "changeovers", 1, "cost"), 0, True),
        (("resources", 1, "pinned_order", 1), ["Jar", "Chili jar"], True),
        *(
            (("items", 0, key), 1, True)
            for key in ("lead_time", "at_least", "overdue", "shelf_life", "expiring", "waste_cost", "space")
        ),
        (("items", 0, "scrap"), 0.5, True),
        (("items", 0, "store"), None, True),
        (("items", 0, "bought"), True, False),
        (("items", 1, "family"), "Mild", True),
        (("items", 0, "components", 0, "quantity"), 1, True),
        (("items", 0, "alternatives", 0, "max_lot"), 1000, True),
        (("items", 0, "alternatives", 0, "components"), [], True),
        (("items", 1, "routing"), [{"resource": "Fill 2"}, {"resource": "Fill 1", "unit_time": 0.02}], True),
    ],
    ids=str,
)
def test_every_input_of_a_whole_plant_counts(path, value, counts):
    assert is_out_of_date(_changed(json.loads(WHOLE_PLANT.read_text()), path, value)) == counts


def test_a_saved_bound_is_clamped_for_rounding_only(monkeypatch):
    def standing(bound):
        plan = five_hours_short()
        return standing_result(plan.replace(schedule=plan.schedule.replace(lower_bound=bound, late_bound=0)))

    cost = standing(0).figures.cost
    assert standing(cost * (1 + 1e-9)).lower_bound == cost
    monkeypatch.delenv(STRICT_BOUNDS, raising=False)
    assert standing(cost * 1.01).lower_bound is None
