"""What the window shows while no plan is open."""

from functools import partial

from PySide6.QtCore import QRect, QSize, Qt, Signal, SignalInstance
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QPushButton, QScrollArea, QVBoxLayout, QWidget

from clspo_app.plan.examples import EXAMPLES
from clspo_app.text import tr
from clspo_app.ui.icons import icon, program_icon
from clspo_app.ui.messages import PROGRAM, plain_label, plain_tooltip
from clspo_app.ui.preferences import recent_files
from clspo_app.ui.theme import theme

MOST_RECENT_SHOWN = 5
PAGE_WIDTH = 1080
ICON_SIZE = 24
PADDING = 14


class Tile(QPushButton):
    """A button with an icon, a title and a line of explanation."""

    def __init__(self, icon_name: str, title: str, note: str) -> None:
        super().__init__()
        self._icon_name, self._title, self._note = icon_name, title, note
        self.setProperty("role", "tile")
        self.setAccessibleName(title)
        self.setAccessibleDescription(note)
        self.setToolTip(plain_tooltip(note))
        self.setAutoDefault(True)  # so that Enter presses it
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def sizeHint(self) -> QSize:
        return QSize(200, 2 * self.fontMetrics().height() + 2 * PADDING)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        colours, left, middle = theme.colours, ICON_SIZE + 2 * PADDING, self.height() // 2
        bold = QFont(self.font())
        bold.setWeight(QFont.Weight.DemiBold)
        with QPainter(self) as painter:
            icon(self._icon_name, colours.accent).paint(painter, PADDING, middle - ICON_SIZE // 2, ICON_SIZE, ICON_SIZE)
            for text, font, colour, top, align in (
                (self._title, bold, colours.text, 0, Qt.AlignmentFlag.AlignBottom),
                (self._note, self.font(), colours.muted, middle + 2, Qt.AlignmentFlag.AlignTop),
            ):
                area = QRect(left, top, self.width() - left - PADDING, middle)
                painter.setFont(font)
                painter.setPen(colour)
                shown = QFontMetrics(font).elidedText(text, Qt.TextElideMode.ElideMiddle, area.width())
                painter.drawText(area, align, shown)


class StartPage(QScrollArea):
    command_chosen = Signal(str)
    example_chosen = Signal(str)
    file_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAccessibleName(tr("Start page"))
        self._recent = QVBoxLayout()
        column = QWidget(maximumWidth=PAGE_WIDTH)
        layout = QVBoxLayout(column)
        layout.addStretch(1)
        layout.addLayout(_masthead())
        layout.addSpacing(20)
        layout.addLayout(self._beginnings())
        layout.addSpacing(20)
        layout.addLayout(self._lists())
        layout.addStretch(2)
        page = QWidget()
        QHBoxLayout(page).addWidget(column)
        self.setWidget(page)

    def showEvent(self, event: QShowEvent) -> None:
        while entry := self._recent.takeAt(0):
            if widget := entry.widget():
                widget.hide()
                widget.deleteLater()
        paths = recent_files()[:MOST_RECENT_SHOWN]
        for path in paths:
            tile = Tile("plan", path.stem, str(path.parent))
            tile.clicked.connect(partial(_announce, self.file_chosen, path))
            self._recent.addWidget(tile)
        if not paths:
            hint = tr(
                "The plans that you open will be listed here. You can also drop a plan or a spreadsheet on this window."
            )
            self._recent.addWidget(plain_label(hint, "muted", wrap=True))
        self._recent.addStretch(1)

    def _beginnings(self) -> QHBoxLayout:
        row = QHBoxLayout()
        row.setSpacing(12)
        for key, title, note in (
            ("new", tr("New plan"), tr("Type in items, demand and hours")),
            ("open", tr("Open a plan"), tr("One that you or a colleague saved")),
            ("import", tr("Import a spreadsheet"), tr("An Excel or CSV file, as it is")),
        ):
            tile = Tile(key, title, note)
            tile.setMinimumHeight(tile.sizeHint().height() + PADDING)
            tile.clicked.connect(partial(_announce, self.command_chosen, key))
            row.addWidget(tile, 1)
        return row

    def _lists(self) -> QGridLayout:
        examples = QVBoxLayout()
        for example in EXAMPLES:
            tile = Tile("chart", example.title, example.description)
            tile.clicked.connect(partial(_announce, self.example_chosen, example.key))
            examples.addWidget(tile)
        grid = QGridLayout()
        grid.setHorizontalSpacing(12)
        grid.setVerticalSpacing(8)
        for column, (heading, tiles, share) in enumerate(
            ((tr("Examples, with made-up data"), examples, 2), (tr("Recent plans"), self._recent, 1))
        ):
            grid.addWidget(plain_label(heading, "heading"), 0, column)
            tiles.setSpacing(8)
            grid.addLayout(tiles, 1, column)
            grid.setColumnStretch(column, 1000 * share + 35 * (share - 1))  # in line with the three tiles above
        return grid


def _announce(signal: SignalInstance, choice: object, checked: bool = False) -> None:
    signal.emit(choice)


def _masthead() -> QHBoxLayout:
    logo = QLabel()
    logo.setPixmap(program_icon().pixmap(56))
    words = QVBoxLayout()
    words.setSpacing(0)
    words.addWidget(plain_label(PROGRAM, "title"))
    words.addWidget(
        plain_label(tr("What to make in which week, and when overtime pays. Press F1 for the guide."), "muted")
    )
    row = QHBoxLayout()
    row.setSpacing(PADDING)
    row.addWidget(logo)
    row.addLayout(words, 1)
    return row
