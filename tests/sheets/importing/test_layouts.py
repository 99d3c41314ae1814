"""Made-up tables as Excel users lay them out."""

# ruff: noqa: E501  (a row of a file stays on one line)

from datetime import date

import pytest

from spreadsheets import MONDAYS, base, imported, previewed, refusal, routings_of, rows_of, said, values_of

DEMAND = {"A100": [10, 0, 30, 5], "B200": [1, 2, 3, 4]}
BODY = "A100;10;;30;5\nB200;1;2;3;4\n"


@pytest.mark.parametrize(
    "headers",
    [
        "KW 1/2027;KW 2/2027;KW 3/2027;KW 4/2027",
        "W01-27;W02-27;W03-27;W04-27",
        "2027W01;2027W02;2027W03;2027W04",
        "Semaine 1;Semaine 2;Semaine 3;Semaine 4",
        "S01;S02;S03;S04",
        "1. KW;2. KW;3. KW;4. KW",
        "Week 1 2027;Week 2 2027;Week 3 2027;Week 4 2027",
        "W01 (4 Jan);W02 (11 Jan);W03 (18 Jan);W04 (25 Jan)",
        "4-Jan;11-Jan;18-Jan;25-Jan",
        "Jan 4, 2027;Jan 11, 2027;Jan 18, 2027;Jan 25, 2027",
        "lun. 4 janv. 2027;lun. 11 janv. 2027;lun. 18 janv. 2027;lun. 25 janv. 2027",
        "4 de enero de 2027;11 de enero de 2027;18 de enero de 2027;25 de enero de 2027",
        "04.01.;11.01.;18.01.;25.01.",
        "04.01.-10.01.2027;11.01.-17.01.2027;18.01.-24.01.2027;25.01.-31.01.2027",
        "1/4/27;1/11/27;1/18/27;1/25/27",
        "w/c 4th Jan;w/c 11th Jan;w/c 18th Jan;w/c 25th Jan",
        "W/E 10/01/2027;W/E 17/01/2027;W/E 24/01/2027;W/E 31/01/2027",
        "46391;46398;46405;46412",
        "20270104;20270111;20270118;20270125",
        "Qty 2027-W01;Qty 2027-W02;Qty 2027-W03;Qty 2027-W04",
        "W2701;W2702;W2703;W2704",
        "Period 1;Period 2;Period 3;Period 4",
        "1;2;3;4",
    ],
)
def test_spellings_of_weeks(headers, text):
    assert rows_of(imported(text(f"Item;{headers}\n{BODY}"), base()), "demand") == DEMAND


@pytest.mark.parametrize(
    "headers",
    [
        "Nov-26;Dec-26;Jan-27;Feb-27",
        "Nov 2026;Dez 2026;Jän 2027;Feb 2027",
        "nov.-26;déc.-26;janv.-27;févr.-27",
        "noviembre 2026;diciembre 2026;enero 2027;febrero 2027",
        "2026-11;2026-12;2027-01;2027-02",
        "11/2026;12/2026;01/2027;02/2027",
        "11/26;12/26;01/27;02/27",
        "M 11.2026;M 12.2026;M 01.2027;M 02.2027",
        "202611;202612;202701;202702",
        "2026-11-01;2026-12-01;2027-01-01;2027-02-01",
        "30.11.2026;31.12.2026;31.01.2027;28.02.2027",
        "01/11/2026;01/12/2026;01/01/2027;01/02/2027",
        "Nov 2026;Dec;Jan;Feb",
    ],
)
def test_spellings_of_months(headers, text):
    plan = imported(text(f"Item;{headers}\n{BODY}"))
    assert (plan.calendar.start, plan.calendar.bucket, rows_of(plan, "demand")) == (date(2026, 11, 1), "month", DEMAND)


WEEKS = ["W1", "W2", "W3", "W4"]
A, B = ["A100", 10, None, 30, 5], ["B200", 1, 2, 3, 4]
SHEETS = {
    "a title and details above": [["Forecast 2027"], ["Plant", 1000], ["Date", date(2026, 12, 1)], [], ["Item", *WEEKS], A, B],
    "dates under weeks": [["Item", *WEEKS], [None, *MONDAYS], A, B],
    "weeks over the header": [[None, *WEEKS], ["Item", *MONDAYS], A, B],
    "a month over its weeks": [[None, "January 2027"], ["Item", *WEEKS], A, B],
    "numbers under the word week": [[None, "Week"], ["Item", 1, 2, 3, 4], A, B],
    "no corner": [[None, *MONDAYS], A, B],
    "an unknown corner": [["Indeks", *MONDAYS], A, B],
    "a row of units": [["Item", *MONDAYS], [None, "pcs", "pcs", "pcs", "pcs"], A, B],
    "a repeated header": [["Item", *MONDAYS], A, [], ["Item", *MONDAYS], B],
    "a pivot table": [["Sum of Qty", "Column Labels"], ["Row Labels", *MONDAYS, "Grand Total"], [*A, 45], [*B, 10], ["Grand Total", 11, 2, 33, 9, 55]],
    "a total without a name": [["Item", *MONDAYS], A, B, [None, 11, 2, 33, 9]],
    "a total on top": [["Item", *MONDAYS], ["Summe", 11, 2, 33, 9], A, B],
    "families with totals": [["Item", *MONDAYS], ["Turned parts"], A, ["Total turned parts", 10, 0, 30, 5], ["Cast parts"], B, ["Source: sales meeting"]],
    "a family column": [["Family", "Item", *MONDAYS], ["Shafts", *A], [None, *B], ["Shafts Total", None, 11, 2, 33, 9]],
    "a month's total among the weeks": [["Item", *MONDAYS, "Jan 2027", "Avg"], [*A, 45, 11], [*B, 10, 2]],
    "customers": [["Item", "Customer", *MONDAYS], ["A100", "X", 4, 0, 30, 0], ["A100", "Y", 6, 0, 0, 5], ["A100", "Result", 10, 0, 30, 5], ["B200", "Total", *B[1:]]],
    "a pivot table by customer": [["Item", "Customer", *MONDAYS], ["A100", "X", 5, 0, 0, 0], [None, "Y", 5, 0, 0, 0], [None, "Z", 0, 0, 30, 5], ["A100 Total", None, *A[1:]], ["B200", "X", *B[1:]], ["B200 Total", None, *B[1:]]],
    "blocks of weeks": [["Item", *MONDAYS[:2]], A[:3], B[:3], [], ["Item", *MONDAYS[2:]], ["A100", 30, 5], ["B200", 3, 4]],
    "down the side": [[None, "A100", "B200", "Total"], *([day, a, b, 9] for day, a, b in zip(MONDAYS, A[1:], B[1:], strict=True)), ["Total", 45, 10, 55]],
    "down the side with weeks": [["Week", "Starts", "A100", "B200"], *zip(WEEKS, MONDAYS, A[1:], B[1:], strict=True)],
    "two forecasts": [["Item", "Key figure", *MONDAYS], ["A100", "Statistical forecast", 9, 9, 9, 9], ["A100", "Consensus forecast", *A[1:]], ["B200", "Consensus forecast", *B[1:]]],
    "quantity and value": [[None, "W1", None, "W2", None, "W3", None, "W4"], ["Item", *["Qty", "Value"] * 4], ["A100", 10, 99, 0, 99, 30, 99, 5, 99], ["B200", 1, 9, 2, 9, 3, 9, 4, 9]],
}  # fmt: skip


@pytest.mark.parametrize("name", SHEETS)
def test_layouts(name, workbook):
    assert rows_of(imported(workbook({"Sheet1": SHEETS[name]}), base()), "demand") == DEMAND


def test_a_planners_own_sheet_with_merged_items_and_key_figures(workbook):
    rows = [
        ["Part", "Description", "On hand", None, *MONDAYS],
        ["A100", "Shaft", 70, "Forecast", 10, 0, 30, 5],
        [None, None, None, "Customer orders", 12, 0, 0, 0],
        [None, None, None, "Projected stock", 58, 58, 28, -3],
    ]
    (item,) = imported(workbook({"MPS": rows}, merges=["A2:A4", "B2:B4", "C2:C4"])).items
    assert (item.name, item.opening_stock, item.demand, item.orders) == ("Shaft", 70, (10, 0, 30, 5), (12, 0, 0, 0))


def test_pairs_of_columns_under_merged_periods(workbook):
    rows = [["Item", MONDAYS[0], None, MONDAYS[1]], [None, *["Forecast", "Orders"] * 2], ["A", 1, 2, 3, 4]]
    (item,) = imported(workbook({"Plan": rows}, merges=["A1:A2", "B1:C1", "D1:E1"])).items
    assert (item.demand, item.orders) == ((1, 3), (2, 4))


def test_a_group_name_over_a_header_is_part_of_it(workbook):
    rows = [
        [None, None, "Setup", None, "Cycle"],
        ["Item", "Line", "Time (min)", "Cost", "Time (s)"],
        ["A", "L1", 30, 80, 36],
    ]
    plan = imported(workbook({"Items": rows}, merges=["C1:D1"]), base())
    assert (routings_of(plan), values_of(plan, "setup_cost")) == ({"A": [("L1", 0.01, 0.5)]}, {"A": 80})


def test_a_year_written_once_ends_where_the_weeks_start_again(workbook):
    plan = imported(workbook({"Plan": [[None, 2026], ["Item", "W52", "W53", "W1", "W2"], A, B]}))
    assert (plan.calendar.start, rows_of(plan, "demand")) == (date(2026, 12, 21), DEMAND)


def test_a_column_of_years_beside_months(text):
    plan = imported(text("Item,Year,Jan,Feb\nA,2027,1,2\nA,2028,3,4"))
    assert rows_of(plan, "demand") == {"A": [1, 2, *[0] * 10, 3, 4]}


def test_dates_shown_as_months_are_months(workbook):
    rows = [["Item", (date(2027, 2, 1), "mmm-yy")], ["A", 10]]
    assert rows_of(imported(workbook({"S": rows}), base(start=date(2027, 2, 1))), "demand") == {"A": [2, 3, 3, 2]}


def test_weeks_that_start_on_sunday_keep_their_day(text):
    assert imported(text("Item,2027-01-03,2027-01-10\nA,1,2")).calendar.start == date(2027, 1, 3)
    assert imported(text("Week ending,A\n2027-01-10,1\n2027-01-17,2")).calendar.start == date(2027, 1, 4)


def test_item_codes_that_look_like_periods_or_words(text):
    plan = imported(text("Date,45001,45002,202651,W12,A\n2027-01-04,1,2,3,4,5\n2027-01-11,1,2,3,4,5"))
    assert values_of(plan, "demand") == {"45001": 1, "45002": 2, "202651": 3, "W12": 4, "A": 5}
    plan = imported(text("Item,2027-01-04,2027-01-11\nX,1,1\nTotal Care 500,5,5\nTOTAL-7,7,7\nSUM1,2,2\nEmpty,,"))
    assert values_of(plan, "demand") == {"X": 1, "Total Care 500": 5, "TOTAL-7": 7, "SUM1": 2, "Empty": 0}


def test_weeks_with_a_short_year(text):
    assert (
        imported(text("Item,52/26,53/26,01/27\nA,1,2,3")).calendar == base(start=date(2026, 12, 21), periods=3).calendar
    )


def test_a_title_or_a_number_format_gives_the_unit(workbook):
    sheets = {"F": [["Forecast in thousands"], [], ["Item", *MONDAYS[:2]], ["A", 1.5, 2]]}
    plan = imported(
        workbook(sheets | {"R": [["Item", "Cycle time", "Stock as of 31.12.2026"], ["A", (36, '0" s"'), 7]]})
    )
    assert (plan.items[0].demand, plan.items[0].opening_stock) == ((1500, 2000), 7)
    assert routings_of(plan) == {"A": [("Line 1", 0.01, 0)]}


@pytest.mark.parametrize(
    "rows", [[["Name", *MONDAYS[:2]], ["M1", 30, 35]], [["Code", None, *MONDAYS[:2]], ["M1", "Hours", 30, 35]]]
)
def test_hours_under_a_header_that_could_be_an_items(rows, workbook):
    plan = imported(workbook({"Capacity": rows}))
    assert (plan.items, rows_of(plan, "regular_hours", "resources")) == ((), {"M1": [30, 35]})


def test_tables_below_each_other(text):
    file = text("""
        Demand
        Item,2027-01-04,2027-01-11
        A,1,2

        Capacity
        Line,2027-01-04,2027-01-11
        L1,30,35

        Item,Line,Cycle time (s)
        A,L1,36
        """)
    plan = imported(file)
    assert rows_of(plan, "demand") == {"A": [1, 2]}
    assert rows_of(plan, "regular_hours", "resources") == {"L1": [30, 35]}
    assert routings_of(plan) == {"A": [("L1", 0.01, 0)]}


def test_the_sheets_of_a_workbook_are_told_by_their_names(workbook):
    def lines(quantity):
        return [["Item", "Date", "Qty"], ["A", MONDAYS[0], quantity]]

    sheets = {"Prognose": lines(1), "Kundenaufträge": lines(2), "Purchase orders": lines(3), "Work orders": lines(4)}
    sheets |= {
        "Stock": [["Item", "Qty"], ["A", 5]],
        "BOM": [["Item", "Component", "Qty"], ["A", "X", 2]],
        "Old": lines(9),
    }
    file = workbook(sheets, hidden=["Old"])
    item, _ = imported(file).items
    assert (item.demand, item.orders, item.receipts, item.firm, item.opening_stock) == (1, 2, 3, (4,), 5)
    assert item.components[0].quantity == 2 and "Old is not used: it is hidden" in said(previewed(file))


def test_two_sheets_for_the_same_weeks_are_added_only_when_asked(workbook):
    file = workbook({"North": [["Item", *MONDAYS], A], "South": [["Item", *MONDAYS], A]})
    assert "--add-up" in refusal(file)
    assert rows_of(imported(file, add_up=True), "demand") == {"A100": [20, 0, 60, 10]}
    assert rows_of(imported(file, sheets=("south",)), "demand") == {"A100": [10, 0, 30, 5]}
