"""Asking which sheets and periods to print."""

from typing import NamedTuple

from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QSpinBox,
    QWidget,
)

from clspo_app.plan import Plan
from clspo_app.sheets.export.workbook import SHEETS, sheet_names
from clspo_app.text import tr
from clspo_app.ui.core.dialog_frame import dialog_layout
from clspo_app.ui.core.messages import plain_label
from clspo_app.ui.core.preferences import preferences

PREFERENCE = "printed_sheets"


class Choice(NamedTuple):
    sheets: tuple[str, ...]
    periods: int


def ask_what_to_print(plan: Plan, parent: QWidget | None, title: str) -> Choice | None:
    dialog = ChoicesDialog(plan, parent, title)
    choice = dialog.choice if dialog.exec() else None
    dialog.deleteLater()
    if choice:
        preferences().setValue(PREFERENCE, "\n".join(choice.sheets))
    return choice


class ChoicesDialog(QDialog):
    def __init__(self, plan: Plan, parent: QWidget | None, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self._calendar = plan.calendar
        self.boxes = {name: QCheckBox(tr(name)) for name in sheet_names(plan)}
        self.periods = QSpinBox(minimum=1, maximum=plan.calendar.periods, value=plan.calendar.periods)
        self.periods.setAccessibleName(tr("Number of periods"))
        self._span = plain_label(role="muted")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._go_on = buttons.addButton(tr("Next…"), QDialogButtonBox.ButtonRole.AcceptRole)
        self._go_on.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        sheets, last_time = QGridLayout(), str(preferences().value(PREFERENCE, "Schedule")).split("\n")
        sheets.setHorizontalSpacing(20)
        sheets.setVerticalSpacing(6)
        for row, (name, box) in enumerate(self.boxes.items()):
            box.setChecked(name in last_time)
            box.setAccessibleName(tr(name))
            box.setAccessibleDescription(SHEETS[name].contents)
            box.toggled.connect(self._follow)
            sheets.addWidget(box, row, 0)
            sheets.addWidget(plain_label(SHEETS[name].contents, "muted"), row, 1)
        caption, periods = plain_label(tr("&Periods")), QHBoxLayout()
        caption.setBuddy(self.periods)
        for widget in (caption, self.periods, self._span):
            periods.addWidget(widget)
        periods.addStretch()
        layout = dialog_layout(self)
        layout.addWidget(plain_label(tr("Which sheets?"), "heading"))
        layout.addLayout(sheets)
        layout.addLayout(periods)
        layout.addWidget(buttons)
        self.periods.valueChanged.connect(self._follow)
        self._follow()

    @property
    def choice(self) -> Choice:
        return Choice(tuple(name for name, box in self.boxes.items() if box.isChecked()), self.periods.value())

    def _follow(self) -> None:
        first, last = self._calendar.label(0), self._calendar.label(self.periods.value() - 1)
        self._span.setText(first if first == last else tr("{first} to {last}").format(first=first, last=last))
        self._go_on.setEnabled(bool(self.choice.sheets))
