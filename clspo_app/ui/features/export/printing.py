"""The workbook's sheets on paper or in a PDF. Qt allows painting on both off the GUI thread."""

from collections.abc import Callable, Iterator
from pathlib import Path

from PySide6.QtCore import QBuffer, QLocale
from PySide6.QtGui import QPagedPaintDevice, QPageSize, QPdfWriter
from PySide6.QtPrintSupport import QPrinter

from clspo_app.plan import Plan
from clspo_app.plan.storage.atomic import write_atomically
from clspo_app.sheets.export.tables import Table
from clspo_app.sheets.export.workbook import SHEETS
from clspo_app.sheets.export.workbook.source import Source
from clspo_app.ui.features.export.choices import Choice
from clspo_app.ui.features.export.page_charts import paint_charts
from clspo_app.ui.features.export.page_drawings import paint_drawing
from clspo_app.ui.features.export.page_tables import paint_table
from clspo_app.ui.features.export.pages import Pages

LETTER_COUNTRIES = (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)


def write_pdf(plan: Plan, choice: Choice, path: Path, on_progress: Callable[[float], None] | None = None) -> None:
    content = QBuffer()
    content.open(QBuffer.OpenModeFlag.WriteOnly)
    writer, sizes = QPdfWriter(content), QPageSize.PageSizeId
    writer.setTitle(plan.name)
    writer.setPageSize(QPageSize(sizes.Letter if QLocale().territory() in LETTER_COUNTRIES else sizes.A4))
    print_sheets(plan, choice, writer, on_progress)
    write_atomically(path, bytes(content.data().data()))


def print_sheets(
    plan: Plan, choice: Choice, device: QPagedPaintDevice, on_progress: Callable[[float], None] | None = None
) -> None:
    """Raises WriteError if the printer refuses. `on_progress` may raise, which withdraws the print job."""
    source = Source(plan, choice.periods)
    tables = [SHEETS[name].make(source, name) for name in choice.sheets]
    pages = Pages(device, source.title, source.warning)
    total, done = sum(table.row_count * len(table.columns) for table in tables) or 1, 0
    try:
        for table in tables:
            for cells in _paint(pages, table):
                done += cells
                if on_progress:
                    on_progress(min(done / total, 1))
    except BaseException:
        if isinstance(device, QPrinter):
            device.abort()
        raise
    finally:
        pages.end()


def _paint(pages: Pages, table: Table) -> Iterator[int]:
    if table.charts:
        return paint_charts(pages, table)
    return paint_drawing(pages, table) if table.is_drawing else paint_table(pages, table)
