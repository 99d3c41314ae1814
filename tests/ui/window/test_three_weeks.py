"""Three Mondays in the window, with the real solver."""

import openpyxl
from PySide6.QtCore import Qt

from clspo_app.plan import to_problem
from clspo_app.plan.solving import evaluation_of, is_out_of_date
from clspo_solver.evaluation import is_legal
from ui.planner import SOLVER_MS, click, press, type_demand, type_in


def test_solve_pin_cure_release_roll_new_orders_steady_solve_and_export(qtbot, window, dialogs, future_plan, tmp_path):
    def solve():
        with qtbot.waitSignal(window.control.ended, timeout=SOLVER_MS):
            press(window, "F5")
        plan = window.document.plan
        assert is_legal(to_problem(plan), evaluation_of(plan))
        assert not is_out_of_date(plan)
        return evaluation_of(plan)

    def release_and_export(name):
        dialogs.press("Release")
        window.bars.actions["release"].trigger()
        dialogs.choose_file(tmp_path / name)
        dialogs.press("Close")
        press(window, "Ctrl+E")
        rows = openpyxl.load_workbook(tmp_path / name)["Schedule"].values
        header, shaft = (row for row in rows if row[0] in ("Item", "0017"))
        by_day = {title.date(): lot for title, lot in zip(header, shaft, strict=True) if hasattr(title, "date")}
        plan = window.document.plan
        assert by_day == dict(
            zip(map(plan.calendar.first_day, range(6)), plan.schedule.production["0017"], strict=True)
        )

    def roll_and_take_in(order_lines):
        def import_orders(dialog):
            dialogs.choose_file(tmp_path / "orders.csv")
            dialogs.press("Import")
            dialogs.click(dialog, "Import stock or orders…")
            dialogs.click(dialog, "Done")

        (tmp_path / "orders.csv").write_text("Order,Item,Due date,Open quantity\n" + order_lines)
        dialogs.press("Roll forward")
        dialogs.answer(import_orders)
        window.bars.actions["roll"].trigger()

    # The first week: a rush order that does not fit, a lot of the planner's own, and the cure.
    window.files.begin(future_plan)
    day = future_plan.calendar.first_day
    click(window, "Quick")
    type_demand(window, 0, 0, "450")
    assert solve().figures.late > 0
    schedule_tab = window.workspace.tab("schedule")
    type_in(schedule_tab.grid, 2, schedule_tab.model.first_period_column + 4, "75")
    assert solve().lots[2, 4] == 75
    press(window, "Ctrl+5")
    problems = window.workspace.tab("problems")
    qtbot.waitUntil(problems.cure.apply_button.isVisible, timeout=SOLVER_MS)
    qtbot.waitUntil(lambda: any(finding.kind == "late" for finding in problems.list.findings), timeout=SOLVER_MS)
    row = next(row for row, finding in enumerate(problems.list.findings) if finding.kind == "late")
    finding, place = problems.list.findings[row], problems.list.visualRect(problems.list.model().index(row, 0))
    qtbot.mouseClick(problems.list.viewport(), Qt.MouseButton.LeftButton, pos=place.center())
    assert window.workspace.current == "schedule"
    assert schedule_tab.model.keys[schedule_tab.grid.current()[0]] == finding.item
    press(window, "Ctrl+5")
    click(window, "Apply the cure")
    first_week = evaluation_of(window.document.plan)
    assert first_week.figures[:2] == (0, 0)
    release_and_export("week 1.xlsx")

    # The second: the one new order is within the forecast, so no lot changes.
    roll_and_take_in(f"1,0017,{day(2)},50\n")
    rolled = to_problem(window.document.plan)
    assert rolled.opening_stock.tolist() == first_week.stock[:, 0].tolist()
    assert (rolled.orders[0, 1], rolled.firm[2, 3]) == (50, 75)
    assert window.bars.actions["steady"].isChecked()
    second_week = solve()
    assert second_week.lots[:, :5].tolist() == first_week.lots[:, 1:].tolist()
    release_and_export("week 2.xlsx")

    # The third: an order far out is met, and is listed as the only change.
    roll_and_take_in(f"2,0018,{day(7)},200\n")
    third_week = solve()
    assert third_week.figures.late == 0
    assert third_week.lots[:, :4].tolist() == second_week.lots[:, 1:5].tolist()
    press(window, "Ctrl+7")
    changes = window.workspace.tab("changes")
    qtbot.waitUntil(lambda: changes.watcher.is_current)
    assert [changes.model.cells(row)[0] for row in changes.model.shown] == ["0018"]
    release_and_export("week 3.xlsx")
