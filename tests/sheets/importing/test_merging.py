"""What an import changes in a plan, and what it leaves."""

import random
from datetime import date, timedelta

import pytest

from clspo_app.plan.edits.roll import roll
from clspo_app.plan.model.records import Item, Step
from spreadsheets import MONDAYS, base, imported, previewed, refusal, routings_of, rows_of, said, values_of
from tiny_plans import scheduled


def test_only_the_named_items_and_the_spanned_periods_are_replaced(text):
    plan = base(Item(code="A", demand=9, name="Shaft", holding_cost=1), Item(code="B", demand=7))
    result = imported(text("Item,Name,Due,Qty\nA,Other,2027-01-12,1\nC,New,2027-01-19,2.5"), plan)
    assert rows_of(result, "demand") == {"A": [9, 1, 0, 9], "B": [7] * 4, "C": [0, 0, 2.5, 0]}
    assert result.items[0] == plan.items[0].replace(demand=(9, 1, 0, 9))
    assert result.items[1] is plan.items[1]
    assert (result.items[2].name, result.items[2].lot_multiple) == ("New", 0)


def test_what_lies_outside_is_reported_and_the_plan_can_be_lengthened(text):
    file = text("Item,Due,Qty\nA,2026-12-01,3\nA,2027-01-05,1\nA,2027-02-10,20\nA,9999-12-31,100")
    preview = previewed(file, base())
    assert rows_of(preview.plan, "demand") == {"A": [1, 0, 0, 0]}
    assert "3 before 2027-W01" in said(preview) and "120 after 2027-W04" in said(preview)
    longer = imported(file, base(), horizon="lengthen")
    assert rows_of(longer, "demand") == {"A": [1, 0, 0, 0, 0, 20]}
    assert rows_of(longer, "regular_hours", "resources") == {"L1": [40] * 6}


@pytest.mark.parametrize(("field", "in_first_period", "overdue"), [("orders", 0, 3), ("receipts", 3, 0)])
def test_a_list_is_a_snapshot(field, in_first_period, overdue, text):
    plan = base(Item(code="A", demand=2, **{field: 5}), Item(code="B", **{field: 6}), Item(code="C", **{field: 7}))
    file = text("Item,Due,Qty,Status\nA,2026-11-02,3,Open\nA,2027-01-12,4,Open\nB,2027-01-12,6,Closed")
    result = imported(file, plan, quantities=field)
    assert rows_of(result, field) == {"A": [in_first_period, 4, 0, 0], "B": [0] * 4, "C": [0] * 4}
    assert result.items[0].overdue == overdue
    assert result.items[0].demand == 2
    assert "cleared: B and C" in said(previewed(file, plan, quantities=field))


def test_a_cancelled_line_takes_back_what_it_gave(text):
    plan = imported(text("Item,Due,Qty,Status\nA,2027-01-05,1,Open\nB,2027-01-26,4,Open"))
    plan = imported(text("Item,Due,Qty,Status\nA,2027-01-05,1,Open\nB,2027-01-26,4,Cancelled"), plan)
    assert values_of(plan, "demand") == {"A": (1, 0, 0, 0), "B": 0}


def test_after_a_roll_overdue_orders_count_once_and_differences_are_shown(text):
    plan = base(Item(code="A", orders=(10, 5, 0, 0)), Item(code="B", opening_stock=30, demand=10))
    rolled = roll(scheduled(plan, [0, 15, 0, 0], [0, 0, 0, 10]))
    assert values_of(rolled, "opening_stock") == {"A": -10, "B": 20}
    preview = previewed(text("Item,Due,Qty\nA,2027-01-05,10\nA,2027-01-12,8"), rolled, quantities="orders")
    item = preview.plan.items[0]
    assert (item.opening_stock, item.overdue, item.orders) == (0, 10, (8, 0, 0, 0))
    assert [(code, found.of_orders) for code, found in preview.surprises] == [("A", 3)]
    preview = previewed(text("Item,On hand\nA,0\nB,17"), preview.plan)
    assert [(code, found.expected_stock, found.stock) for code, found in preview.surprises] == [("B", 20, 17)]


def test_a_count_of_stock_does_not_forget_the_backlog(text):
    plan = base(Item(code="A", opening_stock=-10))
    assert "backlog" in said(previewed(text("Item,On hand\nA,0"), plan))


def test_returns_are_netted_and_never_make_demand_negative(text):
    file = text("Item,Due,Qty\nA,2027-01-05,10\nA,2027-01-06,(3)\nA,2027-01-12,-4")
    assert rows_of(imported(file), "demand") == {"A": [7, 0]}
    assert "returns of 4" in said(previewed(file))


def test_noise_is_not_a_fraction(text):
    (item,) = imported(text("Item,Due,Qty\nA,2027-01-05,1949.000000000004\n" + "A,2027-01-12,0.1\n" * 10)).items
    assert (item.demand, item.lot_multiple) == ((1949, 1), 1)


def test_spreading_keeps_whole_numbers_whole_and_the_total_exact(text):
    draw = random.Random(4)
    for _ in range(12):
        amounts = [draw.choice([1, 3, draw.randrange(10**6)]) for _ in range(3)]
        start, bucket = date(2027, 1, 1) - timedelta(days=draw.randrange(7)), draw.choice(["day", "week"])
        file = text("Item,Jan 2027,Feb 2027,Mar 2027\nA," + ",".join(map(str, amounts)))
        demand = rows_of(imported(file, base(start=start, bucket=bucket, periods=100)), "demand")["A"]
        assert sum(demand) == sum(amounts) and all(part >= 0 and part % 1 == 0 for part in demand)


def test_hours_go_to_working_days(text):
    plan = imported(text("Line,2027-W01\nL1,40"), base(bucket="day", periods=7))
    assert rows_of(plan, "regular_hours", "resources") == {"L1": [8, 8, 8, 8, 8, 0, 0]}


def test_a_list_of_hours_changes_only_the_weeks_that_it_names(text):
    plan = imported(text("Line,Week,Hours\nL1,2027-W01,0\nL1,2027-W04,32"), base())
    assert rows_of(plan, "regular_hours", "resources") == {"L1": [0, 40, 40, 32]}


def test_a_routing_is_replaced_and_keeps_the_times_that_the_file_does_not_give(text):
    steps = (Step(resource="L1", unit_time=1, setup_time=2), Step(resource="L2", unit_time=3))
    plan = base(Item(code="A", routing=steps), lines=("L1", "L2"))
    result = imported(text("Item,Line,Run time (h)\nA,L1,5\nA,L3,6"), plan)
    assert routings_of(result) == {"A": [("L1", 5, 2), ("L3", 6, 0)]}


def test_an_empty_cell_of_an_item_master_changes_nothing(text):
    plan = base(Item(code="A", min_lot=10, name="Shaft"))
    assert imported(text("Item,Name,MOQ,Pack size\nA,,,5"), plan).items == (plan.items[0].replace(lot_multiple=5),)


def test_a_result_that_breaks_a_rule_of_the_plan_is_refused(text):
    assert "maximum lot" in refusal(text("Item,MOQ\nA,100"), base(Item(code="A", max_lot=50)))


def test_corrections_are_remembered_for_the_next_file_of_the_kind(text):
    first = text("Nr;Wann;Wer;Wieviel;Lage\nA;13/01/2027;7;1,5;zu\nA;14/01/2027;8;2;auf", "week 1.csv")
    columns = {"Nr": "item", "Wieviel": "quantity", "Lage": "status"}
    plan = imported(first, base(), columns=columns, labels={"zu": "closed"}, quantities="orders")
    second = text("Nr;Wann;Wer;Wieviel;Lage\nA;05/01/2027;7;1.250;auf\nA;06/01/2027;7;9;zu", "week 2.csv")
    assert rows_of(imported(second, plan, suggests=True), "orders") == {"A": [1250, 0, 0, 0]}
    # The command line reads quantities as demand unless it is told otherwise.
    assert rows_of(imported(second, plan), "demand") == {"A": [1250, 0, 0, 0]}


def test_an_empty_plan_takes_the_files_periods_and_a_filled_one_keeps_its_own(text):
    file = text("Item,2030-01-07,2030-01-14\nA,1,2")
    assert imported(file, base("A"), horizon="fitting").calendar.start == date(2030, 1, 7)
    assert imported(file, base(Item(code="A", demand=(1, 0, 0, 0))), horizon="fitting").calendar.start == MONDAYS[0]
