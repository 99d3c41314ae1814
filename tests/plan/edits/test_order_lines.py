import json
from datetime import date

import pytest

from clspo_app.plan import InputError, to_problem
from clspo_app.plan.edits import change_calendar, edited, with_records, without_records
from clspo_app.plan.edits.calendar import losses
from clspo_app.plan.edits.counts import with_counts
from clspo_app.plan.edits.order_lines import with_imported_lines, with_order_lines
from clspo_app.plan.edits.roll import roll
from clspo_app.plan.model.records import Item
from clspo_app.plan.storage.file import plan_from_bytes
from clspo_app.plan.storage.json_writing import plan_bytes
from order_books import line, three_orders
from tiny_plans import item, plan_of, reopened, scheduled


def totals(plan):
    return to_problem(plan).orders[0].tolist()


def quantities(plan):
    return {each.number: each.quantity for each in plan.order_lines}


def with_first_item(plan, **changes):
    return with_records(plan, Item, {0: edited(plan, plan.items[0], **changes)})


def test_the_totals_follow_the_lines_and_keep_what_has_no_line():
    plain = plan_of(item("A", [0, 0, 0], orders=[5, 0, 0]))
    lines = [line("1", 5, 0.1), line("2", 6, 0.2), line("3", 1, 7), line("4", date(2027, 6, 1), 9)]
    plan = with_order_lines(plain, lines)
    assert (totals(plan), plan.items[0].overdue, plan.version) == ([5.3, 0, 0], 7, 2)
    assert reopened(plan) == plan
    moved = with_order_lines(plan, [lines[0].replace(date=date(2027, 1, 20))])
    assert (totals(moved), moved.items[0].overdue) == ([5, 0, 0.1], 0)
    assert with_order_lines(moved, []) == plain
    assert b"order_lines" not in plan_bytes(plain)


def test_a_file_may_give_the_lines_alone_and_its_faults_name_the_line():
    content = json.loads(plan_bytes(three_orders()))
    del content["items"][0]["orders"]
    assert totals(plan_from_bytes(json.dumps(content).encode())) == [30, 20, 0]
    content["order_lines"][0]["item"] = "a"
    content["order_lines"][2]["quantity"] = 0
    with pytest.raises(InputError) as refusal:
        plan_from_bytes(json.dumps(content).encode())
    places = {fault.place for fault in refusal.value.faults}
    assert places == {'order line 1 (order "2"), item', 'order line 3 (order "3"), quantity'}


def test_lines_follow_a_rename_and_go_with_their_item():
    renamed = with_first_item(three_orders(), code="Z")
    assert {each.item for each in renamed.order_lines} == {"Z"}
    assert without_records(renamed, Item, ["Z"]).order_lines == ()


def test_a_total_may_be_typed_higher_than_its_lines_but_not_lower():
    plan = three_orders()
    assert with_first_item(plan, orders=(35, 20, 1)).order_lines == plan.order_lines
    with pytest.raises(InputError, match="A has order lines for 20 in 2027-W02"):
        with_first_item(plan, orders=(30, 19, 0))


def test_a_roll_drops_what_was_delivered_keeps_what_is_owed_and_brings_in_later_lines():
    plan = three_orders(lots=(14, 36, 10))
    plan = with_order_lines(plan, [*plan.order_lines, line("4", 27, 8), line("5", date(2027, 3, 1), 9)])
    rolled = roll(plan)
    assert quantities(rolled) == {"2": 16, "3": 20, "4": 8, "5": 9}
    assert (totals(rolled), rolled.items[0].opening_stock, rolled.items[0].overdue) == ([20, 0, 8], -16, 0)
    assert reopened(rolled) == rolled
    cancelled = with_order_lines(rolled, rolled.order_lines[1:])
    assert cancelled.items[0].opening_stock == 0
    assert "2" not in quantities(with_first_item(rolled, opening_stock=3))


def test_a_count_after_a_roll_leaves_the_overdue_lines_open_and_due_once():
    counted = with_counts(roll(three_orders(lots=(14, 36, 10))), {0: 3.0})
    assert (quantities(counted), counted.items[0].opening_stock) == ({"2": 16, "3": 20}, 3)
    assert to_problem(reopened(counted)).due[0].tolist() == [36, 10, 0]


def test_lines_stay_on_their_dates_when_the_calendar_changes():
    plan = with_first_item(three_orders(), orders=(37, 20, 0))
    daily = change_calendar(plan, plan.calendar.replace(bucket="day", periods=9))
    assert totals(daily) == [1, 11, 1, 21, 1, 1, 1, 0, 20]
    short = three_orders().calendar.replace(periods=1)
    assert not any("Orders" in loss for loss in losses(three_orders(), short))
    assert totals(change_calendar(change_calendar(three_orders(), short), plan.calendar)) == [30, 20, 0]
    later = change_calendar(three_orders(), plan.calendar.replace(start=date(2027, 1, 11)))
    assert (totals(later), later.items[0].overdue) == ([20, 0, 0], 30)
    back = change_calendar(later, plan.calendar)
    assert (totals(back), back.items[0].overdue) == ([30, 20, 0], 0)


def test_an_import_keeps_lines_only_if_they_name_an_order_or_a_customer():
    plan = scheduled(plan_of(item("A", [0, 0], orders=[10, 0])), [10, 0])
    assert with_imported_lines(plan, [line("", 5, 10, customer="")], ["A"]).version == 1
    named = with_imported_lines(plan, [line("1", 5, 4), line("2", 6, 8)], ["A"])
    assert (quantities(named), totals(named)) == ({"1": 2, "2": 8}, [10, 0])
    assert with_imported_lines(named, [], ["A"]) == plan
