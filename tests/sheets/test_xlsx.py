import tempfile

import openpyxl
import pytest

from clspo_app.plan.errors import WriteError
from clspo_app.sheets import xlsx
from clspo_app.sheets.tables import Row, Table, column, shown


def numbers(count):
    return Table("List", [column("N", "quantity")], (Row([n]) for n in range(count)), count)


def test_a_table_longer_than_a_sheet_goes_on_in_the_next(tmp_path, monkeypatch):
    monkeypatch.setattr(xlsx, "MOST_ROWS", 4)
    xlsx.write_tables([numbers(7)], tmp_path / "a.xlsx", title="")
    sheets = {sheet.title: [row[0] for row in sheet.values] for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx")}
    assert sheets == {"List": ["N", 0, 1, 2], "List (2)": ["N", 3, 4, 5], "List (3)": ["N", 6]}


def test_calling_it_off_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def call_off(share):
        if share > 0.5:
            raise KeyboardInterrupt

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    (tmp_path / "a.xlsx").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        xlsx.write_tables([numbers(500)], tmp_path / "a.xlsx", title="", on_progress=call_off)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.xlsx", "old")]


def test_no_room_for_temporary_files_is_said_plainly(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    with pytest.raises(WriteError, match=r"a\.xlsx was not saved: the folder for temporary files"):
        xlsx.write_tables([numbers(1)], tmp_path / "a.xlsx", title="")


@pytest.mark.parametrize(
    ("value", "kind", "text", "number_format"),
    [
        (1250.0, "quantity", "1,250", "#,##0"),
        (1250.5, "quantity", "1,250.5", "#,##0.0#"),
        (0.0004, "quantity", "0.0004", "#,##0.0#####"),
        (40.0, "hours", "40.0", "#,##0.0"),
        (0.004, "hours", "0.004", "#,##0.0###"),
        (12.5, "money", "12.50", "#,##0.00"),
        (0.5, "percent", "50.0%", "0.0%"),
    ],
)
def test_paper_and_workbook_show_a_number_alike(tmp_path, value, kind, text, number_format):
    xlsx.write_tables([Table("T", [column("N", kind)], [Row([value])])], tmp_path / "a.xlsx", title="")
    cell = openpyxl.load_workbook(tmp_path / "a.xlsx").active["A2"]
    assert (shown(value, kind), cell.value, cell.number_format) == (text, value, number_format)
