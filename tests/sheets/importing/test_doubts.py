"""An import is ready only when nothing that may matter was left out or guessed, and nothing is odd."""

import pytest

from clspo_app.cli import main
from clspo_app.plan import save_plan
from clspo_app.plan.model.records import Item, Step
from clspo_app.sheets.export.workbook import write_workbook
from clspo_app.sheets.importing import Options, open_source, preview_import
from spreadsheets import MONDAYS, base, concerns, previewed, refusal
from tiny_plans import scheduled

DOUBTS = {
    "Item,Due,Qty,Promo uplift\nA,2027-01-05,5,2": "numbers are not used: Promo uplift",
    "Item,Due,Qty,Stage\nA,2027-01-05,5,Cancelled": "statuses, and are not used: Stage",
    "Item,Due,Qty,Billing status\nA,2027-01-05,5,Z9": "statuses, and are not used: Billing status",
    "Item,Due,Qty,Status\nA,2027-01-05,5,Parked": "not known, and their rows count: Parked",
    "Item,On hand,Status\nA,5,Returned": "not known, and their rows count: Returned",
    "Item,Key figure,2027-W01\nA,Forecast,5\nA,Uplift,1": "key figures are not used: Uplift",
    "Item,Due,Qty,Status,Supplier\nA,2027-01-05,5,Sent,S": "not known, and their rows count: Sent",
    "Item,Special Stock,Unrestricted\nA,,100\nA,E,20": "not known, and their rows count: E",
    "Item,Cycle time\nA,0.5": "read as hours",
    "Item,Lead time\nA,7": "read as days",
    "Indeks,Kiedy,Ile\nA,2027-01-05,5": "is not known",
    "Item,Order date,Qty\nA,2027-01-05,5": "no due date",
    "Item,2027-W01\nA,5\n\nItem,Name,Mystery\nA,Shaft,5\nB,Bolt,7": "row 4 is not used",
}


@pytest.mark.parametrize("content", DOUBTS)
def test_a_doubt_is_named_until_the_planner_confirms_it(content, text):
    source, options = open_source(text(content)), Options(suggests=True)
    preview = preview_import(source, base("A"), options)
    assert DOUBTS[content] in concerns(preview) and not preview.is_ready
    confirmed = preview_import(source, base("A"), options.confirming(preview.doubts))
    assert confirmed.is_ready and confirmed.plan.items == preview.plan.items
    assert preview_import(source, confirmed.plan, options).is_ready


def test_prices_numbers_of_documents_and_a_cover_sheet_do_not_matter(workbook):
    header = ["Order no.", "Line no.", "Customer", "Item", "Due", "Ordered", "Open qty", "Unit price", "Amount"]
    sheets = {
        "About": [["Exported on Monday"], ["by sales"]],
        "Orders": [header, [7, 10, 55, "A", MONDAYS[0], 9, 5, 2, 18]],
    }
    assert previewed(workbook(sheets), base("A"), suggests=True).is_ready


def test_a_hidden_sheet_with_numbers_is_named(workbook):
    rows = [["Item", *MONDAYS], ["A", 1, 2, 3, 4]]
    assert "Old is not used: it is hidden" in concerns(previewed(workbook({"New": rows, "Old": rows}, hidden=["Old"])))


ODDITIES = {
    "Item,2027-W01\nA,1000\nB,1000": "Demand: the total is 2,000, where it was 200",
    "Item,2027-W01\nA,1\nB,1": "Demand: the total is 2, where it was 200",
    "Item,On hand\nA,500": "Opening stock: the total is 500, where it was 50",
    "Item,Line,Run time (h)\nA,L1,4": '"L1" would be loaded to 875%',
    "Line,Hours per week\nL1,170": "More than 24 hours a day",
    "Item,Line,Setup (h)\nB,L1,1": "no time per unit, so making takes no hours: B",
    "Item,Line,Run time (h)\nA,L9,0.1": "work to do, but no hours: L9",
    "Item,Scrap %\nA,95": "More than half",
}


@pytest.mark.parametrize("content", ODDITIES)
def test_what_goes_against_common_sense_is_said_once(content, text):
    made = Item(code="A", demand=100, opening_stock=50, routing=(Step(resource="L1", unit_time=0.1),))
    preview = previewed(text(content), base(made, Item(code="B", demand=100)))
    assert ODDITIES[content] in "\n".join(preview.oddities) and not preview.is_ready
    assert not previewed(text(content), preview.plan).oddities


def test_the_command_line_names_doubts_and_can_be_strict(text, tmp_path, capsys):
    save_plan(base("A"), plan := tmp_path / "plan.clspo")
    words = ["import", str(text(next(iter(DOUBTS)))), "--into", str(plan), "-o", str(out := tmp_path / "out.clspo")]
    assert main([*words, "--strict"]) == 2
    assert "Promo uplift" in capsys.readouterr().err and not out.exists()
    assert main(words) == 0
    assert capsys.readouterr().out.endswith("not used: Promo uplift.\nImported, but 1 thing needs a look.\n")
    assert main([*words, "--strict", "--column", "Promo uplift=ignore"]) == 0


def test_our_own_schedule_workbook_gets_one_sentence(tmp_path):
    write_workbook(scheduled(base(Item(code="A", demand=1)), [1, 1, 1, 1]), path := tmp_path / "schedule.xlsx")
    (sentence,) = refusal(path).splitlines()
    assert "a schedule that CLSPO exported" in sentence


def test_a_name_that_the_headers_contradict_is_doubted(text):
    file = text("Order,Material,Basic finish date,Target qty,System status\n1,A,2027-01-05,5,REL", "orders.csv")
    assert "production or purchases" in concerns(previewed(file, base("A"), suggests=True))
    assert previewed(file, base("A"), quantities="firm").is_ready


def test_a_shelf_life_takes_its_unit_from_saps_letter_and_one_of_no_periods_is_doubted(text):
    header = "Material,Total shelf life,Period Ind. for SLED\n"
    assert previewed(text(header + "A,6,M"), base()).plan.items[0].shelf_life == 26
    assert "no stock of these can be kept: A" in concerns(previewed(text(header + "A,6,"), base()))
    mixed = text(header.replace("\n", ",MOQ\n") + "A,6,M,1\nB,20,D,1")
    assert "differs from row to row" in concerns(previewed(mixed, base()))
