import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QTextCursor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

from clspo_app.plan.model.settings import EFFORT_SECONDS
from clspo_app.ui.features.help.guide import GUIDE, Guide
from clspo_app.ui.features.help.manual_page import MANUAL, anchor_of, markdown_of
from ui.planner import press


@pytest.fixture
def guide(window):
    press(window, "F1")
    guide = window.findChild(Guide)
    assert guide.isVisible()
    yield guide
    guide.close()


def click_link(page, text):
    assert page.find(text)
    cursor = page.textCursor()
    cursor.movePosition(QTextCursor.MoveOperation.Left, n=3)
    cursor.movePosition(QTextCursor.MoveOperation.Right, n=5)
    QTest.mouseClick(page.viewport(), Qt.MouseButton.LeftButton, pos=page.cursorRect(cursor).center())


def top_line(page):
    return page.cursorForPosition(page.viewport().rect().adjusted(30, 28, 0, 0).topLeft()).block().text()


def test_a_link_opens_its_page_at_its_heading_and_back_returns(guide):
    click_link(guide.page, "the problems and the cure")
    assert (guide.page.name, top_line(guide.page)) == ("explanations.md", "The Problems tab")
    QTest.mouseClick(guide.back, Qt.MouseButton.LeftButton)
    assert guide.page.name == GUIDE
    assert guide.page.verticalScrollBar().value() > 0
    assert not guide.back.isEnabled()


def test_every_entry_of_the_contents_opens_with_nothing_cut_off_at_the_side(guide):
    for row in range(guide.contents.count()):
        guide.contents.setCurrentRow(row)
        assert guide.page.textCursor().block().text() == guide.contents.item(row).text()
        assert guide.page.horizontalScrollBar().maximum() == 0, guide.page.name


def test_find_goes_on_to_the_other_pages(guide):
    QTest.keyClicks(guide.search, "xlsb")
    QTest.keyClick(guide.search, Qt.Key.Key_Return)
    assert (guide.page.name, guide.page.textCursor().selectedText()) == ("importing.md", "xlsb")


def test_every_link_and_picture_of_the_guide_exists():
    links = re.findall(r"\]\(([^)#]+)#?([^)]*)\)", markdown_of(GUIDE))
    assert len(links) > 10
    for name, anchor in links:
        assert (MANUAL / name).is_file()
        if anchor:
            assert anchor in map(anchor_of, re.findall(r"^#+ (.+)$", markdown_of(name), re.MULTILINE))


def test_the_guide_names_only_commands_keys_and_efforts_that_exist(window):
    text = markdown_of(GUIDE)
    menus = {menu.title().replace("&", ""): menu for menu in window.menuBar().findChildren(QMenu)}
    named = re.findall(r"\*\*(\w+) > ([^*>]+)\*\*", text)
    assert named
    for menu, entry in named:
        assert " ".join(entry.split()) in [each.text().replace("&", "").rstrip("…") for each in menus[menu].actions()]
    bound = [key for action in window.bars.actions.values() for key in action.shortcuts()]
    keys = re.findall(r"(?:Ctrl\+|Shift\+)+(?:Alt\+)?\w+|\bF\d+", text)
    assert keys
    assert [key for key in keys if QKeySequence(key) not in bound] == []
    for effort, seconds in EFFORT_SECONDS.items():
        assert f"| {effort.title()} | {seconds:.0f} seconds |" in text
