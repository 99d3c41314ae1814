"""Made-up lists whose words are easily taken the wrong way."""

import pytest

from clspo_app.sheets.importing.cells.statuses import holds_usable_stock, is_current, is_open, is_usable
from spreadsheets import base, changeovers_of, concerns, imported, previewed, routings_of, rows_of, values_of


@pytest.mark.parametrize(
    ("judge", "verdict", "statuses"),
    [
        (is_open, True, ["Not delivered", "Ready to be shipped", "Livré partiellement", "Invoiced, not shipped", "OR"]),
        (is_open, False, ["Delivered, not invoiced", "Shipped to customer", "Credit memo", "QT", "RE", "PDLV CNF"]),
        (is_open, None, ["Credit hold", "Credit check", "Picking complete", "Order received", "Locked", "Blocked"]),
        (is_usable, True, ["Not blocked", "Passed", "Available, not reserved"]),
        (is_usable, False, ["Not released", "Nicht freigegeben", "Blocked - do not use", "Failed"]),
        (is_current, False, ["Obsolete - do not use", "No longer active"]),
        (is_current, None, ["To be discontinued", "Not released"]),
        (holds_usable_stock, False, ["WH/Quality Control"]),
        (holds_usable_stock, None, ["Returns", "Goods In Transit"]),
    ],
)
def test_what_a_status_means(judge, verdict, statuses):
    assert {status: judge(status) for status in statuses} == dict.fromkeys(statuses, verdict)


@pytest.mark.parametrize(
    ("field", "content"),
    [
        ("firm", "Order,Material,Order quantity,Basic finish date\n1,A,6,2027-01-05"),
        ("firm", "Auftrag;Material;Auftragsmenge;Eckendtermin\n1;A;6;05.01.2027"),
        ("firm", "Item To Manufacture,Qty To Manufacture,Planned End Date,Sales Order\nA,6,2027-01-05,S1"),
        ("firm", "Reference,Scheduled Date,Product,Quantity\nWH/MO/00001,2027-01-05,A,6"),
        ("firm", "Prod. Order No.,Item No.,Ending Date-Time,Due Date,Quantity\n1,A,2027-01-08 16:00,2027-01-11,6"),
        ("receipts", "Order Reference,Expected Arrival,Product,Quantity,Received Qty\nP1,2027-01-05,A,10,4"),
        ("orders", "ID,Delivery Date,Item Code (Items),Quantity (Items)\nSAL-ORD-1,2027-01-05,A,6"),
        ("orders", "Order,Sales Document Type,Item,Qty,Due\n1,OR,A,6,2027-01-05\n2,QT,A,7,2027-01-05"),
        (
            "orders",
            "Order Reference,Delivery Date,Order Lines/Product,Order Lines/Quantity,Order Lines/Delivery Quantity\n"
            "S1,2027-01-05,A,10,4",
        ),
    ],
)
def test_the_window_tells_the_kinds_of_orders_apart(field, content, text):
    preview = previewed(text(content), base("A"), suggests=True)
    assert [reading.table.quantities for reading in preview.used] == [field]
    assert rows_of(preview.plan, field)["A"][0] == 6


@pytest.mark.parametrize(
    ("content", "concern"),
    [
        ("Order,Item,Qty,Due,Status\n1,A,9,2027-01-05,Partially delivered", "count in full"),
        ("Order,Item,Qty,Due,Blocked\n1,A,9,2027-01-05,Yes\n2,A,1,2027-01-05,No", "Blocked"),
        ("Item,Qty,Due,Status\nA,9,2027-01-05,Confirmed", "may be orders"),
        ("Forecast Name,Item,Date,Forecast\nOLD,A,2027-01-05,1\nNEW,A,2027-01-05,2", "OLD and NEW"),
        ("Material,Component,Base quantity,Quantity,Fixed quantity\nA,B,100,5,X", "Fixed quantity"),
        ("Line,Mon,Tue,Wed,Thu,Fri\nL1,30,8,8,8,8", "More than 24 hours"),
        ("Item,Warehouse,On hand\nA,Main,10\nA,Returns,20", "Returns"),
    ],
)
def test_it_is_not_ready(content, concern, text):
    assert concern in concerns(previewed(text(content), base("A", "B"), suggests=True))


@pytest.mark.parametrize(
    "content",
    [
        "Item,Work center,Setup unit,Setup time,Run unit,Run time\nA,L1,H,2,MIN,3",
        "Item,Work center,Setup time,Run time,Setup time unit,Run time unit\nA,L1,2,3,H,MIN",
        "Item,Version,Line,Valid to,Setup (h),Run time (min)\nA,1,L2,2025-12-31,1,1\nA,2,L1,9999-12-31,2,3",
    ],
)
def test_the_same_routing(content, text):
    assert routings_of(imported(text(content), base("A"))) == {"A": [("L1", 0.05, 2)]}


def test_a_ledger_is_no_series_of_counts(text):
    ledger = "Posting Date,Item No.,Location Code,Quantity{}\n2026-11-02,A,MAIN,100{}\n2026-12-05,A,MAIN,-70{}"
    with_rest = text(ledger.format(",Remaining Quantity", ",30", ",0"))
    assert values_of(imported(with_rest, base("A"), quantities="opening_stock"), "opening_stock") == {"A": 30}
    without = text(ledger.format("", "", ""))
    assert "not as movements" in concerns(previewed(without, base("A"), quantities="opening_stock"))


def test_a_break_is_no_work(text):
    file = text("Work Center,Day of Week,Day Period,Work from,Work to\nL1,Monday,Morning,8,12\nL1,Monday,Break,12,13")
    assert rows_of(imported(file, base("A")), "regular_hours", "resources") == {"L1": [4] * 4}


def test_turkish_with_one_letter_of_its_own(text):
    file = text("Malzeme Kodu;Stok Miktarı\nA;12", encoding="cp1254")
    assert values_of(imported(file, base("A")), "opening_stock") == {"A": 12}


def test_changeovers_by_predecessor_and_successor(text):
    file = text("Arbeitsplatz;Rüstgruppe Vorgänger;Rüstgruppe Nachfolger;Rüstzeit;Einheit\nL1;A;B;30;MIN")
    assert changeovers_of(imported(file, base("A", "B"))) == {("L1", "A", "B"): 0.5}
