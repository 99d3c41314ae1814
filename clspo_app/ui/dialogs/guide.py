"""The planner's guide, in a window that can stay open beside the plan."""

from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QImage,
    QKeySequence,
    QShortcut,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QDialog, QGridLayout, QLineEdit, QListWidget, QTextBrowser, QWidget

from clspo_app.text import tr
from clspo_app.ui.theme import theme

FOLDER = Path(str(files("clspo_resources") / "guide"))
IMAGE_WIDTH = 660
CONTENTS_WIDTH = 220


def show_guide(parent: QWidget) -> None:
    guide = parent.findChild(Guide) or Guide(parent)
    guide.show()
    guide.raise_()
    guide.activateWindow()


class Guide(QDialog):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Planner's guide"))
        self.resize(980, 640)
        self.page = QTextBrowser(openLinks=False)
        self.page.setAccessibleName(tr("Guide"))
        self.page.document().setDocumentMargin(18)
        self.page.setMarkdown((FOLDER / "guide.md").read_text(encoding="utf-8"))
        self._chapters = _typeset(self.page.document(), self.devicePixelRatio())
        self.contents = QListWidget()
        self.contents.setAccessibleName(tr("Contents"))
        self.contents.setSpacing(3)
        self.contents.addItems([block.text() for block in self._chapters])
        self.contents.currentRowChanged.connect(self._open_chapter)
        self.search = QLineEdit(placeholderText=tr("Find…"))
        self.search.setAccessibleName(tr("Find in the guide"))
        self.search.returnPressed.connect(self._find_next)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        for narrow in (self.search, self.contents):
            narrow.setMaximumWidth(CONTENTS_WIDTH)
        layout = QGridLayout(self)
        layout.addWidget(self.search, 0, 0)
        layout.addWidget(self.contents, 1, 0)
        layout.addWidget(self.page, 0, 1, 2, 1)
        layout.setColumnStretch(1, 1)
        self.page.setFocus()

    def _open_chapter(self, row: int) -> None:
        top = self.page.document().documentLayout().blockBoundingRect(self._chapters[row]).top()
        self.page.verticalScrollBar().setValue(round(top) - 10)

    def _find_next(self) -> None:
        if not self.page.find(self.search.text()):
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(self.search.text())


def _typeset(document: QTextDocument, pixel_ratio: float) -> list[QTextBlock]:
    """Space the paragraphs and fit the pictures, which Markdown cannot say. Returns the chapters' headings."""
    chapters = []
    block = document.begin()
    while block.isValid():
        cursor, style = QTextCursor(block), block.blockFormat()
        if table := cursor.currentTable():
            _rule_lightly(table)
        else:
            style.setTopMargin(22 if style.headingLevel() > 1 else 4 if block.textList() else 9)
            style.setBottomMargin(4)
            cursor.setBlockFormat(style)
        if style.headingLevel() == 2:
            chapters.append(block)
        cursor.movePosition(QTextCursor.MoveOperation.NextCharacter, QTextCursor.MoveMode.KeepAnchor)
        if block.text() and cursor.charFormat().isImageFormat():
            name = cursor.charFormat().toImageFormat().name()
            image = QImage(str(FOLDER / name))
            width = round(min(IMAGE_WIDTH, image.width()) * pixel_ratio)
            image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
            image.setDevicePixelRatio(pixel_ratio)
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
        block = block.next()
    document.markContentsDirty(0, document.characterCount())
    return chapters


def _rule_lightly(table: QTextTable) -> None:
    style = table.format()
    style.setCellPadding(5)
    style.setTopMargin(8)
    style.setBorderBrush(theme.colours.disabled)
    style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    table.setFormat(style)
