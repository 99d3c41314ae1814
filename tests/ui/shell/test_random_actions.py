"""Two thousand random actions. Any exception or Qt warning fails the test. CLSPO_TEST_SEED gives other ones."""

import os

import odd_plans
from clspo_app.plan import load_plan, save_plan
from clspo_app.plan.model.validation import check_plan
from tiny_plans import WHOLE_PLANT, assert_consistent
from ui.random_planner import OFTEN, RandomPlanner

ACTIONS = 2000
ACTIONS_IN_A_VIEW = 50
SEED = int(os.environ.get("CLSPO_TEST_SEED", 0))
REACHED = {"Typing", "Paste", "Solve", "Import list.csv", "Roll forward", "Pin lots", "Name and calendar"}
"""Undo steps that prove that the actions were not all refused. Timing varies the run, so only common ones are here."""


def test_after_any_actions_undoing_everything_gives_back_the_first_plan(window, dialogs, future_plan, tmp_path, caplog):
    plans = (future_plan, odd_plans.daily(), odd_plans.monthly(), odd_plans.empty(), future_plan)
    document, undo_stack = window.document, window.document.undo_stack
    window.resize(1000, 640)
    planner = RandomPlanner(window, dialogs, tmp_path, SEED)
    for sitting, plan in enumerate(plans):
        save_plan(plan, path := tmp_path / f"{sitting}.clspo")
        assert window.files.open(path)
        first = document.plan
        for _ in range(ACTIONS // len(plans)):
            planner.act()
            check_plan(document.plan)
        window.control.abandon()
        assert window.files.save()
        assert load_plan(window.files.path) == document.plan
        while undo_stack.canUndo():
            undo_stack.undo()
        assert document.plan is first
        assert first == plan
        dialogs.answers.clear()
        if window.files.is_modified:
            dialogs.press("Don't save")
        assert window.files.close()
    assert not [record for record in caplog.records if record.levelname == "ERROR"]
    assert planner.done >= set(OFTEN)
    assert planner.steps >= REACHED


def test_after_any_entries_a_whole_plant_is_still_whole(window, dialogs, tmp_path, caplog):
    plan = load_plan(WHOLE_PLANT)
    window.files.begin(plan)
    planner = RandomPlanner(window, dialogs, tmp_path, SEED)
    planner.commands = ["undo", "redo", "paste", "fill_down", "rename", "remove", "calendar", "roll", "freeze"]
    for key, views in (("items", 5), ("capacity", 2), ("demand", 2)):
        window.run(f"show_{key}")
        tab = window.workspace.tab(key)
        for view in tab.view_bar.views[-views:]:
            plans = [plan]
            for _ in range(ACTIONS_IN_A_VIEW):
                planner.use_view(tab, view)
                if window.document.plan is not plans[-1]:
                    plans.append(window.document.plan)
                    assert_consistent(plans[-1])
            assert len(plans) > 1, f"everything was refused under {view.title}"
            while window.document.undo_stack.canUndo():
                window.document.undo_stack.undo()
            assert window.document.plan is plan
    dialogs.answers.clear()
    assert not [record for record in caplog.records if record.levelname == "ERROR"]
