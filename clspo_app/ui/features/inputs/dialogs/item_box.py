"""A field that takes an item's code, and completes it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCompleter,
    QLineEdit,
)

from clspo_app.plan import InputError, Plan
from clspo_app.plan.model.errors import quoted
from clspo_app.text import tr
from clspo_app.ui.features.inputs.codes import matching_code


class ItemBox(QLineEdit):
    def __init__(self, plan: Plan, code: str = "") -> None:
        super().__init__(code)
        self._rows = {item.code: row for row, item in enumerate(plan.items)}
        completer = QCompleter(sorted(self._rows, key=len), self)  # A1 must not be completed to A10
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
        self.setCompleter(completer)

    def row(self) -> int:
        """Raises InputError unless the text is an item's code."""
        typed = self.text().strip()
        if not typed:
            raise InputError("")
        code = matching_code(typed, list(self._rows))
        if code is None:
            raise InputError(tr("There is no item {code}.").format(code=quoted(typed)))
        return self._rows[code]
