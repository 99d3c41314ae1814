"""The lots as a flat CSV list, in the form that the user's own Excel opens with a double click."""

import csv
import io
import locale
import sys
from datetime import date
from pathlib import Path
from typing import NamedTuple

import numpy as np

from clspo_app.plan import Plan
from clspo_app.plan.atomic import write_atomically
from clspo_app.sheets.tables import Value
from clspo_app.sheets.workbook.lists import lots
from clspo_app.sheets.workbook.source import Source
from clspo_app.text import conventions

FORMULA_STARTS = ("=", "+", "-", "@")
LONGEST_TEXT_IN_A_FORMULA = 255


class Marks(NamedTuple):
    separator: str
    decimal: str


def write_csv(plan: Plan, path: str | Path, *, protect_codes: bool = False, marks: Marks | None = None) -> None:
    """Raises InputError if the plan has no schedule, or the file cannot be written.

    CSV has no way to say that 0017 is text. An ERP wants the code as it is, and Excel would show 17. With
    `protect_codes` it is written ="0017", which Excel shows unchanged.
    """
    table, (separator, decimal) = lots(Source(plan), ""), marks or local_marks()

    def written(value: Value) -> str:
        if isinstance(value, str):
            return _as_text(value, protect_codes)
        if isinstance(value, date):
            return value.isoformat()
        return np.format_float_positional(value or 0.0, 15, fractional=False, trim="-").replace(".", decimal)

    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator)
    writer.writerow(column.title for column in table.columns)
    writer.writerows(map(written, row.cells) for row in table.rows)
    # Without the byte-order mark, Excel reads the file in the local code page.
    write_atomically(path, text.getvalue().encode("utf-8-sig"))


def _as_text(code: str, protect: bool) -> str:
    if protect and code.isprintable() and len(code) <= LONGEST_TEXT_IN_A_FORMULA:
        return '="{}"'.format(code.replace('"', '""'))
    return f"'{code}" if code.lstrip().startswith(FORMULA_STARTS) else code


def local_marks() -> Marks:
    """On Windows, the regional settings that Excel reads. Elsewhere, a semicolon goes with a decimal comma."""
    separator, decimal = ",", conventions.decimal_mark
    if sys.platform == "win32":
        import winreg

        try:
            with winreg.OpenKey(winreg.HKEY_CURRENT_USER, r"Control Panel\International") as key:
                separator, decimal = (winreg.QueryValueEx(key, name)[0] for name in ("sList", "sDecimal"))
        except OSError:
            pass
    elif locale.localeconv()["decimal_point"] == ",":
        decimal = ","
    return Marks(separator if len(separator) == 1 and separator not in (decimal, '"') else ";", decimal)
