"""A plan reads its source files again."""

import json
import os
import shutil

import pytest

from clspo_app.cli import main
from clspo_app.plan import load_plan, save_plan
from clspo_app.sheets.importing.sources import sources_of
from spreadsheets import MONDAYS, base, imported, rows_of, values_of

ORDERS = "Item,Due,Qty\nA,2027-01-05,"


@pytest.fixture
def plan_file(text, tmp_path):
    plan = imported(text(ORDERS + "5", "list 2027-01-04.csv"), base("A"), quantities="orders")
    plan = imported(text("Item,On hand\nA,7", "stock.csv"), plan)
    plan = imported(text("Order,Item,Due,Qty\n1,A,2027-01-12,9", "sales.csv"), plan)
    save_plan(plan, tmp_path / "plan.clspo")
    return tmp_path / "plan.clspo"


def refresh(plan_file, *flags):
    return main(["import", "--refresh", "--into", str(plan_file), "-o", str(plan_file), *flags])


def test_each_file_is_read_as_it_was_and_a_newer_date_in_its_name_is_followed(plan_file, text, capsys):
    os.utime(plan_file.with_name("list 2027-01-04.csv"), (1, 1))
    text(ORDERS + "6", "list 2027-01-11.csv")
    text("Item,On hand\nA,8\nB,1", "stock.csv")
    text("Order,Item,Due,Qty\n1,A,2027-01-12,10", "sales.csv")
    assert refresh(plan_file) == 0
    plan, summary = load_plan(plan_file), capsys.readouterr().out
    assert (rows_of(plan, "orders")["A"], rows_of(plan, "demand")["A"]) == ([6, 0, 0, 0], [0, 10, 0, 0])
    assert values_of(plan, "opening_stock") == {"A": 8, "B": 1}
    assert "Orders: from 5 to 6 in all" in summary and "New: B." in summary and "Check" not in summary
    assert [file.path.name for file in sources_of(plan)] == ["list 2027-01-11.csv", "stock.csv", "sales.csv"]


def test_remembering_the_files_keeps_the_plan_in_format_1(plan_file):
    content = json.loads(plan_file.read_text(encoding="utf-8"))
    assert content["version"] == 1
    released_keys = {"headers", "source", "use", "quantities", "columns", "labels", "dates", "decimal", "numbered"}
    assert {key for entry in content["import_mappings"] for key in entry} <= released_keys


def test_a_list_that_was_not_exported_again_is_named(plan_file, capsys):
    assert refresh(plan_file) == 0
    summary = capsys.readouterr().out
    assert (
        "stock.csv: Check: It is the same as when it was last read" in summary
        and "Nothing in the plan changes" in summary
    )


def test_one_bad_or_missing_file_changes_nothing(plan_file, text, capsys):
    before = plan_file.read_bytes()
    text("Item,On hand\nA,8\nB,#N/A", "stock.csv")
    plan_file.with_name("sales.csv").unlink()
    assert refresh(plan_file) == 2
    message = capsys.readouterr().err
    assert "stock.csv: B3" in message and "sales.csv: It is no longer in" in message
    assert plan_file.read_bytes() == before


def test_files_that_moved_with_the_plan_are_found(plan_file, tmp_path):
    (moved := tmp_path / "elsewhere").mkdir()
    for path in list(tmp_path.glob("*.*")):
        shutil.move(path, moved)
    assert refresh(moved / plan_file.name) == 0
    assert {file.path.parent for file in sources_of(load_plan(moved / plan_file.name))} == {moved}


def test_a_new_list_of_stock_takes_the_old_ones_place_but_other_plants_files_stay(plan_file, text):
    plan = imported(text("Item,On hand\nA,1", "count.csv"), load_plan(plan_file))
    for name in ("plant 1.csv", "plant 2.csv"):
        plan = imported(text("Item,2027-W01\nA,1", name), plan)
    assert [file.path.stem for file in sources_of(plan)][1:] == ["sales", "count", "plant 1", "plant 2"]


def test_the_chosen_sheet_stays_the_only_one(workbook, tmp_path):
    def sheets(amount):
        return {"North": [["Item", *MONDAYS], ["A", *[1] * 4]], "South": [["Item", *MONDAYS], ["A", *[amount] * 4]]}

    save_plan(imported(workbook(sheets(2)), sheets=("South",)), plan_file := tmp_path / "plan.clspo")
    workbook(sheets(3))
    assert refresh(plan_file) == 0
    assert values_of(load_plan(plan_file), "demand") == {"A": 3}


def test_refresh_needs_a_plan_that_remembers_files(tmp_path, capsys):
    save_plan(base("A"), plan_file := tmp_path / "plan.clspo")
    assert (
        refresh(plan_file)
        == main(["import", "--refresh", "-o", str(plan_file)])
        == main(["import", "-o", str(plan_file)])
        == 2
    )
    assert "remembers no files" in capsys.readouterr().err
