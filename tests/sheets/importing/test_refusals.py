"""What is bad or ambiguous is named, and never guessed or taken for zero."""

from datetime import date

import pytest

from spreadsheets import MONDAYS, base, imported, previewed, refusal, rows_of, said, values_of

WIDE = "Item,2027-01-04,2027-01-11,2027-01-18\n"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (WIDE + "A,1,n/a,3\nB,tbd,2,#N/A", ['C2: "n/a"', 'B3: "tbd"', 'D3: "#N/A"']),
        (WIDE + "A,1,-5,3", ["C2", "below zero"]),
        (WIDE + "A,1,NaN,inf", ["C2", "D2"]),
        (WIDE + "A,1,1e15,3", ["C2", "limit"]),
        (WIDE + "A,1,5k,10-20\nB,15%,1.2.3,12 34", ["C2", "D2", "B3", "C3", "D3"]),
        (WIDE + "A,1,2,3\n,4,5,6", ["A3", "no code"]),
        (WIDE + "A,1,2,1,250", ["E2", "beyond the last header"]),
        (WIDE + "4.00123E+12,1,2,3", ["A2", "rounded"]),
        (WIDE + "#N/A,1,2,3", ["A2", "not a code"]),
        ("Item,2027-W51,2027-W52,2027-W53\nA,1,2,3", ["D1", "2027-W53"]),
        ("Item,2027-W01,2027-WO2,2027-W03\nA,1,2,3", ["C1", "2027-WO2"]),
        ("Item,2027-W01,2027-W02,2027-W02\nA,1,2,3", ["D1", "twice"]),
        ("Item,Due,Qty\nA,2027-01-05,1\nA,2027-02-30,1\nA,,2\nA,ASAP,3\nA,2027-01-06,x", ["B3", "B4", "B5", "C6"]),
        ("Item,Due,Qty\nA,13/01/2027,1\nA,14/01/2027,1\nA,01/15/2027,1", ["B4", "01/15/2027"]),
        ("Item,Due,Qty\nA,2027-01-05,1\nB,2027-01-05,1\n,2027-01-06,1", ["A4", "no code"]),
        ("Item,Due,Qty\nA,2027-01-05,1\nA,2072-01-05,1", ["2072-01-05", "1,100"]),
        ("Item,MOQ\nA,10\nA,20", ["B3", "B2"]),
        ("Item,Customer,Qty\nA,X,1", ["no dates"]),
        ("Item,Description,foo,bar\nA,Shaft,1,2", ["quantities", '"foo"']),
        ("Order,Customer,Due,Qty\n1,X,2027-01-05,1", ["item codes"]),
        ("Item,Due,Qty\n", ["no rows"]),
        ("Item,Due,Qty\nA,2027-01-05,5-\nB,2027-01-05,6-", ["C1", "below zero"]),
        ("Due,Qty\n2027-01-05,1\n2027-01-12,2", ["item codes"]),
        ("Week,A,,C\n2027-01-04,1,2,3\n2027-01-11,1,2,3", ["C1", "no code"]),
        ("Item;Due;Qty\nA;2027-01-05;1.250", ["C2", "1.250", "--decimal"]),
        ("Item,W1,W2\nA,1,2", ["--year", "--into"]),
        ("Item,202701,202702\nA,1,2", ["202701", "--bucket"]),
        ("Item,Date A,Date B,Qty\nA,2027-01-05,2027-02-05,1", ["Which column", "--column"]),
    ],
)
def test_refused_with_place_and_cause(content, words, text):
    message = refusal(text(content))
    assert all(word in message for word in words), message


def test_more_items_than_a_plan_holds(text):
    assert "20,001 items" in refusal(text(WIDE + "".join(f"P{row},1,2,3\n" for row in range(20_001))))


def test_each_question_is_settled_by_its_answer(text):
    assert values_of(imported(text("Item;Due;Qty\nA;2027-01-05;1.250"), decimal=","), "demand") == {"A": 1250}
    assert values_of(imported(text("Item;Due;Qty\nA;2027-01-05;1.250"), decimal="."), "demand") == {"A": 1.25}
    assert imported(text("Item,Due,Qty\nA,01/02/2027,1"), dates="dmy").calendar.start == date(2027, 2, 1)
    assert imported(text("Item,Due,Qty\nA,01/02/2027,1"), dates="mdy").calendar.start == date(2026, 12, 28)
    assert imported(text("Item,W1,W2\nA,1,2"), year=2028).calendar.start == date(2028, 1, 3)
    assert imported(text("Item,202701,202702\nA,1,2"), bucket="month").calendar.start == date(2027, 1, 1)
    file = text("Item,Date A,Date B,Qty\nA,2027-01-05,2027-02-05,1")
    assert imported(file, columns={"Date B": "date"}).calendar.start == date(2027, 2, 1)


def test_times_without_a_line_are_asked_about_when_there_are_several(text):
    file, plan = text("Item,Cycle time (s)\nA,36"), base("A", lines=("L1", "L2"))
    assert "--line" in refusal(file, plan)
    assert imported(file, plan, line="L2").items[0].routing[0].resource == "L2"


def test_bad_cells_of_all_sheets_are_named_at_once(workbook):
    sheets = {
        "Demand": [["Item", *MONDAYS[:2]], ["A", True, MONDAYS[0]]],
        "Items": [["Item", "MOQ"], ["A", "ten"], ["B", 5]],
    }
    message = refusal(workbook(sheets))
    assert all(place in message for place in ("Demand, B2", "Demand, C2", 'Items, B2: "ten"')), message


def test_dates_that_excel_turned_round_are_noticed(workbook):
    days = [date(2027, 5, 1), date(2027, 12, 1), "13/01/2027", "19/01/2027"]
    assert "swapped" in refusal(workbook({"S": [["Item", "Due", "Qty"], *(["A", day, 1] for day in days)]}))


def test_formulas_that_a_program_stored_as_zero_are_not_zero(workbook):
    assert "never calculated" in refusal(workbook({"S": [["Item", *MONDAYS[:2]], ["A", 5, "=B2*2"]]}))


def test_bad_cells_do_not_matter_where_they_are_not_used(text):
    file = text("Item,Due,Qty,Price,Status\nA,2027-01-05,1,#N/A,Open\nA,never,lots,1,Cancelled")
    assert values_of(imported(file), "demand") == {"A": 1}


def test_bad_cells_are_skipped_only_when_asked_and_stay_listed(text):
    preview = previewed(text(WIDE + "A,1,n/a,3"), skip_bad_cells=True)
    assert rows_of(preview.plan, "demand") == {"A": [1, 0, 3]}
    assert [fault.place for fault in preview.bad_cells] == ["C2"]


def test_what_is_assumed_is_said(text):
    assert "read as hours" in said(previewed(text("Item,Cycle time\nA,90"), base()))
    assert "1.250" in said(previewed(text("Artikel;Termin;Menge\nA;15.01.2027;1.250")))
    assert "000017 = 17" in said(previewed(text(WIDE + "000017,1,2,3"), base("17")))
    assert "Order date" in said(previewed(text("Item,Order date,Qty\nA,2027-01-05,1")))
    assert "part of 27 Jan 2027" in said(previewed(text("Item,Feb 2027\nA,28"), base(start=date(2027, 1, 6))))
    assert "Row 2 is skipped: no quantity" in said(previewed(text("Item,Bin,On hand\nA,1,\nA,2,5")))
    assert "takes no hours: B" in said(previewed(text("Item,Line,Cycle time (s)\nA,L1,3\nB,L1,")))
    assert "On hold" in said(previewed(text("Item,Due,Qty,Status\nA,2027-01-05,1,On hold")))
