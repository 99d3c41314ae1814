"""The one thing that the planner should do next: answer, mend, lengthen the plan, or just import."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from clspo_app.plan.model.errors import printable
from clspo_app.sheets.importing import Preview, report
from clspo_app.text import number, tr, tr_count
from clspo_app.ui.core.messages import Role, plain_caption, plain_label, set_role
from clspo_app.ui.features.importing.corrections import offer
from clspo_app.ui.widgets.choice_box import choice_box

MOST_BUTTONS = 4


class Banner(QFrame):
    answered = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.text = plain_label(wrap=True)
        self._answers: Sequence[tuple[str, Any]] = ()
        self._buttons = [QPushButton(autoDefault=False) for _ in range(MOST_BUTTONS)]
        self.choice = choice_box(tr("Your answer"), 16)
        self.choice.setPlaceholderText(tr("Choose…"))
        self.choice.activated.connect(self._choose)
        layout = QHBoxLayout(self)
        layout.addWidget(self.text, 1)
        for button in self._buttons:
            layout.addWidget(button)
            button.clicked.connect(self._press)
        layout.addWidget(self.choice)
        self.text.setMinimumHeight(self._buttons[0].sizeHint().height())

    def show_preview(self, preview: Preview) -> None:
        text, role, self._answers = _message(preview)
        self.text.setText(text)
        set_role(self.text, role)
        is_short = len(self._answers) <= MOST_BUTTONS
        for position, button in enumerate(self._buttons):
            button.setVisible(is_short and position < len(self._answers))
            button.setText(plain_caption(printable(self._answers[position][0][:50])) if not button.isHidden() else "")
        offer(self.choice, [] if is_short else [(text, at) for at, (text, _) in enumerate(self._answers)], None)
        self.choice.setVisible(not is_short)

    def _press(self) -> None:
        self._choose(next(position for position, button in enumerate(self._buttons) if button is self.sender()))

    def _choose(self, position: int) -> None:
        self.answered.emit(self._answers[position][1])


def _message(preview: Preview) -> tuple[str, Role, Sequence[tuple[str, Any]]]:
    if preview.questions:
        return preview.questions[0].text, "warning", preview.questions[0].answers
    if preview.plan is None and not preview.used and preview.readings:
        text = tr("This file is not understood yet. Click a column, and choose what it is read as.")
        return text, "bad", ()
    if preview.plan is None and (bad := len(preview.bad_cells)) and preview.faults == preview.bad_cells:
        text = tr_count(
            "{count} cell cannot be read. Correct it in the file, change how its column is read, or skip it.",
            "{count} cells cannot be read. Correct them in the file, change how their columns are read, or skip them.",
            bad,
        )
        return text.format(count=number(bad)), "bad", ()
    if preview.plan is None:
        return tr("The file cannot be imported as it is read now. The summary says why."), "bad", ()
    if preview.longer_calendar and preview.horizon == "keep":
        text = tr(
            "Some dates lie past the plan's last period. Their quantities are skipped, unless you lengthen the plan."
        )
        return (
            text,
            "warning",
            [(tr("Lengthen to {length}").format(length=report.length_text(preview.longer_calendar)), None)],
        )
    if count := len(preview.surprises):
        text = tr_count(
            "Ready to import. {count} item differs from what the plan expected: see Differences.",
            "Ready to import. {count} items differ from what the plan expected: see Differences.",
            count,
        )
        return text.format(count=number(count)), "good", ()
    if all(reading.is_remembered for reading in preview.used) and preview.used:
        return tr("Ready to import, read the same way as last time."), "good", ()
    return tr("Ready to import. Check how each column is read, and the summary."), "good", ()
