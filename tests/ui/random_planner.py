"""A seeded planner who does anything in the window, in any order."""

import random

from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QFileDialog,
    QHeaderView,
    QLineEdit,
    QMenu,
    QMessageBox,
    QPushButton,
    QTabBar,
    QWidget,
)

from clspo_app.ui.features.board.canvas import Canvas
from clspo_app.ui.shell.actions import THEMES
from clspo_app.ui.shell.menus import COMMANDS
from clspo_app.ui.shell.tabs import TABS
from clspo_app.ui.widgets.grid import Grid
from ui.features.board.gestures import use_board
from ui.gestures import LEFT, NO_KEY, drag, press
from ui.planner import with_schedule

# These leave the plan's history or the program, or take seconds each, and have tests of their own.
LEFT_OUT = {
    "new",
    "open",
    "close",
    "quit",
    "log",
    "guide",
    "about",
    "print",
    "export_pdf",
    "compare",
    "refresh",
    *THEMES,
}
RARE = {"export", "export_inputs", "save_as", "settings", "improve"}
OFTEN = ("paste", "undo", "solve", "stop", "import", "roll", "save", "pin", "show_schedule", "show_scenarios")
ENTRIES = (
    "0",
    "5",
    "3",
    "120",
    "0.25",
    "1,250.5",
    "=2*8",
    "-3",
    "1e12",
    "1e99",
    "abc",
    "L1",
    "0017",
    "<b>x",
    "=A1",
    " ",
    "yes",
    "10 days",
)
CLIPBOARDS = (
    "\tHot\tMild\r\nMild\t1\t\r\nHot\t\t2\r\n",
    "7\t8\r\n9\t10\r\n",
    "40",
    "N-1\tNew\t5\t6\r\n",
    '"a\tb"\t1',
    "\t\t\r\n",
    "x\r\n" * 3,
    "0.5\r\n0\r\n",
)
MOVES = ("Down", "Right", "Tab", "End", "Return", "PgDown", "Ctrl+Home", "Ctrl+Down", "F3")
SELECTIONS = ("Shift+Down", "Shift+Right", "Ctrl+Space", "Shift+Space", "Ctrl+Shift+Right")
EDITS = (
    "Ctrl++",
    "Del",
    "Esc",
    "F2",
    "Backspace",
    "Ctrl+Return",
    "Alt+Left",
    "Alt+Right",
    "Ctrl+C",
    "Ctrl+X",
    "Ctrl+V",
)
KEYS = (*MOVES, *SELECTIONS, *EDITS, "Ctrl+Z", "Ctrl+Y")
HELD = (NO_KEY, NO_KEY, Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier)
DEEPEST_DIALOG = 3


class RandomPlanner:
    def __init__(self, window, dialogs, folder, seed):
        self.window, self.dialogs, self.folder, self.random = window, dialogs, folder, random.Random(seed)
        self.commands = [key for key in COMMANDS if key not in LEFT_OUT] + [*OFTEN]
        self.done = set()
        """The commands that were run."""
        self.steps = set()
        """The labels of the undo steps that came of it all."""
        self._depth = 0

    def act(self):
        self.dialogs.answers.extend([self.answer] * (40 - len(self.dialogs.answers)))
        kinds = {self.command: 40, self.use_tab: 52, self.change_tab: 5, self.take_a_schedule: 2, self.wait: 1}
        self.random.choices(list(kinds), list(kinds.values()))[0]()
        self.steps.add(self.window.document.undo_stack.undoText())
        if self.random.random() < 0.3:  # otherwise the next action comes before the window has caught up
            QApplication.processEvents()

    def command(self):
        key, actions = self.random.choice(self.commands), self.window.bars.actions
        if actions[key].isEnabled() and (key not in RARE or self.random.random() < 0.25):
            if self.random.random() < 0.7:
                QApplication.clipboard().setText(self.random.choice(CLIPBOARDS))
            actions[key].trigger()
            self.done.add(key)
            if key == "solve" and self.random.random() < 0.7:
                actions["stop"].trigger()
                self.done.add("stop")

    def change_tab(self):
        self.window.bars.actions[f"show_{self.random.choice(list(TABS))}"].trigger()

    def use_tab(self):
        self.use(self.window.workspace.tab(self.window.workspace.current))

    def take_a_schedule(self):
        """As if a solve had ended, so that what needs a schedule is tried however slow the machine is."""
        self.window.control.abandon()
        plan = self.window.document.plan
        if plan.items:
            self.window.document.apply(with_schedule(plan), "Solve")

    def wait(self):
        """Long enough for what the window works out in the background."""
        loop = QEventLoop()
        QTimer.singleShot(self.random.choice((130, 130, 400)), loop.quit)
        loop.exec()

    def use(self, page, but=()):
        """Any control on the page; as often as not, a grid."""
        shown = [widget for widget in page.findChildren(QWidget) if widget.isVisible() and widget.isEnabled()]
        grids = [widget for widget in shown if isinstance(widget, Grid)]
        controls = [widget for widget in shown if _is_control(widget) and widget not in but]
        boards = [widget for widget in shown if isinstance(widget, Canvas)]
        if boards and self.random.random() < 0.7:
            use_board(self.random, boards[0])
        elif grids and (self.random.random() < 0.65 or not controls):
            self.use_grid(self.random.choice(grids))
        elif controls:
            self.use_control(self.random.choice(controls))
        self.choose_from_menu()

    def use_grid(self, grid):
        pick, model = self.random, grid.source
        if not (model.positions and model.columns):
            return

        def any_cell():
            cell = pick.randrange(model.positions), pick.randrange(len(model.columns))
            grid.bring_into_view(*cell)
            return grid.cell_rect(*cell).center()

        QTest.mouseClick(grid.viewport(), LEFT, pick.choice(HELD), any_cell())
        if not (grid.isVisible() and model.positions and model.columns):
            return
        how, active = pick.random(), grid.cell_rect(*grid.selection.active)
        if how < 0.5:
            QTest.keyClicks(grid, self.entry_for(model.columns[grid.selection.active[1]]))
            for key in (Qt.Key.Key_Return, Qt.Key.Key_Escape)[: 2 * (pick.random() < 0.95)]:
                QTest.keyClick(grid, key)
        elif how < 0.75 and QApplication.focusWidget():
            press(pick.choice(KEYS))
        elif how < 0.87:  # from the middle, the edge or the fill handle
            start = pick.choice((active.center(), active.bottomRight(), QPoint(active.center().x(), active.top())))
            drag(grid.viewport(), start, any_cell(), pick.choice(HELD))
        elif how < 0.92:
            model.sort(pick.randrange(-1, len(model.columns)), pick.choice(list(Qt.SortOrder)))
        else:
            grid.open_menu(grid.mapToGlobal(active.center()))

    def entry_for(self, column):
        """Where a column offers codes, mostly one of them, or else hardly any entry there would be taken."""
        choices = [choice for choice in column.choices if choice.isascii() and choice.isprintable()]
        return self.random.choice(choices if choices and self.random.random() < 0.7 else ENTRIES)

    def use_view(self, tab, view):
        """Of an input tab."""
        self.dialogs.answers.extend([self.answer] * (40 - len(self.dialogs.answers)))
        tab.view_bar.choose(view)
        self.random.choices([self.use_tab, self.command, self.take_a_schedule], [85, 13, 2])[0]()
        self.steps.add(self.window.document.undo_stack.undoText())
        QApplication.processEvents()

    def use_control(self, control):
        pick = self.random
        if isinstance(control, QPushButton) and control.menu():
            control.menu().popup(control.mapToGlobal(QPoint()))
        elif isinstance(control, QAbstractButton):
            control.click()
        elif isinstance(control, QComboBox | QTabBar) and control.count():
            control.setCurrentIndex(pick.randrange(control.count()))
            if isinstance(control, QComboBox):
                control.activated.emit(control.currentIndex())
        elif isinstance(control, QAbstractSpinBox):
            control.stepBy(pick.choice((-2, -1, 1, 1, 3)))
        elif isinstance(control, QLineEdit):
            control.selectAll()
            QTest.keyClicks(control, pick.choice(ENTRIES))
        elif isinstance(control, QAbstractItemView):
            QTest.mouseClick(control.viewport(), LEFT, pos=QPoint(30, pick.randrange(5, 120)))

    def choose_from_menu(self):
        while menu := QApplication.activePopupWidget():
            entries = [entry for entry in menu.actions() if entry.isEnabled() and entry.text()]
            menu.close()
            if isinstance(menu, QMenu) and entries:
                self.random.choice(entries).trigger()

    def answer(self, dialog):
        self._depth += 1
        if isinstance(dialog, QFileDialog):
            is_saving = dialog.acceptMode() == QFileDialog.AcceptMode.AcceptSave
            path = self.folder / f"saved {self.random.getrandbits(40)}" if is_saving else self.file_to_import()
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
            dialog.accept()
        elif self._depth <= DEEPEST_DIALOG and not (isinstance(dialog, QMessageBox) and "is saved" in dialog.text()):
            self.fill_in(dialog)
        if dialog.isVisible():
            dialog.reject()
        self._depth -= 1

    def fill_in(self, dialog):
        buttons = dialog.findChildren(QPushButton)
        for _ in range(0 if isinstance(dialog, QMessageBox) else self.random.choice((0, 1, 2, 4))):
            if dialog.isVisible():
                self.use(dialog, but=[button for button in buttons if button.text() == "Cancel"])
        if dialog.isVisible() and self.random.random() < 0.85:
            agreeing = [button for button in buttons if button.isDefault()]
            if isinstance(dialog, QMessageBox):
                agreeing = [button for button in buttons if button is not dialog.escapeButton()]
            for button in agreeing[:1]:
                button.click()

    def file_to_import(self):
        plan = self.window.document.plan
        code = self.random.choice([*(item.code for item in plan.items), "B-1"]).replace('"', '""')
        day = plan.calendar.first_day
        text = self.random.choice(
            (
                f'Item,{day(1)},{day(2)}\n"{code}",10,20\nB-2,5,\n',
                f'Order,Item,Due date,Open quantity\n1,"{code}",{day(-1)},12.5\n2,"{code}",{day(2)},40\n',
                f'Item,On hand\n"{code}",30\n',
                f'Item,Work center,Time per unit (min),Setup time (h)\n"{code}",L9,6,1\n',
            )
        )
        path = self.folder / "list.csv"
        path.write_text(text, encoding="utf-8")
        return path


def _is_control(widget):
    is_part = isinstance(widget.parent(), QAbstractSpinBox | QComboBox | QTabBar) or isinstance(
        widget, QHeaderView | Grid
    )
    kinds = QAbstractButton | QComboBox | QTabBar | QAbstractSpinBox | QLineEdit | QAbstractItemView
    return isinstance(widget, kinds) and not is_part
