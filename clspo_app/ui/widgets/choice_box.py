"""A drop-down list that stays narrow and quick, however many and long its entries are."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QComboBox, QListView, QStyle, QStyleOptionComboBox, QStylePainter


class ElidingBox(QComboBox):
    """Ends in … where Qt would cut a letter in half."""

    def paintEvent(self, event: QPaintEvent) -> None:
        option, box = QStyleOptionComboBox(), QStyle.ComplexControl.CC_ComboBox
        self.initStyleOption(option)
        room = self.style().subControlRect(box, option, QStyle.SubControl.SC_ComboBoxEditField, self).width()
        option.currentText = self.fontMetrics().elidedText(self.currentText(), Qt.TextElideMode.ElideRight, room)
        painter = QStylePainter(self)
        with painter:
            painter.drawComplexControl(box, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)


def choice_box(name: str, characters: int) -> QComboBox:
    box = ElidingBox()
    box.setAccessibleName(name)
    # Measuring every entry would take seconds with 20,000 items.
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(characters)
    box.setMaxVisibleItems(22)
    view = box.view()
    view.setTextElideMode(Qt.TextElideMode.ElideRight)
    if isinstance(view, QListView):
        view.setUniformItemSizes(True)
    return box
