"""One answer to "Can we take this order?", with the button that books it."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QVBoxLayout

from clspo_app.text import day_in_words, tr
from clspo_app.ui.core.messages import Role, plain_label, set_role
from clspo_solver import Schedule


class Card(QFrame):
    booked = Signal(object, object)
    """The date, and the schedule that serves it, or None for the saved one."""

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.heading, self.facts = plain_label(wrap=True), plain_label(wrap=True)
        for label in (self.heading, self.facts):
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.book = QPushButton()
        self.book.setAutoDefault(False)
        self.book.clicked.connect(self._book)
        self._offer: tuple[date | None, Schedule | None] = None, None
        top = QHBoxLayout()
        top.addWidget(self.heading, 1)
        top.addWidget(self.book, 0, Qt.AlignmentFlag.AlignTop)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 10, 12, 10)
        layout.addLayout(top)
        layout.addWidget(self.facts)
        self.hide()

    def tell(self, heading: str, role: Role = "", facts: Sequence[str] = ()) -> None:
        self.heading.setText(heading)
        set_role(self.heading, role)
        self.facts.setText("\n".join(f"• {fact}" for fact in facts))
        self.facts.setVisible(bool(facts))
        self.book.hide()
        self.setVisible(bool(heading))

    def offer(self, day: date, schedule: Schedule | None = None) -> None:
        self._offer = day, schedule
        self.book.setText(tr("Book for {day}").format(day=day_in_words(day)))
        self.book.setAccessibleName(self.book.text())
        self.book.show()

    def _book(self) -> None:
        self.booked.emit(*self._offer)
