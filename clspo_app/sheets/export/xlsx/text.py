"""Users' text made fit for each place in a workbook."""

import re
from xml.sax.saxutils import escape

LONGEST_CELL = 32_767
"""In UTF-16 units, as Excel counts: an emoji takes two."""

# XML has no place for these letters, so they are written _x0001_. Text that already reads so has its _ written so.
_NEEDS_CODE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def for_a_cell(text: str) -> str:
    """As XML."""
    if len(text) > LONGEST_CELL // 2:
        units = text.encode("utf-16-le", "surrogatepass")[: 2 * LONGEST_CELL]
        text = units.decode("utf-16-le", "ignore")  # drops half an emoji at the cut
    return _NEEDS_CODE.sub(lambda letter: f"_x{ord(letter[0]):04X}_", escape(text))


def printable(text: str, most: int) -> str:
    """One line of at most so many letters, with no control character."""
    plain = "".join(letter if letter.isprintable() else " " for letter in text[: most + 1])
    return plain if len(plain) <= most else plain[: most - 1] + "…"


def for_a_margin(text: str, most: int) -> str:
    """In a page's header or footer, & starts a command, and the whole may have 255 characters."""
    return printable(text, most).replace("&", "&&").replace("&[", "& [")
