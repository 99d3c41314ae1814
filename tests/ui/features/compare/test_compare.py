import pytest
from PySide6.QtCore import Qt

from clspo_app.plan import Plan, to_problem
from clspo_app.plan.analysis.arrays import evaluation_of, is_out_of_date
from clspo_app.solving.solver import Solver
from clspo_app.ui.features.compare.dialog import CompareDialog
from clspo_solver import Settings, solve

COST, GAP, OVERLOAD, ENDING = 1, 2, 3, 8


@pytest.fixture
def dialog(qtbot, document, monkeypatch):
    monkeypatch.setattr(Plan, "solver_settings", lambda _: Settings(seconds=600, iterations=10_000))
    dialog = CompareDialog(document)
    qtbot.addWidget(dialog)
    dialog.show()
    return dialog


def wait_for_the_end(qtbot, dialog):
    qtbot.waitUntil(lambda: not dialog.status.text().startswith("Solving"), timeout=180_000)


def test_each_method_gets_a_curve_and_a_row_and_its_schedule_can_be_used(qtbot, dialog, dialogs, document):
    plan = document.plan
    dialog.start()
    wait_for_the_end(qtbot, dialog)
    plain, paper, auto = (dialog.model.values(row) for row in range(3))
    expected = solve(to_problem(plan), Settings(method="lot-for-lot")).figures
    assert (plain[COST], plain[OVERLOAD], plain[GAP]) == (expected.cost, expected.overload, None)
    assert expected.overload > 0 == paper[OVERLOAD] == auto[OVERLOAD]
    assert paper[GAP] >= auto[GAP] >= 0
    assert [points[-1][1] for points in dialog.chart.points.values()] == [plain[COST], paper[COST], auto[COST]]
    assert dialog.status.text().startswith("Best: Automatic.")
    assert document.plan is plan

    qtbot.keyClick(dialog.grid, Qt.Key.Key_Up)
    dialogs.click(dialog, "Use the selected schedule")
    assert evaluation_of(document.plan).figures.cost == paper[COST]
    assert not is_out_of_date(document.plan) and not dialog.isVisible()


def test_stop_keeps_what_was_done_and_starts_no_other_method(qtbot, dialog, dialogs, monkeypatch):
    def endless_paper(solver, problem, settings, *rest, once_loaded):
        return solve(problem, Settings(method=settings.method, iterations=10**12), *rest)

    monkeypatch.setattr(Solver, "solve", endless_paper)
    dialog.start()
    qtbot.waitUntil(lambda: "paper" in dialog.chart.points, timeout=60_000)
    dialogs.click(dialog, "Stop")
    wait_for_the_end(qtbot, dialog)
    assert [dialog.model.values(row)[ENDING] for row in range(3)] == ["It was done", "You stopped it", None]


def test_a_failure_of_the_solver_is_said_and_changes_nothing(qtbot, dialog, document, monkeypatch):
    monkeypatch.setattr(Solver, "solve", lambda *_, **__: 1 / 0)
    dialog.start()
    wait_for_the_end(qtbot, dialog)
    assert (dialog.status.text(), document.undo_stack.count()) == ("The solver failed. Your plan is unchanged.", 0)
