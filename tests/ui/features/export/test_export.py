import re
import sys

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QDesktopServices, QPainter
from PySide6.QtPrintSupport import QPrintDialog, QPrinterInfo
from PySide6.QtTest import QTest

from clspo_app.plan import load_plan
from clspo_app.plan.model.records import Item
from clspo_app.sheets.export.workbook import sheet_names
from clspo_app.ui.features.export import export_pdf, export_schedule, pages, print_schedule
from clspo_app.ui.features.export.choices import Choice
from clspo_app.ui.features.export.printing import write_pdf
from tiny_plans import WHOLE_PLANT
from ui.planner import with_schedule


@pytest.fixture
def ready(document):
    document.reset(with_schedule(document.plan))
    return document


@pytest.fixture
def opened(monkeypatch):
    paths = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: paths.append(url.toLocalFile()) or True)
    return paths


@pytest.fixture
def printed(monkeypatch):
    """The texts that are painted, page by page."""
    texts = []

    class Recorder(QPainter):
        def resetTransform(self):
            texts.append([])
            super().resetTransform()

        def drawText(self, area, flags, text):
            texts[-1].append(text)
            super().drawText(area, flags, text)

    monkeypatch.setattr(pages, "QPainter", Recorder)
    return texts


def page_count(path):
    return len(re.findall(rb"/Type /Page\b", path.read_bytes()))


def test_export_writes_the_workbook_and_offers_to_open_it(ready, dialogs, opened, tmp_path):
    dialogs.choose_file(tmp_path / "week.xlsx")
    dialogs.press("Open it")
    export_schedule(ready, None)
    assert list(openpyxl.load_workbook(tmp_path / "week.xlsx").active.values)[2][:4] == ("0017", "Shaft", 120, 80)
    assert opened == [(tmp_path / "week.xlsx").as_posix()]


@pytest.mark.parametrize("command", [export_schedule, export_pdf, print_schedule])
def test_without_a_schedule_it_says_to_solve_and_an_old_one_asks_first(ready, dialogs, command):
    plan = ready.plan
    ready.reset(plan.replace(schedule=None))
    dialogs.press("OK")
    command(ready, None)
    ready.reset(plan.replace(items=plan.items[:2]))
    dialogs.press("Cancel")
    command(ready, None)
    assert [text.splitlines()[0] for text in dialogs.texts] == [
        "There is no schedule yet.",
        "The schedule is out of date.",
    ]


def test_a_file_that_is_open_in_excel_gets_a_plain_message_and_another_try(ready, dialogs, tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError

    def close_excel(box):
        assert path.read_text() == "old"
        lock.undo()
        dialogs.click(box, "Try again")

    path = tmp_path / "week.xlsx"
    path.write_text("old")
    monkeypatch.setattr("clspo_app.plan.storage.atomic.RETRY_PAUSES", ())
    dialogs.choose_file(path)
    dialogs.press("Choose another name…")
    dialogs.choose_file(path)
    dialogs.answer(close_excel)
    dialogs.press("Close")
    with monkeypatch.context() as lock:
        lock.setattr(type(path), "replace", locked)
        export_schedule(ready, None)
    assert "open in another program, such as Excel" in dialogs.texts[0]
    assert openpyxl.load_workbook(path).active.title == "Schedule"


@pytest.mark.parametrize(("reader", "code"), [("Excel", '"=""0017"""'), ("An ERP", "0017")])
def test_csv_asks_what_will_open_it_when_excel_would_change_a_code(ready, dialogs, tmp_path, reader, code):
    dialogs.choose_file(tmp_path / "lots.csv")
    dialogs.press(reader)
    dialogs.press("Close")
    export_schedule(ready, None)
    assert (tmp_path / "lots.csv").read_text("utf-8-sig").splitlines()[1].startswith(code)


def test_a_pdf_has_the_sheets_and_periods_that_were_chosen(ready, dialogs, printed, german, tmp_path):
    def choose(dialog):
        for name in ("Run list", "Load chart"):
            QTest.keyClick(dialog.boxes[name], Qt.Key.Key_Space)
        dialog.periods.selectAll()
        QTest.keyClicks(dialog.periods, "2")
        dialogs.click(dialog, "Next…")

    dialogs.answer(choose)
    dialogs.choose_file(tmp_path / "week.pdf")
    dialogs.press("Close")
    export_pdf(ready, None)
    assert [page[0] for page in printed] == ["Schedule", "Run list", "Load chart"]
    assert page_count(tmp_path / "week.pdf") == 3
    assert {"W02", "0017", "120", "200"} <= set(printed[0]) and "W03" not in printed[0]
    assert "13,0" in printed[1]


def is_windows_without_a_printer():
    return sys.platform == "win32" and not QPrinterInfo.availablePrinterNames()


def test_windows_without_a_printer_says_so(ready, dialogs):
    if not is_windows_without_a_printer():
        pytest.skip("the print dialog opens")
    dialogs.press("Next…")
    dialogs.press("OK")
    print_schedule(ready, None)
    assert "no printer" in dialogs.texts[-1]


def test_print_sends_the_pages_to_the_printer_that_was_chosen(ready, dialogs, tmp_path, monkeypatch):
    if is_windows_without_a_printer():
        pytest.skip("the print dialog does not open")

    def choose_file_as_printer(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        return 1

    # The system's own dialog, which a test cannot click.
    monkeypatch.setattr(QPrintDialog, "exec", choose_file_as_printer)
    dialogs.press("Next…")
    print_schedule(ready, None)
    assert page_count(tmp_path / "printed.pdf") == 1


def test_a_large_schedule_prints_every_lot_once_beside_its_code(small_plan, printed, tmp_path):
    items = tuple(Item(code=f"P{row}", demand=tuple(1000.0 + row * 52 + t for t in range(52))) for row in range(60))
    plan = with_schedule(small_plan.replace(calendar=small_plan.calendar.replace(periods=52), items=items))
    write_pdf(plan, Choice(("Schedule",), 52), tmp_path / "year.pdf")
    lots = [(int(text.replace(",", "")), page) for page in printed for text in page if re.fullmatch(r"\d,\d{3}", text)]
    assert sorted(lot for lot, _ in lots) == list(range(1000, 1000 + 60 * 52))
    assert all(f"P{(lot - 1000) // 52}" in page and "Item" in page for lot, page in lots)


def test_every_sheet_can_be_chosen_and_printed(ready, printed, tmp_path):
    names = sheet_names(ready.plan)
    write_pdf(ready.plan, Choice(tuple(names), 6), tmp_path / "all.pdf")
    assert [page[0] for page in printed] == names


def test_a_whole_plant_prints_every_sheet_and_keeps_to_the_periods_chosen(printed, tmp_path):
    plan = load_plan(WHOLE_PLANT)
    names = sheet_names(plan)
    write_pdf(plan, Choice(tuple(names), 2), tmp_path / "all.pdf")
    assert list(dict.fromkeys(page[0] for page in printed)) == names

    def text_of(name):
        return " ".join(text for page in printed if page[0] == name for text in page)

    for name in ("Board", "Run list", "Pick list"):
        assert "2027-W02 (11 Jan)" in text_of(name) and "2027-W03 (" not in text_of(name)
    assert all(text in text_of("Board") for text in ("Fill 1", "Chili jar", "Sauce", "Hot"))
