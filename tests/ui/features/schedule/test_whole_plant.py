"""The Schedule tab with ways, groups and components."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from clspo_app.plan.analysis.arrays import evaluation_of, to_problem
from clspo_app.plan.edits import edited, with_records
from clspo_app.plan.edits.pins import change_pins, frozen_periods
from clspo_app.plan.model.records import Item
from clspo_app.ui.core.document import Document
from clspo_app.ui.features.schedule import ScheduleTab
from clspo_app.ui.features.schedule.commands import freeze_first
from clspo_app.ui.widgets.grid.painting import arrow_rect
from tiny_plans import five_hours_short
from ui.features.jar_plant import CHILI, FILL, JAR, MARKUP, OLD_JAR, jar_plant
from ui.gestures import LEFT, click, paste, press, refusal, shown, type_in


@pytest.fixture
def document(qapp):
    return Document(jar_plant())


@pytest.fixture
def tab(qtbot, document):
    return shown(qtbot, ScheduleTab(document), 1300, 640)


def titles(tab):
    return [tab.model.cells(row)[0] for row in tab.model.shown]


def row_of(tab, title):
    return list(tab.model.cells_at(titles(tab).index(title))[tab.model.first_period_column : -2])


def go(tab, title, period):
    click(tab.grid, titles(tab).index(title), tab.model.first_period_column + period)


def signs(tab, title, period):
    look = tab.model.look(tab.model.shown[titles(tab).index(title)], tab.model.first_period_column + period)
    return look.marker if look else ""


def choose(box, text):
    QTest.keyClick(box, Qt.Key.Key_Home)
    for _ in range(box.findText(text)):
        QTest.keyClick(box, Qt.Key.Key_Down)
    assert box.currentText() == text


def open_jar(tab):
    QTest.mouseClick(tab.grid.viewport(), LEFT, pos=arrow_rect(tab.grid, titles(tab).index("Jar")).center())


def pins(document, way):
    return [None if pin != pin else pin for pin in to_problem(document.plan).firm[way].tolist()]


def test_an_item_opens_into_its_ways_which_are_typed_in_and_pinned(qtbot, tab, document):
    assert titles(tab) == ["Jar", MARKUP, "Sauce", "Glass"]
    open_jar(tab)
    assert titles(tab)[:3] == ["Jar", "Usual way", "Old line"]
    go(tab, "Old line", 0)
    assert tab.details.lines.currentText() == "Old"
    type_in("4\n")
    assert (pins(document, JAR), pins(document, OLD_JAR)) == ([None] * 3, [4, None, None])
    assert [row_of(tab, title)[0] for title in ("Jar", "Usual way", "Old line")] == [14, 10, 4]
    assert [signs(tab, title, 0) for title in ("Jar", "Old line", "Sauce")] == ["◆●", "◆●", "!"]
    assert "Sauce" in tab.footer.text()
    go(tab, "Jar", 0)
    type_in("12\n")
    assert "sum of several ways" in refusal(tab.grid)
    press("Esc", "Alt+Right")
    assert (row_of(tab, "Usual way"), row_of(tab, "Old line")) == ([0, 20, None], [0, 4, None])
    assert document.undo_stack.count() == 2


def test_typing_over_an_items_total_pins_all_its_ways(tab, document):
    document.apply(change_pins(document.plan, {(JAR, 1): 0.0, (OLD_JAR, 1): 10.0}), "")
    go(tab, "Jar", 1)
    type_in("8\t7\n")
    assert (pins(document, JAR), pins(document, OLD_JAR)) == ([None, 0, 7], [None, 8, 0])
    go(tab, "Jar", 1)
    press("Del", "Del")
    assert (pins(document, JAR), pins(document, OLD_JAR)) == ([None, None, 7], [None, None, 0])


def test_an_alternative_that_is_ruled_out_does_not_make_its_item_look_pinned(tab, document):
    document.apply(change_pins(document.plan, {(OLD_JAR, period): 0.0 for period in range(3)}), "")
    assert ([signs(tab, "Jar", period) for period in range(3)], row_of(tab, "Jar")) == (["", "", ""], [10, 10, None])
    go(tab, "Jar", 2)
    press("Del")
    assert pins(document, OLD_JAR) == [0, 0, 0]
    open_jar(tab)
    assert signs(tab, "Old line", 2) == "●"


def test_a_pasted_block_passes_over_the_sums(tab, document):
    open_jar(tab)
    go(tab, "Jar", 0)
    paste("99\n6\n4\n")
    assert (pins(document, JAR)[0], pins(document, OLD_JAR)[0]) == (6, 4)


def test_groups_by_line_family_and_level(tab):
    choose(tab.tools.group_box, "By line")
    assert titles(tab) == ["Mix", "Sauce", "Fill", "Jar", MARKUP, "Old", "Jar (Old line)", "Bought", "Glass"]
    assert row_of(tab, "Fill") == [30, 10, 25]
    choose(tab.tools.group_box, "By family")
    assert titles(tab) == ["Hot", MARKUP, "Mild", "Jar", "No family", "Sauce", "Glass"]
    assert row_of(tab, "No family") == [None] * 3, "kilograms and pieces have no sum"
    choose(tab.tools.group_box, "By level")
    assert titles(tab) == ["End products", "Jar", MARKUP, "Level 1", "Sauce", "Glass"]
    assert tab.model.outline[tab.grid.current()[0]].title == "Jar"
    tab.model.sort(0, Qt.SortOrder.DescendingOrder)
    assert titles(tab) == ["Level 1", "Sauce", "Glass", "End products", "Jar", MARKUP]


def test_a_group_closes_is_pinned_whole_and_cannot_be_typed_in(tab, document):
    choose(tab.tools.group_box, "By line")
    go(tab, "Fill", 0)
    type_in("5\n")
    assert "adds up its group" in refusal(tab.grid)
    press("Esc")
    tab.pin()
    assert [pins(document, way)[0] for way in (JAR, CHILI, OLD_JAR)] == [10, 20, None]
    press("Alt+Left")
    assert MARKUP not in titles(tab)
    tab.go_to(MARKUP, 2)
    assert tab.model.outline[tab.grid.current()[0]].title == MARKUP


def test_filters_combine_and_a_group_adds_up_what_passes(tab):
    choose(tab.tools.line_filter, "Old")
    assert titles(tab) == ["Jar"]
    choose(tab.tools.line_filter, "All lines")
    choose(tab.tools.level_filter, "Level 1")
    assert titles(tab) == ["Sauce", "Glass"]
    choose(tab.tools.level_filter, "End products")
    choose(tab.tools.family_filter, "Hot")
    choose(tab.tools.group_box, "By line")
    assert (titles(tab), row_of(tab, "Fill")) == (["Fill", MARKUP], [20, None, 25])


def test_a_filter_whose_family_is_gone_lets_everything_pass(tab, document):
    choose(tab.tools.family_filter, "Hot")
    document.apply(
        with_records(document.plan, Item, {CHILI: edited(document.plan, document.plan.items[CHILI], family="Mild")}), ""
    )
    assert len(titles(tab)) == 4


def test_freezing_marks_every_way_and_keeps_the_order(tab, document):
    freeze_first(document, tab, 1)
    open_jar(tab)
    assert frozen_periods(document.plan) == 1
    assert {signs(tab, title, 0) for title in titles(tab)} == {"▪"}
    assert document.plan.resources[FILL].pinned_order[0] == ("Jar", MARKUP)


def test_an_items_detail_has_what_parents_take_what_is_on_its_way_and_what_expires(qtbot):
    plan = jar_plant(Glass={"shelf_life": 1, "scrap": 0.1})
    tab = shown(qtbot, ScheduleTab(Document(plan)), 1300, 640)
    go(tab, "Glass", 0)
    QTest.mouseClick(tab.details.as_table, LEFT)
    table = tab.details.figures.source
    figures = {table.cells(row)[0]: list(table.cells(row)[1:4]) for row in table.shown}
    assert figures["Parents take"] == [10, 10, None]
    assert figures["On its way"] == [9, None, None]
    assert figures["Arrives"] == [None, 9, None]
    assert figures["Expires"] == [4, None, None]
    assert figures["Stock"] == evaluation_of(plan).stock[3].tolist() == [0, -1, -1]
    assert signs(tab, "Glass", 0) == "×"


def test_the_hours_count_changeovers_and_not_each_lots_own_setup(tab):
    go(tab, MARKUP, 0)
    assert tab.details.hours_chart.series.setups.tolist() == [2, 1, 2]


def test_a_plan_with_one_line_has_none_of_it(tab, document):
    document.reset(five_hours_short())
    tools = tab.tools
    assert not any(box.isVisible() for box in (tools.group_box, tools.family_filter, tools.level_filter))
    assert tab.model.look(0, 0) is None
