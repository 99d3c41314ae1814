"""The program's icons, which are line drawings that take the theme's colours."""

from functools import cache
from importlib.resources import files

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from clspo_app.ui.core.theme import theme

SIZES = (16, 20, 24, 30, 40, 64)
"""Menus and the toolbar at 100, 125, 150 and 200%."""


def icon(name: str, colour: QColor | None = None) -> QIcon:
    """Ask again when the theme changes."""
    return _drawn(name, (colour or theme.colours.text).name(), theme.colours.disabled.name())


def program_icon() -> QIcon:
    return QIcon(str(files("clspo_resources") / "icons" / "clspo.svg"))


@cache
def _drawn(name: str, colour: str, disabled_colour: str) -> QIcon:
    drawing = (files("clspo_resources") / "icons" / f"{name}.svg").read_text(encoding="utf-8")
    drawn = QIcon()
    for mode, ink in ((QIcon.Mode.Normal, colour), (QIcon.Mode.Disabled, disabled_colour)):
        renderer = QSvgRenderer(drawing.replace("currentColor", ink).encode())
        for size in SIZES:
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                renderer.render(painter)
            drawn.addPixmap(pixmap, mode)
    return drawn
