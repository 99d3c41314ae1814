from datetime import date

import pytest
from PySide6.QtCore import Qt

from clspo_app.plan.edits.pins import frozen_periods, move_lot
from clspo_app.ui.features.next_week import ChangesTab, offer_roll, roll_forward
from ui.planner import with_schedule

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def solved(document):
    document.reset(with_schedule(document.plan))
    return document


def shown(qtbot, document):
    tab = ChangesTab(document)
    qtbot.addWidget(tab)
    tab.show()
    qtbot.waitUntil(lambda: tab.watcher.is_current)
    return tab


def test_release_then_a_moved_lot_is_listed_and_leads_to_its_cell(qtbot, solved, dialogs):
    tab = shown(qtbot, solved)
    assert "Nothing is released" in tab.grid.empty_text
    dialogs.press("Release")
    qtbot.mouseClick(tab.release_button, LEFT)
    assert "more hours than there are" in dialogs.texts[0]
    assert solved.plan.is_steady
    solved.apply(move_lot(solved.plan, 1, 2, 1), "move")
    qtbot.waitUntil(lambda: tab.watcher.is_current)
    assert tab.summary.text().endswith(": 1 moved")
    assert list(tab.model.cells(0)) == ["0018", "Flange", "Moved", "2027-W03", 90, "2027-W02", 90, 0]
    with qtbot.waitSignal(tab.lot_requested) as request:
        qtbot.keyClick(tab.grid, Qt.Key.Key_Return)
    assert request.args == ["0018", 1, None]


def test_a_cancelled_release_changes_nothing(qtbot, solved, dialogs):
    dialogs.press("Cancel")
    tab = shown(qtbot, solved)
    qtbot.mouseClick(tab.release_button, LEFT)
    assert solved.plan.released is None


def test_a_plan_from_two_weeks_ago_rolls_and_takes_in_a_count(qtbot, solved, dialogs):
    before = solved.plan

    def freeze_one(dialog):
        assert dialog.periods.value() == 2
        qtbot.keyClick(dialog.frozen, Qt.Key.Key_Up)
        assert "will not change the lots of 2027-W03" in dialog.summary.text()
        dialogs.click(dialog, "Roll forward")

    def count(dialog):
        qtbot.keyClicks(dialog.grid, "-5")
        qtbot.keyClick(dialog.grid, Qt.Key.Key_Return)
        assert solved.plan.items[0].opening_stock == 0
        qtbot.keyClick(dialog.grid, Qt.Key.Key_Escape)
        qtbot.keyClicks(dialog.grid, "35")
        qtbot.keyClick(dialog.grid, Qt.Key.Key_Return)
        assert dialog.summary.text().startswith("Stock differs for 1 item.")
        dialog.only_different.click()
        assert [dialog.model.cells(row)[2:5] for row in dialog.model.shown] == [(0, 35, 35)]
        dialogs.click(dialog, "Done")

    dialogs.press("Roll forward…")
    dialogs.answer(freeze_one)
    dialogs.answer(count)
    offer_roll(solved, None, date(2027, 1, 19))
    assert "first 2 periods, 2027-W01 to 2027-W02, are past" in dialogs.texts[0]
    plan = solved.plan
    assert (plan.calendar.start, frozen_periods(plan), plan.items[0].opening_stock) == (date(2027, 1, 18), 1, 35)
    solved.undo_stack.undo()
    solved.undo_stack.undo()
    assert solved.plan is before


def test_nothing_is_offered_until_the_first_period_is_past(solved, dialogs):
    offer_roll(solved, None, date(2027, 1, 10))
    assert dialogs.texts == []


def test_without_a_schedule_it_says_why_it_cannot_roll(document, dialogs):
    dialogs.press("OK")
    offer_roll(document, None, date(2027, 1, 11))
    dialogs.press("OK")
    roll_forward(document, None)
    assert "change its calendar" in dialogs.texts[0]
    assert "Solve it first" in dialogs.texts[1]


def test_an_overdue_order_in_the_new_list_is_not_counted_twice(solved, dialogs, tmp_path):
    solved.reset(move_lot(solved.plan, 0, 0, 1))
    orders = tmp_path / "open orders.csv"
    orders.write_text("Order,Item,Due date,Open quantity\n1,0017,2027-01-06,120\n2,0018,2027-01-20,15\n")

    def take_in_orders(dialog):
        assert solved.plan.items[0].opening_stock == -120
        dialogs.choose_file(orders)
        dialogs.press("Import")
        dialogs.click(dialog, "Import stock or orders…")
        assert [dialog.model.cells(row)[5:] for row in (0, 1)] == [(120, 120, 0), (0, 15, 15)]
        assert dialog.summary.text().startswith("Orders differ for 1 item.")
        dialogs.click(dialog, "Done")

    dialogs.press("Roll forward")
    dialogs.answer(take_in_orders)
    roll_forward(solved, None, date(2027, 1, 11))
    assert (solved.plan.items[0].opening_stock, solved.plan.items[0].overdue) == (0, 120)
