"""The menu bar and the toolbar, built from the table of commands."""

from functools import partial

from PySide6.QtCore import QObject, QSize, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QMenuBar, QSizePolicy, QToolBar, QToolButton, QWidget

from clspo_app.plan.model.settings import EFFORT_SECONDS
from clspo_app.text import number, tr
from clspo_app.ui.core.icons import icon
from clspo_app.ui.core.messages import plain_caption, plain_label, plain_tooltip
from clspo_app.ui.core.theme import theme
from clspo_app.ui.shell.actions import COMMANDS, EFFORTS, MENUS, THEMES, Command, Menu, State

SHED_TEXT_FIRST = ("open", "save", "import", "improve", "steady", "export")
BUTTON_GAP = 4


class CommandBars(QObject):
    triggered = Signal(str)
    """The command's key."""

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self.actions = {key: self._action_for(command) for key, command in COMMANDS.items()}
        self.menus: dict[str, QMenu] = {}
        for keys in (EFFORTS, THEMES):
            group = QActionGroup(self)
            for key in keys:
                group.addAction(self.actions[key])
        for key, seconds in EFFORT_SECONDS.items():
            self._describe(key, tr("Search for up to {seconds} seconds").format(seconds=number(seconds)))
        self._fill(window.menuBar(), MENUS)
        self.toolbar = QToolBar(tr("Toolbar"), movable=False, iconSize=QSize(20, 20))
        self.toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toolbar.toggleViewAction().setVisible(False)
        self._fill_toolbar()
        window.addToolBar(self.toolbar)
        self._draw_icons()
        theme.changed.connect(self._draw_icons)

    def button(self, key: str) -> QToolButton:
        button = self.toolbar.widgetForAction(self.actions[key])
        assert isinstance(button, QToolButton)
        return button

    def fit_to(self, width: int) -> None:
        """In a narrow window, buttons give up their text one by one rather than fall off the end."""
        styles = Qt.ToolButtonStyle
        for key in SHED_TEXT_FIRST:
            self.button(key).setToolButtonStyle(styles.ToolButtonTextBesideIcon)
        for key in SHED_TEXT_FIRST:
            widths = (self.toolbar.widgetForAction(action).sizeHint().width() for action in self.toolbar.actions())
            if sum(each + BUTTON_GAP for each in widths) > width:
                self.button(key).setToolButtonStyle(styles.ToolButtonIconOnly)

    def enable_for(self, state: State) -> None:
        for key, command in COMMANDS.items():
            self.actions[key].setEnabled(command.needs in state)

    def name_step(self, key: str, step: str) -> None:
        """Say what Undo or Redo would do."""
        text = COMMANDS[key].text
        self.actions[key].setText(f"{text}: {plain_caption(step)}" if step else text)
        self._describe(key, f"{_bare(text)}: {step}" if step else "")

    def _action_for(self, command: Command) -> QAction:
        action = QAction(command.text, self, checkable=command.checkable)
        action.setObjectName(command.key)
        # Qt sets a toolbar's text hard against its icon.
        action.setIconText((" " if command.icon else "") + _bare(command.text))
        action.setShortcuts([QKeySequence(keys) for keys in command.keys.split(";") if keys])
        # In a menu, an icon would take the place of the tick.
        action.setIconVisibleInMenu(not command.checkable)
        action.triggered.connect(partial(self._announce, command.key))
        _describe(action, command, command.tip)
        return action

    def _announce(self, key: str, checked: bool = False) -> None:
        self.triggered.emit(key)

    def _describe(self, key: str, tip: str) -> None:
        _describe(self.actions[key], COMMANDS[key], tip)

    def _fill(self, menu: QMenu | QMenuBar, entries: tuple[Command | Menu | None, ...]) -> None:
        for entry in entries:
            if entry is None:
                menu.addSeparator()
            elif isinstance(entry, Menu):
                submenu = self.menus[entry.key or entry.text] = QMenu(entry.text, menu)
                menu.addMenu(submenu)
                self._fill(submenu, entry.entries)
            else:
                menu.addAction(self.actions[entry.key])

    def _fill_toolbar(self) -> None:
        bar = self.toolbar
        for group in (("open", "save", "import"), ("undo", "redo"), ("solve", "improve", "stop")):
            bar.addActions([self.actions[key] for key in group])
            bar.addSeparator()
        effort = plain_label(tr("Effort"), "muted")
        effort.setMargin(4)
        bar.addWidget(effort)
        bar.addActions([self.actions[key] for key in EFFORTS])
        bar.addSeparator()
        bar.addAction(self.actions["steady"])
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(spacer)
        bar.addAction(self.actions["export"])
        self.button("solve").setProperty("role", "primary")
        for key in ("undo", "redo"):
            self.button(key).setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        for key in EFFORTS:
            self.button(key).setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        for action in bar.actions():
            if action.objectName() in COMMANDS:
                self.button(action.objectName()).setAccessibleName(action.iconText().strip())
        for overflow in bar.findChildren(QToolButton, "qt_toolbar_ext_button"):
            overflow.setAccessibleName(tr("More commands"))

    def _draw_icons(self) -> None:
        for key, command in COMMANDS.items():
            if command.icon:
                self.actions[key].setIcon(icon(command.icon))
        self.actions["solve"].setIcon(icon("solve", theme.colours.on_accent))
        self.actions["solve"].setIconVisibleInMenu(False)


def _describe(action: QAction, command: Command, tip: str) -> None:
    keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    action.setToolTip(plain_tooltip((tip or _bare(command.text)) + (f" ({keys})" if keys else "")))


def _bare(caption: str) -> str:
    return caption.replace("&", "").removesuffix("…")
