import pytest

from clspo_app.plan.model.records import Alternative, Step
from clspo_app.plan.model.way_parts import NO_LIMIT
from ui import planner
from ui.gestures import column, enter, open_view, press, refusal, type_in


@pytest.fixture
def ways(items):
    grid = open_view(items, "Alternatives")
    grid.setFocus()
    type_in("0018\tOld lathe\tL2\t12 min\n")
    return grid


def old_lathe(document):
    return document.plan.items[1].alternatives[0]


def test_another_line_is_typed_in_and_takes_the_rest_from_its_item(ways, document):
    assert old_lathe(document) == Alternative(
        name="Old lathe", routing=(Step(resource="L2", unit_time=0.2, setup_time=1),)
    )
    assert ways.source.text_at(0, column(ways, "Setup cost")) == "90"
    assert ways.source.look(0, column(ways, "Setup cost")).italic


def test_a_new_row_is_followed_to_its_place_among_the_others(ways, document):
    type_in("0017\tSpare\n")
    assert ways.source.keys == [("0017", "Spare"), ("0018", "Old lathe")]


@pytest.mark.parametrize(
    ("name", "text", "key", "value"),
    [("Lead time", "10 days", "lead_time", 2), ("Scrap", "4%", "scrap", 0.04), ("Setup cost", "0", "setup_cost", 0),
     ("Unit cost", "1.5", "unit_cost", 1.5), ("Minimum lot", "5", "min_lot", 5), ("Maximum lot", "50", "max_lot", 50),
     ("Lot multiple", "0", "lot_multiple", 0), ("Bought", "y", "bought", True)],
)  # fmt: skip
def test_each_field_is_given_a_value_and_delete_takes_the_items_again(ways, document, name, text, key, value):
    enter(ways, 0, name, text)
    assert getattr(old_lathe(document), key) == value
    press("Up", "Del")
    assert getattr(old_lathe(document), key) is None


def test_zero_lifts_the_items_maximum_lot(ways, document, items):
    items.go_to("0018", "max_lot")
    type_in("100\n")
    enter(open_view(items, "Alternatives"), 0, "Maximum lot", "0")
    assert old_lathe(document).max_lot == NO_LIMIT


def test_a_second_step_is_added_and_the_items_routing_taken_again(ways, document, items):
    enter(ways, 0, "Line (step 2)", "L1")
    assert [step.resource for step in old_lathe(document).routing] == ["L2", "L1"]
    press("Up")
    items.sheet.inherit()
    assert old_lathe(document) == Alternative(name="Old lathe")


@pytest.mark.parametrize(
    ("position", "name", "text", "reason"),
    [(1, "Item", "Z9", "no item"), (1, "Alternative", "X", "First enter"), (0, "Item", "0017", "stays with its item"),
     (0, "Scrap", "100", "below 100"), (0, "Lead time", "-1", "negative"), (0, "Line", "L9", "no line")],
)  # fmt: skip
def test_a_bad_entry_is_refused(ways, document, position, name, text, reason):
    before = document.plan
    enter(ways, position, name, text)
    assert reason in refusal(ways)
    assert document.plan is before


def test_a_supplier_is_asked_for_lead_time_minimum_order_and_price(ways, document, dialogs, items):
    def fill_in(dialog):
        planner.press(dialog, "Alt+I")
        type_in("A-3\ta\tMiller\t10\t500\t2.5")
        assert dialog.note.text() == "An order arrives 2 weeks after it is placed."
        dialogs.click(dialog, "OK")

    dialogs.answer(fill_in)
    planner.click(items, "Add alternative")
    bought = document.plan.items[2].made_by(document.plan.items[2].alternatives[0])
    assert (bought.bought, bought.lead_time, bought.min_lot, bought.unit_cost) == (True, 2, 500, 2.5)
    assert (bought.routing, bought.setup_cost) == ((), 0)
    assert ways.source.keys[ways.current()[0]] == ("A-3", "Miller")


def test_released_orders_pins_and_costs_are_entered_by_period(ways, document, items):
    for field in range(4):
        items.pane.fields.setCurrentIndex(field)
        enter(items.pane.by_period.grid, 0, "W02", "7")
    assert old_lathe(document).model_dump(include={"at_least", "firm", "unit_cost", "setup_cost"}) == {
        "at_least": (0, 7, 0, 0, 0, 0),
        "firm": (None, 7, None, None, None, None),
        "unit_cost": (0, 7, 0, 0, 0, 0),
        "setup_cost": (90, 7, 90, 90, 90, 90),
    }
    press("Del")
    assert old_lathe(document).setup_cost is None


def test_it_is_renamed_with_its_lots_and_removed(ways, document, dialogs, items):
    enter(items.pane.by_period.grid, 0, "W01", "7")
    document.apply(planner.with_schedule(document.plan), "Solve")
    enter(ways, 0, "Alternative", "Spare")
    assert document.plan.schedule.alternatives == {"0018": {"Spare": (7, 0, 0, 0, 0, 0)}}
    dialogs.press("Remove")
    press("Up", "Ctrl+-")
    assert document.plan.items[1].alternatives == ()
