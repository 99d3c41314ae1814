"""The whole job with keys and clicks, and the real solver."""

from datetime import date, datetime, time

import openpyxl
from PySide6.QtCore import Qt

from clspo_app.plan import load_plan, save_plan, to_problem
from clspo_app.plan.analysis.arrays import evaluation_of, is_out_of_date
from clspo_app.plan.analysis.headline import controllable_cost
from clspo_app.plan.storage.examples import load_example
from clspo_app.solving import process as solver_process
from clspo_app.text import money
from clspo_solver.model.legality import is_legal
from ui.planner import SOLVER_MS, click, press, type_demand, type_in


def test_two_clicks_from_the_start_page_to_a_schedule(qtbot, window):
    click(window, "Propeller shafts")
    click(window, "Solve")
    qtbot.waitUntil(lambda: window.document.plan.schedule is not None, timeout=SOLVER_MS)
    assert window.workspace.tab("schedule").grid.isVisible()
    assert is_legal(to_problem(window.document.plan), evaluation_of(window.document.plan))


def test_open_edit_solve_stop_export_save_and_reopen(qtbot, window, dialogs, tmp_path):
    path, workbook = tmp_path / "sauces.clspo", tmp_path / "schedule.xlsx"
    save_plan(load_example("sauces", date(2199, 1, 1)), path)
    dialogs.choose_file(path)
    click(window, "Open a plan")

    type_demand(window, 1, 5, "1,240")
    press(window, "Ctrl+2")
    capacity = window.workspace.tab("capacity")
    limits = next(view for view in range(capacity.views.count()) if capacity.views.tabText(view) == "Overtime limit")
    qtbot.mouseClick(capacity.views, Qt.MouseButton.LeftButton, pos=capacity.views.tabRect(limits).center())
    by_period = next(grid for grid in capacity.findChildren(type(capacity.grid)) if grid.source is capacity.model)
    type_in(by_period, 0, 2 + 3, "2.5")
    edited = to_problem(window.document.plan)
    assert (edited.demand[1, 5], edited.overtime_limit[0, 3]) == (1240, 2.5)

    click(window, "Thorough")
    press(window, "F5")
    panel = window.workspace.cost_panel

    def chart_has_grown():
        best = panel.chart.best_curve.getData()[1]
        return len(panel.chart.current_curve.getData()[1]) >= 5 and best[-1] < best[0]

    qtbot.waitUntil(chart_has_grown, timeout=SOLVER_MS)
    assert panel.chart.isVisible()
    with qtbot.waitSignal(window.control.ended, timeout=SOLVER_MS):
        click(window, "Stop")
    plan = window.document.plan
    schedule = evaluation_of(plan)
    assert is_legal(edited, schedule)
    assert not is_out_of_date(plan)
    qtbot.waitUntil(lambda: panel.total.text() == money(controllable_cost(schedule), "EUR"))
    qtbot.waitUntil(lambda: panel.chart.best_curve.getData()[1][-1] == controllable_cost(schedule))

    dialogs.choose_file(workbook)
    dialogs.press("Close")
    click(window, "Export to Excel")
    sheet = openpyxl.load_workbook(workbook).worksheets[0]
    header, *rows = (row for row in sheet.values if row[0] in ("Item", *plan.schedule.production))
    first = header.index(datetime.combine(plan.calendar.start, time()))
    written = {row[0]: tuple(lot or 0 for lot in row[first : first + plan.calendar.periods]) for row in rows}
    assert (sheet.title, written) == ("Schedule", plan.schedule.production)

    press(window, "Ctrl+S")
    press(window, "Ctrl+W")
    click(window, "sauces")
    assert window.document.plan == plan == load_plan(path)
    assert window.workspace.current == "schedule"
    assert not is_out_of_date(window.document.plan)


def test_killing_the_solver_leaves_the_window_with_a_schedule_and_able_to_solve(qtbot, window, dialogs):
    solver_process.keep_a_solver_warm()
    process = solver_process._spare[0].process
    click(window, "Sauce plant")
    click(window, "Thorough")
    press(window, "F5")
    qtbot.waitUntil(lambda: window.document.plan.schedule is not None, timeout=SOLVER_MS)
    dialogs.press("Close")
    with qtbot.waitSignal(window.control.crashed, timeout=SOLVER_MS):
        process.kill()
    assert "best schedule so far was kept" in dialogs.texts[0]
    assert is_legal(to_problem(window.document.plan), evaluation_of(window.document.plan))
    with qtbot.waitSignal(window.control.progressed, timeout=SOLVER_MS):
        press(window, "F5")
