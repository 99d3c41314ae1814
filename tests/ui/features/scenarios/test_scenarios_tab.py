from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from clspo_app.plan import load_plan
from clspo_app.plan.analysis.arrays import is_out_of_date
from clspo_app.plan.model.settings import EFFORT_SECONDS
from clspo_app.ui.core.preferences import preferences
from clspo_app.ui.features.scenarios import ScenariosTab, presets
from clspo_solver import Settings, solve
from tiny_plans import WHOLE_PLANT
from ui import gestures

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def tab(qtbot, document, monkeypatch):
    monkeypatch.setitem(EFFORT_SECONDS, "normal", 0.3)
    monkeypatch.setattr("clspo_app.ui.features.scenarios.overtime_chart.LEAST_SECONDS", 0.2)
    tab = ScenariosTab(document)
    qtbot.addWidget(tab)
    tab.resize(1040, 580)
    tab.show()
    settle(qtbot, tab)
    return tab


def settle(qtbot, tab):
    qtbot.waitUntil(lambda: not tab.solving.is_running and tab.watcher.is_current)


def figures(tab):
    return {row[0].strip(): list(row[1:]) for row in map(tab.model.cells, tab.model.shown)}


def retype(qtbot, field, text):
    field.selectAll()
    qtbot.keyClicks(field, text)


def with_scenario(qtbot, tab, document, preset):
    document.apply(document.plan.replace(scenarios=(preset(document.plan),)), "add")
    settle(qtbot, tab)


def test_a_scenario_is_made_solved_compared_and_adopted(qtbot, tab, document, dialogs, german):
    def fill_in(dialog):
        retype(qtbot, dialog.name, "Slump")
        retype(qtbot, dialog.rows[0].value, "-50,0")
        dialogs.click(dialog, "OK")

    assert not tab.solve_button.isEnabled()
    dialogs.answer(fill_in)
    tab.new_button.menu().actions()[1].trigger()
    settle(qtbot, tab)
    assert "Demand of all items: −50%, throughout" in tab.details.text()
    assert figures(tab)["Schedule"] == ["not solved", "not solved"]

    qtbot.mouseClick(tab.solve_button, LEFT)
    settle(qtbot, tab)
    own, slump = figures(tab)["Cost, EUR"]
    assert 0 < slump < own
    assert figures(tab)["Cost against the plan"][1].startswith("−")

    dialogs.press("Adopt")
    qtbot.mouseClick(tab.adopt_button, LEFT)
    settle(qtbot, tab)
    assert document.plan.items[0].demand == (60, 40, 100, 130, 45, 55)
    assert not is_out_of_date(document.plan)
    assert figures(tab)["Cost, EUR"] == [pytest.approx(slump, abs=0.5)]
    document.undo_stack.undo()
    assert document.plan.scenarios[0].name == "Slump"


def test_bad_entries_are_refused_in_the_dialog(qtbot, tab, document, dialogs):
    with_scenario(qtbot, tab, document, presets.line_down)
    before, faults = document.plan, []

    def blunder(dialog):
        row = dialog.rows[0]
        for mistake in (
            lambda: retype(qtbot, row.value, "lots"),
            lambda: retype(qtbot, row.value, "-1"),
            lambda: row.last.setCurrentIndex(1),
            lambda: retype(qtbot, dialog.name, "Line down"),
        ):
            mistake()
            dialogs.click(dialog, "OK")
            faults.append(dialog.fault.text())
        dialogs.click(dialog, "Cancel")

    dialogs.answer(blunder)
    tab.add(presets.line_down)
    for fault, words in zip(faults, ["not a number", "below 0", "ends before", "has this name"], strict=True):
        assert words in fault
    assert document.plan is before


def test_a_whole_plant_is_asked_about_its_stores_and_lead_times(qtbot, tab, document, dialogs):
    def ask(dialog):
        dialogs.click(dialog, "Add a change")
        store, supplier = dialog.rows
        supplier.first.setCurrentIndex(2)
        for row, field, code in ((store, "Store", "Cold"), (supplier, "Lead", "Glass")):
            qtbot.keyClicks(row.field, field)
            qtbot.keyClicks(row.whom, code)
        assert (store.first.isEnabled(), supplier.first.isEnabled()) == (True, False)
        dialogs.click(dialog, "OK")

    document.apply(load_plan(WHOLE_PLANT), "open")
    dialogs.answer(ask)
    tab.add(presets.blank)
    settle(qtbot, tab)
    changes = [(each.field, each.code, each.first_day) for each in document.plan.scenarios[0].adjustments]
    assert changes == [("store_space", "Cold", None), ("lead_time", "Glass", None)]


def test_changes_are_added_and_a_scenario_removed(qtbot, tab, document, dialogs):
    with_scenario(qtbot, tab, document, presets.saturday_shift)

    def add_a_change(dialog):
        dialogs.click(dialog, "Add a change")
        qtbot.keyClicks(dialog.rows[1].whom, "A-3")
        retype(qtbot, dialog.rows[1].value, "20%")
        dialogs.click(dialog, "OK")

    dialogs.answer(add_a_change)
    qtbot.mouseClick(tab.edit_button, LEFT)
    changes = [(each.field, each.code, each.value) for each in document.plan.scenarios[0].adjustments]
    assert changes == [("overtime_limit", "L1", 8), ("demand", "A-3", 20)]
    qtbot.mouseClick(tab.remove_button, LEFT)
    assert document.plan.scenarios == ()


def test_results_never_land_in_another_plan(qtbot, tab, document):
    with_scenario(qtbot, tab, document, presets.demand_up)
    qtbot.mouseClick(tab.solve_button, LEFT)
    other = document.plan.replace(name="Another")
    document.reset(other)
    settle(qtbot, tab)
    assert document.plan is other


def test_the_overtime_chart_is_drawn_and_goes_when_the_inputs_change(qtbot, tab, document):
    line = document.plan.resources[0]
    document.apply(document.plan.replace(resources=(line.replace(regular_hours=22, overtime_limit=40),)), "hours")
    qtbot.mouseClick(tab.chart.button, LEFT)
    qtbot.waitUntil(lambda: tab.chart.button.text() != "Stop")
    shares, late = zip(*tab.chart.late_plot.points, strict=True)
    assert shares == (0, 0.25, 0.5, 0.75, 1)
    assert late[0] > late[-1] == 0
    document.undo_stack.undo()
    settle(qtbot, tab)
    assert tab.chart.cost_plot.points == []


def test_a_narrow_tab_shows_the_table_or_the_chart(qtbot, document):
    tab = gestures.shown(qtbot, ScenariosTab(document), width=620)
    assert (tab.grid.isVisible(), tab.chart.isVisible()) == (True, False)
    qtbot.keyClick(tab.chart_box, " ")
    assert (tab.grid.isVisible(), tab.chart.isVisible()) == (False, True)
    tab.resize(1100, 500)
    assert (tab.grid.isVisible(), tab.chart.isVisible(), tab.chart_box.isVisible()) == (True, True, False)


@pytest.fixture
def solves(monkeypatch):
    """The settings of each solve, which ends at once with lot-for-lot. The second one is stopped."""
    asked = []

    def run_apart(work, *_):
        problem, settings = work.args[:2]
        asked.append(settings)
        result = solve(problem, Settings(method="lot-for-lot"))
        return replace(result, stop_reason="stopped") if len(asked) == 2 else result

    monkeypatch.setattr("clspo_app.solving.solver.run_apart", run_apart)
    return asked


def test_a_scenario_whose_solve_was_stopped_stays_unsolved(qtbot, tab, document, solves):
    with_scenario(qtbot, tab, document, presets.demand_up)
    qtbot.mouseClick(tab.solve_button, LEFT)
    settle(qtbot, tab)
    assert len(solves) == 2
    assert document.plan.schedule is not None
    assert document.plan.scenarios[0].schedule is None
    assert tab.solve_button.isEnabled()


def test_scenarios_and_the_chart_keep_to_the_cores_that_were_chosen(qtbot, tab, document, solves):
    preferences().setValue("threads", 1)
    with_scenario(qtbot, tab, document, presets.demand_up)
    qtbot.mouseClick(tab.solve_button, LEFT)
    settle(qtbot, tab)
    qtbot.mouseClick(tab.chart.button, LEFT)
    qtbot.waitUntil(lambda: tab.chart.button.text() != "Stop")
    assert [settings.threads for settings in solves] == [1] * 7
