"""A link beside a row of tabs that shows those which the plan does not use, and hides them again."""

from collections.abc import Sequence

from PySide6.QtWidgets import QToolButton

from clspo_app.text import tr

MARGINS = 32


class MoreLink(QToolButton):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setCheckable(True)
        self.setProperty("role", "link")
        self.setAccessibleName(name)
        self._named = ""

    @property
    def needed_width(self) -> int:
        return 0 if self.isHidden() else self.sizeHint().width()

    def offer(self, titles: Sequence[str]) -> None:
        self._named = tr("+ {titles}").format(titles=", ".join(titles))
        self.setToolTip(tr("Hide what this plan does not use") if self.isChecked() else self._named)
        self.setVisible(bool(titles))

    def fit_into(self, room: int) -> None:
        """It names what it would show, where there is room for that."""
        if self.isChecked():
            self.setText(tr("Fewer"))
        elif self.fontMetrics().horizontalAdvance(self._named) + MARGINS <= room:
            self.setText(self._named)
        else:
            self.setText(tr("+ More"))
