"""Named colours for the light and the dark theme, and which of the two is in use."""

from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor


@dataclass(frozen=True, kw_only=True)
class Colours:
    """Every text colour is legible on `base`, on `window` and on the fill of its own name."""

    window: QColor
    base: QColor
    """Behind cells, charts and cards."""
    alternate: QColor
    """Behind headers, totals and cells that cannot be edited."""
    hover: QColor
    border: QColor
    grid_line: QColor
    text: QColor
    muted: QColor
    disabled: QColor
    accent: QColor
    on_accent: QColor
    selection: QColor
    """Behind selected cells, whose text keeps its colour."""
    good: QColor
    good_fill: QColor
    warning: QColor
    warning_fill: QColor
    bad: QColor
    bad_fill: QColor
    pinned: QColor
    pinned_fill: QColor
    regular: QColor
    """This and those below are for the bars and lines of charts."""
    setup: QColor
    overtime: QColor
    demand: QColor
    lot: QColor
    stock: QColor
    limit: QColor


_LIGHT_AND_DARK = {
    "window": ("#f3f5f8", "#1b1e24"),
    "base": ("#ffffff", "#24282f"),
    "alternate": ("#f6f8fa", "#2a2f37"),
    "hover": ("#e5e9f0", "#343a44"),
    "border": ("#cfd5de", "#434a56"),
    "grid_line": ("#e3e7ed", "#363c46"),
    "text": ("#1b222c", "#e8ebf0"),
    "muted": ("#596373", "#a3acba"),
    "disabled": ("#9aa3b0", "#69727f"),
    "accent": ("#1463c6", "#69aefc"),
    "on_accent": ("#ffffff", "#0b1a2c"),
    "selection": ("#d3e5fb", "#2b4568"),
    "good": ("#17703a", "#6fd394"),
    "good_fill": ("#e1f4e7", "#213a2c"),
    "warning": ("#8a5300", "#f2bd5c"),
    "warning_fill": ("#fff3d6", "#41351c"),
    "bad": ("#b92521", "#ff948c"),
    "bad_fill": ("#fde6e4", "#4a2828"),
    "pinned": ("#6a3cb5", "#c5a8fb"),
    "pinned_fill": ("#efe8fb", "#392f52"),
    "regular": ("#5b9be3", "#4d8fd9"),
    "setup": ("#27558f", "#a9cbf3"),
    "overtime": ("#ee9a26", "#eda63f"),
    "demand": ("#a3adbb", "#7b8594"),
    "lot": ("#2f7bd9", "#5aa2f2"),
    "stock": ("#12897b", "#45c9b8"),
    "limit": ("#3d4654", "#c9d0da"),
}
LIGHT = Colours(**{name: QColor(light) for name, (light, _) in _LIGHT_AND_DARK.items()})
DARK = Colours(**{name: QColor(dark) for name, (_, dark) in _LIGHT_AND_DARK.items()})


class Theme(QObject):
    changed = Signal()
    """Connect a QObject's method, never a lambda: the theme outlives every widget."""

    colours = LIGHT

    def use(self, colours: Colours) -> None:
        self.colours = colours
        self.changed.emit()


theme = Theme()
