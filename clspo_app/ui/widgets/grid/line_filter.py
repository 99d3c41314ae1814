"""A box that narrows a grid of items to those made on one line."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QWidget

from clspo_app.plan import Plan
from clspo_app.plan.model.ways import ways_of
from clspo_app.text import tr
from clspo_app.ui.widgets.choice_box import ElidingBox


class LineFilter(ElidingBox):
    changed = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName(tr("Filter by line"))
        self.setToolTip(tr("Show only the items that are made on one line"))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(9)
        self.addItem(tr("All lines"), None)
        self._codes: list[str] = []
        self.currentIndexChanged.connect(self.changed)

    @property
    def line(self) -> str | None:
        return self._codes[self.currentIndex() - 1] if self.currentIndex() > 0 else None

    def show_lines(self, plan: Plan) -> None:
        codes, chosen = [resource.code for resource in plan.resources], self.line
        if codes == self._codes:
            return
        self._codes = codes
        with QSignalBlocker(self):
            self.clear()
            self.addItems([tr("All lines"), *codes])
            self.setCurrentIndex(codes.index(chosen) + 1 if chosen in codes else 0)
        if self.line != chosen:
            self.changed.emit()

    def test(self, plan: Plan) -> Callable[[int], bool] | None:
        """Whether the item of a row is made on the chosen line, for `GridModel.set_filter`."""
        line = self.line
        if line is None:
            return None
        return {way.item_row for way in ways_of(plan) if line in way.lines}.__contains__
