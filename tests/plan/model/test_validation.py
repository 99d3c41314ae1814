import json
import math

import pytest
from pydantic import ValidationError

from clspo_app.plan import InputError, Plan
from clspo_app.plan.analysis.warnings import warnings_of
from clspo_app.plan.model.records import Item
from clspo_app.plan.model.validation import check_plan, check_record, faults_in
from clspo_app.plan.storage.file import plan_from_bytes

CALENDAR = {"start": "2027-01-04", "bucket": "week", "periods": 2}
LINE = {"code": "L1", "regular_hours": 40}
ITEM = {"code": "A", "demand": [1, 2], "holding_cost": 1, "routing": [{"resource": "L1", "unit_time": 1}]}


def opened(item=None, line=None, **top):
    content = {"format": "clspo-plan", "version": 1, "calendar": CALENDAR}
    content |= {"resources": [LINE | (line or {})], "items": [ITEM | (item or {})]}
    return plan_from_bytes(json.dumps(content | top).encode())


def faults(item=None, line=None, **top):
    with pytest.raises(InputError) as raised:
        opened(item, line, **top)
    return [str(fault) for fault in raised.value.faults]


@pytest.mark.parametrize(
    ("item", "fault"),
    [
        ({"setup_cots": 5}, '"setup_cots": unknown key. Did you mean setup_cost?'),
        ({"Demand": 5}, '"Demand": unknown key. Did you mean demand?'),
        ({"demand": "5"}, 'demand: must be a number, but is the text "5"'),
        ({"demand": [True, 1]}, "demand, period 1: must be a number, but is true"),
        ({"demand": [-1, -2]}, "demand, periods 1, 2: must not be negative, but is -1"),
        ({"demand": [1, math.inf]}, "demand, period 2: must be a finite number, but is Infinity"),
        ({"demand": 2e12}, "demand: must be at most 1,000,000,000,000, but is 2,000,000,000,000"),
        ({"demand": [1]}, "demand: has 1 value, but the calendar has 2 periods"),
        ({"demand": []}, "demand: has 0 values, but the calendar has 2 periods"),
        ({"firm": [None] * 3}, "firm: has 3 values, but the calendar has 2 periods"),
        ({"firm": 5}, "firm: must be a list, in [ ], but is 5"),
        ({"priority": 0}, "priority: must be above 0, but is 0"),
        ({"min_lot": [1, 2]}, "min_lot: must be a number, but is a list"),
        ({"max_lot": 0}, "max_lot: a maximum lot of 0 allows no lot. Leave it out for no limit"),
        ({"min_lot": 6, "max_lot": 5}, "max_lot: the maximum lot of 5 is below the minimum lot of 6"),
        ({"max_lot": 0.5}, "max_lot: no multiple of 1 lies between the minimum lot of 0 and the maximum lot of 0.5"),
        (
            {"routing": [{"resource": "L1", "unit_tme": 1}]},
            'routing, entry 1, "unit_tme": unknown key. Did you mean unit_time?',
        ),
        ({"routing": [{"resource": "l1"}]}, 'routing: there is no resource "l1"'),
    ],
)
def test_a_fault_is_named_by_item_and_field(item, fault):
    assert faults(item) == [f'item "A", {fault}']


def test_a_code_is_never_a_number():
    assert faults({"code": 17}) == ["item number 1, code: must be text in quotes, but is 17"]


def test_faults_of_type_and_of_rules_are_listed_together():
    found = faults(
        {"demand": [1, "x", 3], "min_lot": 9, "max_lot": 8, "routing": [{"resource": "L2", "unit_time": -1}]},
        {"regular_cost": [10, 30], "overtime_cost": 20, "name": 5},
        calendar=CALENDAR | {"bucket": "year"},
        schedule={"production": {"A": [1]}},
    )
    assert [fault.split(":")[0] for fault in found] == [
        "calendar, bucket",
        'resource "L1", name',
        'item "A", demand, period 2',
        'item "A", routing, entry 1, unit_time',
        'resource "L1", overtime_cost',
        'item "A", demand',
        'item "A", max_lot',
        'item "A", routing',
        'schedule, production, "A"',
    ]
    assert "20 in period 2 is below the regular rate of 30" in found[4]


@pytest.mark.parametrize(
    ("top", "words"),
    [
        ({"calendar": CALENDAR | {"bucket": "month"}}, "months start on the 1st"),
        ({"calendar": CALENDAR | {"start": "2027-02-30"}}, "there is no day 2027-02-30"),
        ({"calendar": CALENDAR | {"start": "04/01/2027"}}, "a date written as 2027-01-04"),
        ({"calendar": CALENDAR | {"periods": 1101}}, "1,101 periods. The limit is 1,100"),
        ({"items": [{}] * 20_001}, "20,001 items. The limit is 20,000"),
        ({"items": [{}] * 2001, "calendar": CALENDAR | {"periods": 1000}}, "The limit is 2,000,000"),
        ({"resources": [{}] * 2001}, "2,001 resources. The limit is 2,000"),
        ({"resources": [LINE, LINE]}, 'resource "L1", code: is repeated'),
        ({"settings": {"paper": {"coling_rate": 1}}}, "Did you mean cooling_rate?"),
        ({"scenarios": [{"name": "S", "adjustments": [{"field": "demnd", "how": "add", "value": 1}]}]}, "Use demand"),
    ],
)
def test_faults_of_the_whole_plan(top, words):
    (fault,) = faults(**top)
    assert words in fault


def test_a_hopeless_file_is_given_up_and_says_so():
    found = faults(items=[{"code": str(row), "demand": -1} for row in range(6000)])
    assert len(found) == 5001
    assert "too many faults" in found[-1]


@pytest.mark.parametrize(
    "item",
    [
        {"opening_stock": -5},
        {"min_lot": 2.1, "max_lot": 2.1, "lot_multiple": 0.7},
        {"max_lot": 0.3, "lot_multiple": 0.1, "min_lot": 0.3},
        {"max_lot": 0.5, "lot_multiple": 0},
        {"firm": [7, 0], "max_lot": 5},
        {"late_cost": None, "max_lot": None, "firm": None, "demand": 1e12},
    ],
)
def test_what_is_odd_but_right_is_accepted(item):
    assert opened(item).items[0] == Item(**ITEM | item)


def test_an_edit_is_refused_with_the_label_of_its_field():
    plan = opened()
    with pytest.raises(ValidationError) as raised:
        plan.items[0].replace(safety_stock=(1.0, -1.0))
    assert list(map(str, faults_in(raised.value))) == ["Safety stock, period 2: must not be negative, but is -1"]
    bad = plan.items[0].replace(min_lot=9, max_lot=8)
    with pytest.raises(InputError, match="Maximum lot: the maximum lot of 8"):
        check_record(plan, bad)
    with pytest.raises(InputError, match='item "A", max_lot'):
        check_plan(plan.replace(items=(bad,)))


@pytest.mark.parametrize(
    ("item", "line", "kinds"),
    [
        ({}, {}, []),
        ({"min_lot": 41}, {}, ["lot too large"]),
        ({"min_lot": 41}, {"overtime_limit": [0, 1]}, []),
        ({"demand": 1.5}, {}, ["fractions"]),
        ({"demand": 1.5, "lot_multiple": 0}, {}, []),
        ({"late_cost": 1, "safety_stock": 5}, {}, ["late cost cancelled"]),
        ({"late_cost": 1, "safety_stock": 5, "shortfall_cost": 0}, {}, []),
        ({"routing": []}, {}, ["no routing"]),
        ({"holding_cost": 0}, {}, ["no costs"]),
        ({"holding_cost": 0, "unit_cost": 5}, {}, ["no costs"]),
        ({"holding_cost": 0}, {"overtime_cost": 5}, []),
    ],
)
def test_warnings(item, line, kinds):
    assert [warning.kind for warning in warnings_of(opened(item, line))] == kinds


def test_a_lot_needs_all_its_lines_in_the_same_period():
    lines = [{"code": "L1", "regular_hours": [8, 0]}, {"code": "L2", "regular_hours": [0, 8]}]
    routing = [{"resource": line["code"], "unit_time": 1} for line in lines]
    (warning,) = warnings_of(opened({"routing": routing}, resources=lines))
    assert (warning.item, warning.kind) == ("A", "lot too large")


def test_lots_of_an_item_that_was_deleted_by_hand_are_a_warning():
    (warning,) = warnings_of(opened(schedule={"production": {"B": [1, 2]}}))
    assert "B, which is not an item" in warning.text


def test_an_empty_plan_has_no_warnings():
    assert warnings_of(Plan(calendar=CALENDAR)) == ()
