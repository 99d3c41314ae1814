"""A drop-down list that stays narrow and quick, however many and long its entries are."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QListView


def choice_box(name: str, characters: int) -> QComboBox:
    box = QComboBox()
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
