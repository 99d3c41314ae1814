"""A seeded planner who does anything, in any order. Any exception or Qt warning fails the test."""

import os
import random

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QPushButton

from clspo_app.plan import load_plan, save_plan
from clspo_app.plan.validation import check_plan
from clspo_app.ui.actions import COMMANDS, THEMES
from clspo_app.ui.editing import first_grid

ACTIONS, SITTINGS = 2000, 5
SEED = int(os.environ.get("CLSPO_TEST_SEED", 0))
# These leave the plan's history or the program, or take seconds each, and have tests of their own.
LEFT_OUT = {"new", "open", "close", "quit", "log", "guide", "about", "print", "export_pdf", "compare", *THEMES}
RARE = {"export", "export_inputs", "save_as", "remove", "settings", "improve"}
OFTEN = ("paste", "undo", "solve", "stop", "import", "roll", "save")
ENTRIES = ("0", "5", "120", "1,250.5", "-3", "1e99", "abc", "L1", "0017", "<b>x", "=A1", " ")
CLIPBOARDS = ("7\t8\r\n9\t10\r\n", "40", "N-1\tNew\t5\t6\r\n", '"a\tb"\t1', "\t\t\r\n", "x\r\n" * 3)
KEYS = (Qt.Key.Key_Down, Qt.Key.Key_Right, Qt.Key.Key_Tab, Qt.Key.Key_Delete, Qt.Key.Key_End, Qt.Key.Key_Escape)
MODIFIERS = (Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier)


class RandomPlanner:
    def __init__(self, window, dialogs, folder, seed):
        self.window, self.dialogs, self.folder, self.random = window, dialogs, folder, random.Random(seed)
        self.commands = [key for key in COMMANDS if key not in LEFT_OUT] + [*OFTEN]
        self.done = set()
        (folder / "demand.csv").write_text("Item,2199-W02,2199-W03\n0017,10,20\nB-1,5,\n")

    def act(self):
        self.dialogs.answers.extend([self.answer] * (20 - len(self.dialogs.answers)))
        self.random.choice((self.command, self.use_grid))()
        if self.random.random() < 0.3:  # otherwise the next action comes before the window has caught up
            QApplication.processEvents()

    def command(self):
        key = self.random.choice(self.commands)
        if self.window.bars.actions[key].isEnabled() and (key not in RARE or self.random.random() < 0.25):
            QApplication.clipboard().setText(self.random.choice(CLIPBOARDS))
            self.window.bars.actions[key].trigger()
            self.done.add(key)
            if key == "solve" and self.random.random() < 0.5:
                self.window.bars.actions["stop"].trigger()
                self.done.add("stop")

    def use_grid(self):
        workspace, pick = self.window.workspace, self.random
        grid = first_grid(workspace.tab(workspace.current))
        if grid is None or not grid.source.positions or not grid.source.columns:
            return
        cell = grid.cell_rect(pick.randrange(grid.source.positions), pick.randrange(len(grid.source.columns)))
        QTest.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pick.choice(MODIFIERS), cell.center())
        if pick.random() < 0.6:
            QTest.keyClicks(grid, pick.choice(ENTRIES))
            QTest.keyClick(grid, Qt.Key.Key_Return)
            QTest.keyClick(grid, Qt.Key.Key_Escape)
        else:
            QTest.keyClick(grid, pick.choice(KEYS), pick.choice(MODIFIERS))

    def answer(self, dialog):
        if isinstance(dialog, QFileDialog):
            is_saving = dialog.acceptMode() == QFileDialog.AcceptMode.AcceptSave
            name = f"saved {self.random.getrandbits(40)}" if is_saving else "demand.csv"
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(self.folder / name))
            dialog.accept()
        elif not (isinstance(dialog, QMessageBox) and "is saved" in dialog.text()) and self.random.random() < 0.8:
            for button in dialog.findChildren(QPushButton):
                if button.isDefault() and button.isEnabled():
                    button.click()
        if dialog.isVisible():
            dialog.reject()


def test_after_any_actions_undoing_everything_gives_back_the_first_plan(window, dialogs, future_plan, tmp_path):
    path, undo_stack = tmp_path / "first.clspo", window.document.undo_stack
    save_plan(future_plan, path)
    window.resize(1000, 560)
    planner = RandomPlanner(window, dialogs, tmp_path, SEED)
    for _ in range(SITTINGS):
        assert window.files.open(path)
        first = window.document.plan
        for _ in range(ACTIONS // SITTINGS):
            planner.act()
            check_plan(window.document.plan)
        window.control.abandon()
        last = window.document.plan
        assert window.files.save()
        path = window.files.path
        assert load_plan(path) == last
        while undo_stack.canUndo():
            undo_stack.undo()
        assert window.document.plan is first
        dialogs.answers.clear()
        if window.files.is_modified:
            dialogs.press("Don't save")
        assert window.files.close()
    assert planner.done >= set(OFTEN)
