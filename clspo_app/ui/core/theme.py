"""Named colours for the light and the dark theme, and which of the two is in use."""

from typing import overload

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor


class Ink:
    """A colour in both themes. `Colours.stock` is the ink, to keep; `theme.colours.stock` is its present colour."""

    def __init__(self, *, light: str, dark: str) -> None:
        self._light = QColor(light)
        self._dark = QColor(dark)

    @property
    def now(self) -> QColor:
        return self.under(theme.colours)

    def under(self, colours: "Colours") -> QColor:
        return self._dark if colours.is_dark else self._light

    @overload
    def __get__(self, holder: "Colours", owner: type) -> QColor: ...

    @overload
    def __get__(self, holder: object, owner: type) -> "Ink": ...

    def __get__(self, holder: object, owner: type) -> "Ink | QColor":
        return self.under(holder) if isinstance(holder, Colours) else self


class Colours:
    """Every text colour is legible on `base`, on `window` and on the fill of its own name."""

    window = Ink(light="#f3f5f8", dark="#1b1e24")
    base = Ink(light="#ffffff", dark="#24282f")
    """Behind cells, charts and cards."""
    alternate = Ink(light="#f6f8fa", dark="#2a2f37")
    """Behind headers, totals and cells that cannot be edited."""
    hover = Ink(light="#e5e9f0", dark="#343a44")
    border = Ink(light="#cfd5de", dark="#434a56")
    grid_line = Ink(light="#e3e7ed", dark="#363c46")
    text = Ink(light="#1b222c", dark="#e8ebf0")
    muted = Ink(light="#596373", dark="#a3acba")
    disabled = Ink(light="#9aa3b0", dark="#69727f")
    accent = Ink(light="#1463c6", dark="#69aefc")
    on_accent = Ink(light="#ffffff", dark="#0b1a2c")
    selection = Ink(light="#d3e5fb", dark="#2b4568")
    """Behind selected cells, whose text keeps its colour."""
    good = Ink(light="#17703a", dark="#6fd394")
    good_fill = Ink(light="#e1f4e7", dark="#213a2c")
    warning = Ink(light="#8a5300", dark="#f2bd5c")
    warning_fill = Ink(light="#fff3d6", dark="#41351c")
    bad = Ink(light="#b92521", dark="#ff948c")
    bad_fill = Ink(light="#fde6e4", dark="#4a2828")
    pinned = Ink(light="#6a3cb5", dark="#c5a8fb")
    pinned_fill = Ink(light="#efe8fb", dark="#392f52")
    regular = Ink(light="#5b9be3", dark="#4d8fd9")
    """This and those below are for the bars and lines of charts."""
    setup = Ink(light="#27558f", dark="#a9cbf3")
    overtime = Ink(light="#ee9a26", dark="#eda63f")
    demand = Ink(light="#a3adbb", dark="#7b8594")
    lot = Ink(light="#2f7bd9", dark="#5aa2f2")
    stock = Ink(light="#12897b", dark="#45c9b8")
    taken = Ink(light="#b08552", dark="#c9a273")
    """By parents."""
    changeover = Ink(light="#667080", dark="#98a2b1")
    overtime_allowed = Ink(light="#fff8e7", dark="#33312c")
    closed = Ink(light="#e9ecf1", dark="#1b1e24")
    """Where a line has no hours."""
    limit = Ink(light="#3d4654", dark="#c9d0da")

    def __init__(self, *, is_dark: bool) -> None:
        self.is_dark = is_dark

    def by_name(self) -> dict[str, QColor]:
        """For the style sheet."""
        return {name: ink.under(self) for name, ink in vars(Colours).items() if isinstance(ink, Ink)}


LIGHT = Colours(is_dark=False)
DARK = Colours(is_dark=True)


class Theme(QObject):
    changed = Signal()
    """Connect a QObject's method, never a lambda: the theme outlives every widget."""

    colours = LIGHT

    def use(self, colours: Colours) -> None:
        self.colours = colours
        self.changed.emit()


theme = Theme()
