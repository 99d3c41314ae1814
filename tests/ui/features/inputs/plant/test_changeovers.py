import pytest

from clspo_app.plan.model.records import Changeover, Step
from ui.gestures import click, column, enter, open_view, paste, press, refusal, type_in


@pytest.fixture
def table(capacity):
    """0017 and 0018 are Light, and A-3 is Dark."""
    grid = open_view(capacity, "Changeovers")
    click(capacity.pane.families.grid, 0, 2)
    type_in("Light\nLight\nDark\n")
    click(grid, 0, 0)
    return grid


def times(document, line=0):
    return {(each.from_family, each.to_family): each.time for each in document.plan.resources[line].changeovers}


def test_times_and_costs_are_typed_and_deleted(table, document, capacity):
    assert table.source.families == ["Light", "Dark"]
    enter(table, 1, "Light", "90 min")
    capacity.pane.measure.setCurrentText("Cost")
    enter(table, 1, "Light", "200")
    assert document.plan.resources[0].changeovers == (
        Changeover(from_family="Dark", to_family="Light", time=1.5, cost=200),
    )
    press("Del")
    capacity.pane.measure.setCurrentText("Time in minutes")
    assert table.source.text_at(1, 1) == "90"
    press("Del")
    assert document.plan.resources[0].changeovers == ()


@pytest.mark.parametrize(
    ("at", "text"),
    [
        (0, "\tDark\tLight\r\nDark\t\t3\r\nLight\t1\t\r\n"),
        (2, "From / to\tlight\tDARK\r\nDark\t3\tx\r\nLight\t-\t1\r\n"),
        (0, "Dark\t3\t\r\nLight\t\t1\r\n"),
        (1, "Dark\tLight\r\n1\t\r\n\t3\r\n"),
        (0, "\t1\r\n3\t\r\n"),
        (1, "\t1\r\n3\t\r\n"),
    ],
)
def test_a_table_from_excel_is_pasted_with_or_without_its_headings(table, document, at, text):
    steps = document.undo_stack.count()
    click(table, 0, at)
    paste(text)
    assert times(document) == {("Light", "Dark"): 1, ("Dark", "Light"): 3}
    assert document.undo_stack.count() == steps + 1


def test_families_that_are_numbers_are_still_headings(capacity, document):
    table = open_view(capacity, "Changeovers")
    click(table, 0, 0)
    paste("\t0018\t0017\r\n0018\t\t2\r\n0017\t4\t\r\n")
    assert times(document) == {("0018", "0017"): 2, ("0017", "0018"): 4}


def test_a_family_that_no_item_has_is_kept_and_pointed_out(table, document, capacity, dialogs):
    paste("\tLight\tNuts\r\nNuts\t4\t\r\nDark\t3\t\r\n")
    assert capacity.help.text().endswith("no effect yet: Nuts.")
    click(table, 2, 0)
    dialogs.press("Remove")
    press("Ctrl+-")
    assert times(document) == {("Dark", "Light"): 3}


@pytest.mark.parametrize(
    ("text", "reason"),
    [("\tLight\tDark\nDark\t-3\t", 'From "Dark" to "Light", "-3"'), ("\tDark\tDark\nLight\t1\t2", "twice"),
     ("1\t2\t3\n1\t2\t3", "room for 2"), ("\tLight\tDark\nDark\t1\t\nLight\t1\tsoon", "not a number")],
)  # fmt: skip
def test_a_bad_paste_changes_nothing(table, document, text, reason):
    before = document.plan
    paste(text)
    assert reason in refusal(table)
    assert document.plan is before


def test_a_table_is_copied_to_another_line(table, document, capacity):
    enter(table, 1, "Light", "3")
    press("Ctrl+A")
    table.copy(headings=True)
    click(capacity.lines.grid, 1, 0)
    assert capacity.pane.line.currentText() == "L2"
    first, *others = document.plan.items
    document.apply(document.plan.replace(items=(first.replace(routing=(Step(resource="L2"),)), *others)), "")
    click(table, 0, 0)
    press("Ctrl+V")
    assert times(document, 1) == times(document, 0) == {("Dark", "Light"): 3}


def test_a_family_is_renamed_in_its_items_and_its_changeovers(table, document):
    enter(table, 1, "Light", "3")
    click(table, 0, 0)
    type_in("Pale\n")
    assert [item.family for item in document.plan.items] == ["Pale", "Pale", "Dark"]
    assert times(document) == {("Dark", "Pale"): 3}


def test_a_line_is_set_up_only_for_what_it_makes_and_while_it_stays_set_up(table, capacity, document):
    lines = capacity.lines.grid
    enter(lines, 1, "Set up for", "0017")
    assert "No item is made on this line" in refusal(lines)
    press("Esc")
    enter(lines, 0, "Set up for", "a-3")
    assert (document.plan.resources[0].carry_over, document.plan.resources[0].set_up_for) == (True, "A-3")
    enter(lines, 0, "Stays set up", "No")
    assert (document.plan.resources[0].carry_over, document.plan.resources[0].set_up_for) == (False, None)


def test_overtime_is_entered_as_shifts(capacity, document):
    by_period, lines = open_view(capacity, "Overtime shift"), capacity.lines.grid
    enter(lines, 0, "Shifts", "2")
    assert "First enter how long" in refusal(lines)
    press("Esc")
    enter(lines, 0, "Overtime shift", "6\t2")
    assert (document.plan.resources[0].overtime_block, document.plan.resources[0].overtime_limit) == (6, 12)
    enter(by_period, 0, "W03", "4")
    assert lines.source.text_at(0, column(lines, "Shifts")) == "2 – 3"
