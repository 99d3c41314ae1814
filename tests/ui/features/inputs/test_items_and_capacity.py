import random
from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QTabWidget, QWidget

from clspo_app.plan.model.plan import new_plan
from clspo_app.plan.model.records import Item, Resource, Step
from clspo_app.plan.model.validation import check_plan
from clspo_app.ui.core.document import Document
from clspo_app.ui.features.inputs import CapacityTab, DemandTab, ItemsTab
from clspo_app.ui.features.inputs.tables.time_units import HOURS, MINUTES, RATE, SECONDS
from clspo_app.ui.shell.first_steps import steps_of
from ui.gestures import click, press, refusal, shown, type_in


@pytest.fixture
def items(qtbot, document):
    return shown(qtbot, ItemsTab(document))


@pytest.fixture
def capacity(qtbot, document):
    return shown(qtbot, CapacityTab(document))


def add_second_line(document):
    document.apply(document.plan.replace(resources=(*document.plan.resources, Resource(code="Paint"))), "")


def test_a_new_planner_types_in_five_items_and_one_line(qtbot):
    document, tabs = Document(new_plan(date(2027, 1, 4), weeks=3)), QTabWidget()
    demand, capacity, items = DemandTab(document), CapacityTab(document), ItemsTab(document)
    for tab in (demand, capacity, items):
        tabs.addTab(tab, "")
    shown(qtbot, tabs)
    demand.setFocus()
    type_in("".join(f"00{row}\tPart\t10\t20\t{row}\n" for row in range(5)))
    assert [step.is_done for step in steps_of(document.plan)] == [True, True, False, False, False]
    tabs.setCurrentWidget(capacity)
    capacity.setFocus()
    type_in("L1\tLathe\t=8*5\t8\n")
    assert [step.is_done for step in steps_of(document.plan)] == [True, True, True, False, False]
    tabs.setCurrentWidget(items)
    items.go_to("000", "unit_time")
    press("Ctrl+Space")
    type_in("6 min")
    press("Ctrl+Return")
    plan = document.plan
    check_plan(plan)
    assert plan.resources == (Resource(code="L1", name="Lathe", regular_hours=40, overtime_limit=8),)
    routing = (Step(resource="L1", unit_time=0.1),)
    assert plan.items == tuple(Item(code=f"00{n}", name="Part", demand=(10, 20, n), routing=routing) for n in range(5))
    assert all(step.is_done for step in steps_of(document.plan)[:4])


@pytest.mark.parametrize("make", [DemandTab, CapacityTab, ItemsTab])
def test_every_control_has_a_name_and_tab_leads_out_of_the_grid(qtbot, document, make):
    tab = shown(qtbot, make(document))
    controls = [part for part in tab.findChildren(QWidget) if part.focusPolicy() & Qt.FocusPolicy.TabFocus]
    assert len(controls) > 5
    assert [part for part in controls if part.isVisible() and not part.accessibleName()] == []
    grid = QApplication.focusWidget()
    press("Shift+Backtab")
    assert QApplication.focusWidget() is not grid


def test_naming_the_first_line_makes_it(items, document, small_plan):
    document.reset(small_plan.replace(resources=(), items=()))
    type_in("A\t\tPress\t0.5\n")
    assert document.plan.resources == (Resource(code="Press"),)
    assert document.plan.items[0].routing == (Step(resource="Press", unit_time=0.5),)


def test_an_item_gets_a_second_line_and_loses_its_first(items, document):
    add_second_line(document)
    items.views.setCurrentIndex(1)
    click(items.grid, 0, 5)
    type_in("pa\t90 s\t1:45\n")
    paint = Step(resource="Paint", unit_time=0.025, setup_time=1.75)
    assert document.plan.items[0].routing[1:] == (paint,)
    click(items.grid, 0, 2)
    press("Del")
    assert document.plan.items[0].routing == (paint,)


@pytest.mark.parametrize(
    ("column", "text", "reason"),
    [(5, "L9", 'no line "L9". Use one of L1, Paint'), (5, "L1", "already"), (6, "2", "First"), (3, "-1", "negative")],
)
def test_a_bad_routing_is_refused(items, document, column, text, reason):
    add_second_line(document)
    items.views.setCurrentIndex(1)
    click(items.grid, 0, column)
    type_in(text + "\n")
    assert reason in refusal(items.grid)
    assert document.undo_stack.count() == 1


def test_a_line_is_picked_from_a_list(items, document):
    add_second_line(document)
    items.go_to("0018", "routing")
    press("Alt+Down")
    menu = QApplication.activePopupWidget()
    menu.actions()[1].trigger()
    menu.close()
    assert document.plan.items[1].routing == (Step(resource="Paint", unit_time=0.1, setup_time=1),)


def test_times_are_shown_and_entered_in_the_chosen_unit(items, document):
    items.time_boxes["unit_time"].setCurrentText("pieces per hour")
    items.time_boxes["setup_time"].setCurrentText("minutes")
    assert items.model.cells(0)[3:5] == (10, 60)
    items.go_to("0017", "unit_time")
    type_in("200\t45\n")
    assert document.plan.items[0].routing == (Step(resource="L1", unit_time=0.005, setup_time=0.75),)
    assert ItemsTab(document).model.cells(0)[3:5] == (200, 45)


@pytest.mark.parametrize(
    ("unit", "text", "value"),
    [
        (HOURS, "120/h", 1 / 120),
        (MINUTES, "1.5 h", 90),
        (SECONDS, "0:01:45", 105),
        (RATE, "30s", 120),
        (RATE, "0 s", 0),
    ],
)
def test_a_time_may_name_its_own_unit(unit, text, value):
    assert unit.read_unit_time(text) == pytest.approx(value)


def test_a_clock_time_among_minutes_is_ambiguous():
    with pytest.raises(ValueError, match="hours or minutes"):
        MINUTES.read("1:45")


def test_lot_limits_that_allow_no_lot_are_refused(items, document):
    items.go_to("0017", "min_lot")
    type_in("100\t50\n")
    assert refusal(items.grid) == "The maximum lot of 50 is below the minimum lot of 100."
    type_in("500\n")
    items.go_to("0017", "max_lot")
    press("Del")
    assert (document.plan.items[0].min_lot, document.plan.items[0].max_lot) == (100, None)


@pytest.mark.parametrize("seed", range(3))
def test_items_survive_the_clipboard(german, items, document, small_plan, seed):
    rng = random.Random(seed)
    made_up = tuple(
        Item(
            code=f"{row:04}",
            opening_stock=rng.uniform(-50, 5000),
            holding_cost=rng.random() / 1000,
            late_cost=rng.choice([None, 0, 2.5]),
            lot_multiple=rng.choice([0, 1, 12]),
            note=rng.choice(["", '"a"\tb\nc']),
            routing=rng.choice([(), (Step(resource="L1", unit_time=rng.random()),)]),
        )
        for row in range(20)
    )
    document.reset(small_plan.replace(items=made_up))
    press("Ctrl+A", "Ctrl+C")
    document.reset(small_plan.replace(items=()))
    press("Ctrl+V")
    assert document.plan.items == made_up


def test_one_period_differs_until_a_number_is_typed_for_all(capacity, document):
    capacity.go_to("L1", "overtime_limit", 2)
    type_in("12\n")
    assert document.plan.resources[0].overtime_limit == (8, 8, 12, 8, 8, 8)
    assert capacity.lines.model.text_at(0, 3) == "8 – 12"
    click(capacity.lines.grid, 0, 3)
    type_in("10\n")
    assert document.plan.resources[0].overtime_limit == 10


def test_the_overtime_rate_follows_the_regular_one_and_is_never_below_it(capacity, document):
    capacity.go_to("L1", "regular_cost", 0)
    type_in("70\n")
    assert "below the regular rate of 70" in refusal(capacity.grid)
    type_in("30\n")
    capacity.go_to("L1", "overtime_cost", 0)
    press("Del")
    assert document.plan.resources[0].overtime_cost == (30, 60, 60, 60, 60, 60)
    press("Shift+End", "Del")
    assert document.plan.resources[0].overtime_cost is None
    assert capacity.model.cells(0)[2:4] == (30, 0)
