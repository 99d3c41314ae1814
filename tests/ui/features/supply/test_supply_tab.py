"""Purchases, stores and waste."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from clspo_app.plan.edits.pins import change_pins
from clspo_app.ui.core.document import Document
from clspo_app.ui.features.supply import SupplyTab
from tiny_plans import five_hours_short
from ui.features.jar_plant import GLASS, W1, jar_plant
from ui.gestures import click, press, shown


def opened(qtbot, plan, view=0):
    tab = shown(qtbot, SupplyTab(Document(plan)), 1040, 590)
    for _ in range(view):
        QTest.keyClick(tab.views, Qt.Key.Key_Right)
    if view != 1:
        qtbot.waitUntil(lambda: (tab.waste if view else tab.purchases).watcher.is_current, timeout=20_000)
    return tab


def texts(model):
    return [[model.text_at(row, column) for column in range(len(model.columns))] for row in range(len(model.shown))]


def test_purchases_say_what_to_order_when_and_what_is_overdue(qtbot):
    plan = change_pins(jar_plant(Glass={"opening_stock": 6, "receipts": [0, 0, 2]}), {(GLASS, 1): 5.0})
    tab = opened(qtbot, plan)
    view, model = tab.purchases, tab.purchases.model
    assert [[row[0], row[1], *row[4:]] for row in map(model.cells, model.shown)] == [
        ["Should have been ordered", -1, 4, "", 0, 12],
        ["On its way", None, 2, "", 2, 6],
        ["To order", 0, 10, "", 1, 30],
        ["To order, pinned", 1, 5, "", 2, 15],
    ]
    assert model.look(0, 0).marker == "!"
    assert view.summary.text() == (
        f"One order should have been placed already. One order is to be placed in {W1}. That comes to 30 EUR."
    )
    click(view.grid, 2, 1)
    press("Ctrl+C")
    assert QApplication.clipboard().text().strip() == W1
    with qtbot.waitSignal(tab.lot_requested) as asked:
        press("Return")
    assert asked.args == ["Glass", 0, None]
    QTest.keyClick(view.pressing_only, Qt.Key.Key_Space)
    assert model.shown == [0, 2]


def test_stores_show_fill_against_limit_and_what_fills_them(qtbot):
    stores = opened(qtbot, jar_plant(), view=1).stores
    assert texts(stores.shares) == [["Shed", "", "50", "50", "200"]]
    assert [stores.shares.look(0, column).marker for column in (2, 4)] == ["", "▲"]
    assert stores.chart.series.over.tolist() == [0, 0, 2]
    assert texts(stores.contents) == [["Glass", "", "4", "4", "4"]]


def test_waste_says_what_expires_when_and_its_value(qtbot):
    waste = opened(qtbot, jar_plant(Glass={"shelf_life": 0, "waste_cost": 0.5}), view=2).waste
    assert [row[1:] for row in texts(waste.model)] == [["Glass", "", "4", "", "12.00", "2.00"]]
    assert texts(waste.model)[0][0].startswith(W1) and "13" in texts(waste.model)[0][0], "the week ends on the 13th"
    assert waste.summary.text() == "Stock of one item expires, worth 12 EUR."


def test_a_click_on_another_view_takes_the_keyboard_along(qtbot):
    tab = opened(qtbot, jar_plant())
    tab.take_keyboard()
    QTest.mouseClick(tab.views, Qt.MouseButton.LeftButton, pos=tab.views.tabRect(2).center())
    assert tab.waste.grid.hasFocus()


def test_a_plan_without_any_says_how_to_get_them(qtbot):
    assert opened(qtbot, five_hours_short()).purchases.grid.empty_text.startswith("No item is bought.")
    assert opened(qtbot, five_hours_short(), view=2).waste.grid.empty_text.startswith("No item has a shelf life.")
    assert not opened(qtbot, five_hours_short(), view=1).stores.chart.isVisible()
