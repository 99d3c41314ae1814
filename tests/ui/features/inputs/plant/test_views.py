import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from clspo_app.plan.storage.examples import load_example
from ui.gestures import LEFT, enter, open_view, press, views_shown


def test_a_plant_with_one_line_sees_nothing_of_the_rest_until_one_click(items):
    assert views_shown(items) == ["Details", "Routings"]
    assert "Family" not in [each.title for each in items.model.columns]
    assert items.view_bar.more.text() == "+ Bill of material, Alternatives, Purchasing, Shelf life, Stores"
    QTest.mouseClick(items.view_bar.more, LEFT)
    assert views_shown(items)[2:] == ["Bill of material", "Alternatives", "Purchasing", "Shelf life", "Stores"]
    QTest.mouseClick(items.view_bar.more, LEFT)
    assert views_shown(items) == ["Details", "Routings"]


def test_a_lines_columns_come_with_their_views(capacity):
    assert capacity.lines.model.columns[-1].title == "Overtime rate"
    QTest.mouseClick(capacity.view_bar.more, LEFT)
    titles = [each.title for each in capacity.lines.model.columns[-4:]]
    assert titles == ["Overtime shift", "Shifts", "Stays set up", "Set up for"]


def test_views_come_and_go_with_the_plan(items, document, small_plan):
    document.reset(load_example("dips"))
    assert len(views_shown(items)) == 7
    assert items.view_bar.more.isHidden()
    open_view(items, "Stores")
    document.reset(small_plan)
    assert (views_shown(items), items.views.currentIndex()) == (["Details", "Routings"], 0)


def test_the_view_in_front_stays_when_its_last_entry_is_undone(items, document):
    enter(open_view(items, "Shelf life"), 0, "Shelf life (weeks)", "2")
    QTest.mouseClick(items.view_bar.more, LEFT)
    document.undo_stack.undo()
    assert views_shown(items) == ["Details", "Routings", "Shelf life"]


def test_the_views_are_reached_from_the_keyboard(items):
    press(*["Shift+Backtab"] * 3, "Space")
    QTest.qWait(1)  # for the bar to be laid out
    press("Shift+Backtab", "Right", "Right", "Tab", "Tab")
    assert items.view_bar.current.title == "Bill of material"
    assert items.grid.hasFocus()


@pytest.mark.parametrize(
    ("field", "view", "title"),
    [("lead_time", "Purchasing", "Lead time"), ("shelf_life", "Shelf life", "Shelf life"),
     ("components", "Bill of material", "Item"), ("space", "Stores", "Space per unit"), ("unit", "Details", "Unit")],
)  # fmt: skip
def test_a_problem_leads_to_its_field_in_a_view_that_was_hidden(items, field, view, title):
    items.go_to("0018", field)
    grid = QApplication.focusWidget()
    position, place = grid.selection.active
    assert (items.view_bar.current.title, grid.source.columns[place].title) == (view, title)
    assert grid.source.text_at(position, 0) == "0018"


@pytest.mark.parametrize("key", ["demand", "capacity", "items"])
def test_f6_reaches_every_control_of_every_view(window, key):
    window.files.begin(load_example("dips"))
    window.run(f"show_{key}")
    tab = window.workspace.tab(key)
    for view in tab.view_bar.views:
        open_view(tab, view.title)
        shown = (each for each in tab.findChildren(QWidget) if each.isVisible() and not each.focusProxy())
        wanted = {each for each in shown if each.focusPolicy() & Qt.FocusPolicy.TabFocus}
        assert len(wanted) > 4
        for _ in range(40):
            window.run("next_control")
            wanted.discard(QApplication.focusWidget())
        assert [control.accessibleName() for control in wanted] == [], view.title
