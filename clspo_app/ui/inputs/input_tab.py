"""What the three input tabs share: a row of tools, a choice of views, and a word on what to do next."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QTabBar, QVBoxLayout, QWidget

from clspo_app.text import tr
from clspo_app.ui.document import Document
from clspo_app.ui.grid import FindBox, Grid
from clspo_app.ui.inputs.next_step import next_step
from clspo_app.ui.inputs.sheet import Sheet
from clspo_app.ui.messages import plain_label, set_role


class InputTab(QWidget):
    import_requested = Signal()

    sheet: Sheet
    """The one that Add, Rename and Remove work on."""

    def __init__(self, document: Document, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.document = document
        self.views = QTabBar()
        self.views.setAccessibleName(tr("What the table shows"))
        self.views.setDrawBase(False)
        self.views.setExpanding(False)
        self.help = plain_label(role="muted", wrap=True)
        self.tools = QHBoxLayout()
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(8, 8, 8, 6)
        self.body.setSpacing(6)
        self._import = self.button(tr("Import a spreadsheet…"), self.import_requested.emit)
        self._remove = self.button(tr("Remove…"), self.remove)

    @property
    def grid(self) -> Grid:
        return self.sheet.grid

    def shows(self, field: str) -> bool:
        raise NotImplementedError

    def go_to(self, code: str | None, field: str | None = None, period: int | None = None) -> None:
        raise NotImplementedError

    def help_text(self) -> str:
        raise NotImplementedError

    def add(self) -> None:
        self.sheet.add()

    def rename(self) -> None:
        self.sheet.rename()

    def remove(self) -> None:
        self.sheet.remove()

    def button(self, text: str, run: Callable[[], object]) -> QPushButton:
        button = QPushButton(text)
        button.setAccessibleName(text.rstrip("…"))
        button.clicked.connect(run)
        return button

    def fill_tools(self, add: str, others: Iterable[QWidget]) -> None:
        for tool in (self.button(add, self.add), self._remove, *others, self._import):
            self.tools.addWidget(tool)
        self.tools.addStretch()
        if self.sheet.line_filter:
            self.tools.addWidget(self.sheet.line_filter)
        self.tools.addWidget(FindBox(self.sheet.grid))

    def update_guidance(self) -> None:
        step, is_empty = next_step(self.document.plan), not self.sheet.model.records
        self.help.setText(step or self.help_text())
        set_role(self.help, "warning" if step else "muted")
        self._import.setVisible(is_empty)
        self._remove.setEnabled(not is_empty)
