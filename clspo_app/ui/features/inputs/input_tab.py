"""What the three input tabs share: a row of tools, a choice of views, and a line of help."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QTabBar, QVBoxLayout, QWidget

from clspo_app.plan.edits import records_of
from clspo_app.text import tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.messages import plain_label
from clspo_app.ui.core.tab import EntryTab
from clspo_app.ui.features.inputs.sheet import Sheet
from clspo_app.ui.widgets.grid import FindBox, Grid


class InputTab(EntryTab):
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
        self._import = self.button(tr("Import…"), self.import_requested.emit)
        self._need_rows: list[QWidget] = []
        self._remove = self.row_button(tr("Remove…"), self.remove)

    @property
    def grid(self) -> Grid:
        return self.sheet.grid

    @property
    def has_rows(self) -> bool:
        return bool(records_of(self.document.plan, self.sheet.model.kind))

    def help_text(self) -> str:
        raise NotImplementedError

    def add(self) -> None:
        self.sheet.add()

    def rename(self) -> None:
        self.sheet.rename()

    def remove(self) -> None:
        self.sheet.remove()

    def row_button(self, text: str, run: Callable[[], object]) -> QPushButton:
        """One that is shown only while there are rows."""
        self._need_rows.append(button := self.button(text, run))
        return button

    def button(self, text: str, run: Callable[[], object]) -> QPushButton:
        button = QPushButton(text)
        button.setAccessibleName(text.rstrip("…"))
        button.clicked.connect(run)
        return button

    def lay_out(self, add: str, commands: Sequence[QWidget], heading: Sequence[QWidget], content: QWidget) -> None:
        """From top to bottom, which is also the order of the Tab key."""
        body, tools, choices = QVBoxLayout(self), QHBoxLayout(), QHBoxLayout()
        body.setContentsMargins(8, 8, 8, 6)
        body.setSpacing(6)
        body.addLayout(tools)
        body.addLayout(choices)
        for tool in (self.button(add, self.add), self._import, self._remove, *commands):
            tools.addWidget(tool)
        tools.addStretch()
        for finder in filter(None, (self.sheet.line_filter, FindBox(self.sheet.grid))):
            tools.addWidget(finder, isinstance(finder, FindBox))
            self._need_rows.append(finder)
        for part in heading:
            choices.addWidget(part, part is self.views)
        body.addWidget(content, 1)
        body.addWidget(self.help)
        self.setFocusProxy(self.sheet)
        self.update_guidance()

    def update_guidance(self) -> None:
        is_empty = not self.sheet.model.records
        self.help.setText(self.help_text())
        wanted, unwanted = ([self._import], self._need_rows) if is_empty else (self._need_rows, [self._import])
        for tool in unwanted:  # first, or for a moment the row would need a wider window
            tool.hide()
        for tool in wanted:
            tool.show()
