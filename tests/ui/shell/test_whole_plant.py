"""A three-level plant from nothing, with keys, clicks and the real solver: enter, solve, overrule, roll and export."""

import openpyxl
import pytest

from clspo_app.plan import load_plan, to_problem
from clspo_app.plan.analysis.arrays import evaluation_of, is_out_of_date
from clspo_solver.model.legality import is_legal
from ui.features.board.gestures import drag_lot
from ui.gestures import enter, open_view, paste, type_in
from ui.planner import SOLVER_MS, click, press

MIXER, FILLER, OLD_FILLER = range(3)
MILD, HOT, SAUCE, TOMATO, MILD_ON_OLD = range(5)


def show(window, keys):
    press(window, keys)
    return window.workspace.front


def enter_the_plant(window, dialogs):
    def four_weeks(dialog):
        press(dialog, "Alt+P")
        type_in("4")
        dialogs.click(dialog, "OK")

    press(window, "Ctrl+N")
    dialogs.answer(four_weeks)
    window.bars.actions["calendar"].trigger()
    capacity = show(window, "Ctrl+2")
    type_in("Mixer\t\t40\nFiller\t\t40\t8\t\t60\nOld\t\t40\t\t50\n")

    items = show(window, "Ctrl+3")
    type_in("Mild\tMild jar\tFiller\t72 s\t1\nHot\tHot jar\tFiller\t72 s\t1\nSauce\t\tMixer\t3 min\n")
    for row in (MILD, HOT, SAUCE):
        enter(items.grid, row, "Holding cost", "1")

    open_view(items, "Bill of material").setFocus()
    press(window, "Ctrl+Home")
    click(window, "Add component")
    type_in("Sauce\t0.5\n")
    press(window, "Down")
    click(window, "Add component")
    type_in("Sauce\t0.25\n")
    press(window, "Up")
    click(window, "Add component")
    type_in("Tomato\t2\tkg\tTomatoes\tYes\n")

    purchasing = open_view(items, "Purchasing")
    enter(purchasing, 0, "Lead time (days)", "5\t\t100\t0.8")
    enter(open_view(items, "Shelf life"), SAUCE, "Shelf life (days)", "3")

    def another_line(dialog):
        press(dialog, "Alt+I")
        type_in("Mild\t\tO")
        dialogs.click(dialog, "OK")

    open_view(items, "Alternatives")
    dialogs.answer(another_line)
    click(window, "Add alternative")

    show(window, "Ctrl+2")
    table = open_view(capacity, "Changeovers")
    enter(capacity.lines.grid, FILLER, "Stays set up", "Yes")
    press(window, "Up")
    table.setFocus()
    paste("\tHot\tMild\r\nHot\t\t3\r\nMild\t0.5\t\r\n")

    demand = show(window, "Ctrl+1")
    enter(demand.grid, MILD, demand.model.columns[3].name, "400\t600\t500")
    enter(demand.grid, HOT, demand.model.columns[3].name, "200\t200\t200")


def test_a_three_level_plant_is_entered_solved_overruled_rolled_and_exported(qtbot, window, dialogs, tmp_path):
    enter_the_plant(window, dialogs)
    document = window.document
    problem = to_problem(document.plan)
    assert [item.code for item in document.plan.items] == ["Mild", "Hot", "Sauce", "Tomato"]
    assert problem.level.tolist() == [0, 0, 1, 2]
    assert (problem.lead_time[TOMATO], problem.shelf_life[SAUCE], len(problem.changeovers.time)) == (1, 0, 2)

    click(window, "Thorough")  # it ends as soon as the schedule is proved best
    with qtbot.waitSignal(window.control.ended, timeout=SOLVER_MS):
        press(window, "F5")
    solved = evaluation_of(document.plan)
    assert is_legal(problem, solved)
    assert solved.figures[:3] == (0, 0, 0)
    # The old filler costs 50 an hour, and stock costs too, so each week's jars are filled on the new one.
    assert solved.schedule.lots[MILD, :4].tolist() == [0, 400, 600, 500]
    assert solved.lots[SAUCE, :4].tolist() == [0, 250, 350, 300]
    assert solved.lots[TOMATO, 0] >= 500

    board = show(window, "Ctrl+8")
    qtbot.waitUntil(lambda: board.canvas.isVisible() and board.canvas.board.plan is document.plan)
    drag_lot(board.canvas, (FILLER, 2, MILD), OLD_FILLER, 2.3)
    moved = evaluation_of(document.plan)
    assert moved.schedule.lots[[MILD, MILD_ON_OLD], 2].tolist() == [0, 600]
    assert document.plan.items[MILD].alternatives[0].firm[2] == 600
    assert moved.figures.cost == pytest.approx(solved.figures.cost + (600 * 0.02 + 1) * 50)

    start = document.plan.calendar.first_day(1)
    dialogs.press("Roll forward")
    dialogs.press("Done")
    window.bars.actions["roll"].trigger()
    assert document.plan.calendar.start == start
    assert document.plan.items[TOMATO].receipts[0] == solved.lots[TOMATO, 0]
    assert evaluation_of(document.plan).schedule.lots[MILD_ON_OLD, 1] == 600
    with qtbot.waitSignal(window.control.ended, timeout=SOLVER_MS):
        press(window, "F5")
    assert not is_out_of_date(document.plan)

    dialogs.choose_file(tmp_path / "jars.xlsx")
    dialogs.press("Close")
    press(window, "Ctrl+E")
    workbook = openpyxl.load_workbook(tmp_path / "jars.xlsx")
    assert {"Schedule", "Purchases"} <= set(workbook.sheetnames)
    rows = [row for sheet in workbook for row in sheet.values]
    assert any({"Old", "Mild", 600} <= set(row) for row in rows)

    dialogs.choose_file(tmp_path / "jars.clspo")
    press(window, "Ctrl+S")
    assert load_plan(tmp_path / "jars.clspo") == document.plan
