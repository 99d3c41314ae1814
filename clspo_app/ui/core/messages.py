"""Message boxes, labels and tooltips that show users' text as it is, never as rich text."""

import html
from collections.abc import Iterator, Sequence
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QMessageBox, QWidget

from clspo_app.text import tr

PROGRAM = "CLSPO"
MOST_LINES_SHOWN = 12
LONGEST_LINE = 400
LONGEST_HEADING = 120

Role = Literal["", "title", "heading", "figure", "muted", "good", "warning", "bad"]


def plain_label(text: str = "", role: Role = "", *, wrap: bool = False) -> QLabel:
    """The role picks a size or a colour, which follows the theme."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    label.setWordWrap(wrap)
    label.setProperty("role", role)
    return label


def set_role(widget: QWidget, role: Role) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def plain_tooltip(text: str) -> str:
    """Tooltips have no plain mode, so the text is escaped. That also lets a long one wrap."""
    return f'<p style="white-space: pre-wrap">{html.escape(text)}</p>' if text else ""


def plain_caption(text: str) -> str:
    """For a menu entry, button or tab, where a single & would mark a shortcut."""
    return text.replace("&", "&&")


def inform(parent: QWidget | None, text: str, more: str = "") -> None:
    choose(parent, text, more, [], cancel=tr("OK"), icon=QMessageBox.Icon.Information)


def warn(parent: QWidget | None, text: str, more: str = "") -> None:
    """`more` may be long, such as `str(input_error)`: all of it is then under Show Details."""
    choose(parent, text, more, [], cancel=tr("OK"), icon=QMessageBox.Icon.Warning)


def confirm(parent: QWidget | None, text: str, more: str, yes: str) -> bool:
    """`yes` names the action, such as "Remove"."""
    return choose(parent, text, more, [yes]) == 0


def choose(
    parent: QWidget | None,
    text: str,
    more: str,
    choices: Sequence[str],
    *,
    cancel: str | None = None,
    icon: QMessageBox.Icon = QMessageBox.Icon.Question,
) -> int | None:
    """The index of the button pressed, or None for Cancel or Esc. Enter presses the first."""
    lines = [line if len(line) <= LONGEST_LINE else line[:LONGEST_LINE] + "…" for line in more.splitlines()]
    shown = lines if len(lines) <= MOST_LINES_SHOWN else [*lines[:MOST_LINES_SHOWN], "…"]
    box = QMessageBox(parent)
    box.setWindowTitle(PROGRAM)
    box.setIcon(icon)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setInformativeText("\n".join(shown))
    # Where more follows, the first sentence is set as a heading.
    box.setProperty("role", "headed" if shown and len(text) <= LONGEST_HEADING else "")
    if shown != more.splitlines():
        box.setDetailedText(more)
    buttons = [box.addButton(choice, QMessageBox.ButtonRole.AcceptRole) for choice in _with_keys(choices)]
    way_out = box.addButton(cancel or tr("Cancel"), QMessageBox.ButtonRole.RejectRole)
    box.setEscapeButton(way_out)
    box.setDefaultButton(buttons[0] if buttons else way_out)
    box.exec()
    pressed = box.clickedButton()
    box.deleteLater()
    return next((index for index, button in enumerate(buttons) if button is pressed), None)


def _with_keys(captions: Sequence[str]) -> Iterator[str]:
    """Each gets the first of its letters that is free, to press with Alt."""
    taken: set[str] = set()
    for caption in map(plain_caption, captions):
        free = (at for at, letter in enumerate(caption) if letter.isalpha() and letter.lower() not in taken)
        if (at := next(free, None)) is not None:
            taken.add(caption[at].lower())
            caption = f"{caption[:at]}&{caption[at:]}"
        yield caption
