from datetime import date

from clspo_app.plan.edits.roll import roll
from clspo_app.solving import promising
from tiny_plans import item, plan_of, scheduled
from ui.gestures import type_in
from ui.planner import SOLVER_MS, press


def test_an_order_is_booked_from_the_menu_is_listed_and_leaves_once_delivered(qtbot, window, dialogs, monkeypatch):
    monkeypatch.setattr(promising, "WINDOW_SECONDS", 300)  # it ends once all is proved
    product = item("A", [0, 0, 0], components=[{"item": "Tin", "quantity": 2}])
    plan = plan_of(product, {"code": "Tin", "bought": True, "lead_time": 1})
    plan = plan.replace(calendar=plan.calendar.replace(start=date(2199, 1, 7)))
    window.files.begin(scheduled(plan, [0, 0, 0], [0, 0, 0]))

    def book(dialog):
        dialog.activateWindow()
        qtbot.waitUntil(dialog.item.hasFocus)
        type_in("a\t30\n")
        qtbot.waitUntil(dialog.earliest.isVisible, timeout=SOLVER_MS)
        dialogs.click(dialog, "Book for 20 Jan 2199")

    dialogs.answer(book)
    press(window, "Ctrl+T")
    booked = window.document.plan
    assert booked.schedule.production == {"A": (0, 30, 0), "Tin": (60, 0, 0)}
    assert window.document.undo_stack.count() == 1
    press(window, "Ctrl+Shift+O")
    tab = window.workspace.front
    qtbot.waitUntil(lambda: tab.watcher.is_current, timeout=SOLVER_MS)
    assert tab.model.cells(0)[-3:] == ("2199-01-20", 0, "On time")
    assert (roll(booked).order_lines, roll(booked, 2).order_lines) == (booked.order_lines, ())
