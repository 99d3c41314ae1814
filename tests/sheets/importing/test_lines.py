"""Made-up lists of times, versions, changeovers and hours."""

# ruff: noqa: E501  (a row of a file stays on one line)

import pytest

from clspo_app.plan.model.records import Item, Resource, Step
from spreadsheets import (
    base,
    changeovers_of,
    concerns,
    imported,
    previewed,
    refusal,
    routings_of,
    rows_of,
    values_of,
    ways_to_make,
)


def made_on(code, *lines, **fields):
    return Item(code=code, routing=tuple(Step(resource=line, unit_time=0.1, setup_time=3) for line in lines), **fields)


TIMES = {
    "per batch": "Item,Line,Time per batch (min),Batch size,Setup (min)\nA,L1,30,20,90",
    "ERPNext": "Item,Operation,Workstation,Operation Time (mins),Batch Size,Setup time (min)\nA,Mix,L1,30,20,90",
    "Business Central's lot size": "Item No.,Work Center No.,Setup Time,Run Time,Time unit,Lot Size\nA,L1,90,15,MINUTES,10",
    "Business Central's routing lines": "Routing No.,Operation No.,Type,No.,Setup Time,Run Time,Time unit\nA,10,Work Center,L1,90,1.5,MINUTES",
    "one unit for all times": "Item,Line,Setup,Machine,Labor,Unit,Base quantity\nA,L1,90,150,600,MIN,100",
    "per so many": "Item,Line,Run time (h),Per,Setup (h)\nA,L1,2.5,100,1.5",
    "SAP with labour": "Material,Work center,Base Quantity,Un,Setup,Unit,Machine,Unit,Labor,Unit\nA,L1,100,PC,1.5,H,150,MIN,600,MIN",
    "SAP in German": "Material;Arbeitsplatz;Basismenge;Rüsten;Einheit;Maschine;Einheit\nA;L1;1000;90;MIN;25;STD",
    "the machine's time in minutes": "Material,Work center,Base quantity,Setup (min),Machine (min)\nA,L1,100,90,150",
    "a rate in the unit column": "Item,Line,Setup,Unit,Run time,Unit\nA,L1,90,min,40,pcs/h",
    "a cycle beside a batch size": "Item,Line,Cycle time (s),Batch size,Setup (min)\nA,L1,90,500,90",
    "Italian": "Articolo;Centro di lavoro;Tempo ciclo (secondi);Attrezzaggio (ore)\nA;L1;90;1,5",
    "Dutch": "Artikel;Werkplek;Cyclustijd (min);Omsteltijd (uur)\nA;L1;1,5;1,5",
    "Turkish": "Stok Kodu;İş Merkezi;Çevrim Süresi (sn);Hazırlık Süresi (dk)\nA;L1;90;90",
}


@pytest.mark.parametrize("name", TIMES)
def test_times(name, text):
    assert routings_of(imported(text(TIMES[name]), base("A"))) == {"A": [("L1", 0.025, 1.5)]}


def test_a_time_in_an_unknown_unit_or_for_an_unknown_batch_is_not_taken_for_hours(text):
    assert '"DAYS"' in refusal(text("Item,Line,Run time,Time unit\nA,L1,2,DAYS"))
    assert "how large a batch is" in concerns(previewed(text("Item,Line,Time per batch (min)\nA,L1,30")))


VERSIONS = {
    "versions out of order": "Material,Production version,Work center,Time (h)\nA,0002,L2,2\nA,0001,L1,1",
    "a preference": "Item,Line,Priority,Hours per unit\nA,L2,2,2\nA,L1,1,1",
    "a tick": "Item,Machine,Preferred,Hours per unit\nA,L2,no,2\nA,L1,yes,1",
    "the same operation": "Item,Operation,Work center,Run time (h)\nA,10,L1,1\nA,10,L2,2",
    "numbered alternatives": "Item,Alternative,Line,Run time (h)\nA,1,L1,1\nA,2,L2,2",
}


@pytest.mark.parametrize("name", VERSIONS)
def test_alternative_lines(name, text):
    ways = ways_to_make(imported(text(VERSIONS[name]), base("A")), "A")
    assert list(ways.values()) == [[("L1", 1, 0)], [("L2", 2, 0)]]


def test_a_line_that_stands_in_for_one_operation(text):
    file = text("Item,Operation,Work center,Alternative work center,Run time (h)\nA,10,CUT,,1\nA,20,L1,L2,2")
    assert ways_to_make(imported(file), "A") == {"": [("CUT", 1, 0), ("L1", 2, 0)], "L2": [("CUT", 1, 0), ("L2", 2, 0)]}


def test_several_lines_without_a_sign_are_all_used_until_the_planner_says_otherwise(text):
    file = text("Item,Line,Units per hour,Min lot\nA,L1,1,5\nA,L2,2,5")
    assert "all of its item's lines" in concerns(previewed(file))
    assert ways_to_make(imported(file, columns={"Line": "either_line"}), "A") == {
        "": [("L1", 1, 0)],
        "L2": [("L2", 0.5, 0)],
    }


def test_a_version_has_its_own_lot_rules_and_orders_and_goes_when_the_list_drops_it(text):
    header = "Item,Version,Line,Time (h),Min lot\n"
    plan = imported(text(header + "A,1,L1,1,10\nA,2,L2,2,50"), base())
    assert (plan.items[0].min_lot, plan.items[0].alternatives[0].min_lot) == (10, 50)
    orders = text("Order,Item,Work center,Finish date,Qty\n1,A,L2,2027-01-12,70\n2,A,L1,2027-01-05,20", "orders.csv")
    (item,) = imported(orders, plan, quantities="firm").items
    assert (item.firm, item.alternatives[0].firm) == ((20, None, None, None), (None, 70, None, None))
    assert ways_to_make(imported(text(header + "A,2,L2,2,50"), plan), "A") == {"": [("L2", 2, 0)]}


CHANGEOVERS = {
    "a matrix": "From \\ To (min),A,B,C\nA,5,30,45\nB,120,-,0\nC,,60,x",
    "a title and no corner": "Changeover minutes\n,A,B,C\nA,,30,45\nB,120,,0\nC,,60,",
    "headers in another case, and a remark": "FROM / TO （MIN）,a,b,c,Remark\n,-,-,-,\nA,,30,45,ok\nB,120,,0,ok\nC,,60,,new",
    "the corner last": "C,B,A,From / To (min)\n45,30,,A\n0,,120,B\n,60,,C",
    "turned": "To \\ From (min),A,B,C\nA,,120,\nB,30,,60\nC,45,0,",
    "with its line": "Line,From,A,B,C\nL1,A,,0.5,0.75\nL1,B,2,,0\nL1,C,,1,",
    "as clock times": "From/To;A;B;C\nA;;0:30;0:45\nB;2:00;;0:00\nC;;1:00;",
    "a list": "From item,To item,Changeover (min)\nA,A,5\nA,B,30\nA,C,45\nB,A,120\nB,C,0\nC,B,60",
    "a list in minutes": "Work center,From,To,Minutes\nL1,A,B,30\nL1,A,C,45\nL1,B,A,120\nL1,B,C,0\nL1,C,B,60",
    "a list with units": "Previous product,Next product,Setup time,Unit\nA,B,30,MIN\n,C,45,MIN\nB,A,2,H\n,C,0,H\nC,B,1,H",
    "SAP": "Setup group predecessor,Setup group successor,Setup time,Unit\nA,B,30,MIN\nA,C,45,MIN\nB,A,2,H\nB,C,0,H\nC,B,1,H",
    "German": "Von Rüstgruppe;Nach Rüstgruppe;Rüstzeit (Std)\nA;B;0,5\nA;C;0,75\nB;A;2\nB;C;0\nC;B;1",
    "Dutch": "Van;Naar;Omsteltijd (min)\nA;B;30\nA;C;45\nB;A;120\nB;C;0\nC;B;60",
}
HOURS_BY_PAIR = {("A", "B"): 0.5, ("A", "C"): 0.75, ("B", "A"): 2, ("B", "C"): 0, ("C", "B"): 1}


@pytest.mark.parametrize("name", CHANGEOVERS)
def test_changeovers(name, text):
    before = base(*(made_on(code, "L1") for code in "ABC"), made_on("D", "L2"), lines=("L1", "L2"))
    plan = imported(text(CHANGEOVERS[name]), before)
    assert changeovers_of(plan) == {("L1", *pair): hours for pair, hours in HOURS_BY_PAIR.items()}
    assert plan.items == before.items


def test_families_keep_their_diagonal_and_never_become_items(text):
    before = base(made_on("A", "L1", family="Hot"), made_on("B", "L1", family="Hot"), made_on("C", "L1", family="Mild"))
    file = text("Hours,Hot,Mild,Nut\nHot,0,3,1\nMild,0.5,0.25,1\nNut,4,4,")
    plan = imported(file, before)
    assert plan.items == before.items
    assert (changeovers_of(plan)["L1", "Hot", "Hot"], changeovers_of(plan)["L1", "Hot", "Mild"]) == (0, 3)
    assert "do nothing: Nut" in concerns(previewed(file, before))
    by_item = imported(text("From,To,Time (h)\nA,C,1\nB,C,2\nA,B,0.5"), before)
    assert changeovers_of(by_item) == {("L1", "Hot", "Mild"): 2, ("L1", "Hot", "Hot"): 0.5}


def test_matrices_of_times_and_of_costs_with_numbers_for_codes(workbook):
    sheets = {
        "Setup costs": [["From/To", 1001, 1002], [1001, 0, 50], [1002, 70, 0]],
        "Changeover hours": [[None, 1001, 1002], [1001, 0, 1], [1002, 2, 0]],
    }
    plan = imported(workbook(sheets), base(Item(code="1001", routing=(Step(resource="L1", unit_time=1),)), "1002"))
    assert changeovers_of(plan) == {("L1", "1001", "1002"): 1, ("L1", "1002", "1001"): 2}
    assert changeovers_of(plan, "cost") == {("L1", "1001", "1002"): 50, ("L1", "1002", "1001"): 70}
    # A first lot has no changeover to go by, and must not be free.
    assert (routings_of(plan)["1001"], values_of(plan, "setup_cost")["1001"]) == ([("L1", 1, 2)], 70)


def test_a_matrix_for_each_line_and_one_whose_line_is_not_clear(text):
    before = base(made_on("A", "L1", "L2"), made_on("B", "L1", "L2"), lines=("L1", "L2"))
    file = text("Line L1 (hours)\n,A,B\nA,,1\nB,2,\n\nLine L2 (hours)\n,A,B\nA,,3\nB,4,")
    assert changeovers_of(imported(file, before)) == {
        ("L1", "A", "B"): 1,
        ("L1", "B", "A"): 2,
        ("L2", "A", "B"): 3,
        ("L2", "B", "A"): 4,
    }
    file = text("From,To,Hours\nA,B,1")
    assert "--line" in refusal(file, before)
    assert changeovers_of(imported(file, before, line="L2")) == {("L2", "A", "B"): 1}


HOURS = {
    "weekdays across": ("Line,Monday,Tuesday,Wednesday,Thursday,Friday,Total\nL1,9,9,9,9,6,42", [42] * 4),
    "in German": ("Arbeitsplatz;Mo;Di;Mi;Do;Fr;Sa;So\nL1;7,5;7,5;7,5;7,5;6;;", [36] * 4),
    "in Portuguese": ("Linha;Seg;Ter;Qua;Qui;Sex;Sáb;Dom\nL1;8;8;8;8;8;4;0", [44] * 4),
    "start and end": ("Line,Weekday,Start,End\nL1,Mon,06:00,14:00\nL1,Tue,06:00,22:00", [24] * 4),
    "by shift": ("Line,Shift,Mon,Tue,Wed,Thu,Fri\nL1,Early,8,8,8,8,8\nL1,Late,8,8,8,8,0", [72] * 4),
    "weekdays down": ("Machine,Day,Hours\nL1,Mon,8\nL1,Tue,8\nL1,Sat,4", [20] * 4),
    "from and to": ("Resource,Day of Week,Work from,Work to\nL1,Monday,08:00,12:00\nL1,Monday,13:00,17:30\nL1,Friday,22:00,06:00", [16.5] * 4),
    "a Monday off": ("Line,Date,Hours\nL1,2027-01-11,0", [40, 32, 40, 40]),
    "days off a week apart": ("Line,Date,Hours\n" + "".join(f"L1,2027-01-{day:02},0\n" for day in (8, 15, 22, 29)), [32] * 4),
    "a short day and a Saturday": ("Line,Date,Hours\nL1,2027-01-13,4\nL1,2027-01-23,6", [40, 36, 46, 40]),
    "a whole week by its Monday": ("Line,Date,Hours\nL1,2027-01-11,32", [40, 32, 40, 40]),
    "a shutdown": ("Line,From,To,Hours\nL1,2027-01-14,2027-01-19,0", [40, 24, 24, 40]),
    "a list of holidays": ("Holiday,Description\n2027-01-06,Epiphany\n2027-01-09,A Saturday", [32, 40, 40, 40]),
    "four days every week": ("Line,Date,Hours\n" + "".join(f"L1,2027-01-{4 + 7 * w + d:02},9\n" for w in range(4) for d in range(4)), [36] * 4),
}  # fmt: skip


@pytest.mark.parametrize("name", HOURS)
def test_hours(name, text):
    content, meant = HOURS[name]
    plan = imported(text(content), base())
    assert (rows_of(plan, "regular_hours", "resources"), plan.version) == ({"L1": meant}, 1)


def test_days_off_add_up_across_imports_and_are_taken_again_from_new_hours(text):
    wednesday, thursday = (text(f"Line,Date,Hours\nL1,2027-01-{day},0", f"{day}.csv") for day in (13, 14))
    plan = imported(thursday, imported(wednesday, base()))
    assert plan.resources[0].regular_hours == (40, 24, 40, 40)
    plan = plan.replace(resources=(Resource(code="L1", regular_hours=80),))
    assert imported(wednesday, plan).resources[0].regular_hours == (80, 64, 80, 80)


def test_a_day_off_takes_its_own_hours_from_a_week_of_weekdays(workbook):
    week = [["Line", "Mon", "Tue", "Wed", "Thu", "Fri"], ["L1", 9, 9, 9, 9, 4]]
    file = workbook({"Hours": week, "Off": [["Line", "Date", "Hours"], ["L1", "2027-01-15", 0]]})
    assert imported(file, base()).resources[0].regular_hours == (40, 36, 40, 40)
