"""Charts that Excel draws from the workbook's own cells."""

from datetime import date
from typing import Any

from clspo_app.sheets.export.tables import INK, RULE, TONES, Chart, Series, Table
from clspo_app.sheets.export.xlsx.formats import DATE_FORMATS, FONT, serial_day

ROW_PIXELS = 20
CHART_ROWS = 16
CHART_WIDTH = 920
CHARTS_PER_PAGE = 2


def add_charts(book: Any, sheet: Any, table: Table, first_row: int) -> None:
    """One below the other. On a sheet of charts alone, no page break cuts through one."""
    tops = [first_row + index * CHART_ROWS for index in range(len(table.charts))]
    for chart, top in zip(table.charts, tops, strict=True):
        sheet.insert_chart(top, 0, _drawn(book, chart), {"description": _title(chart)})
    if tops and not table.columns:
        sheet.set_h_pagebreaks(tops[CHARTS_PER_PAGE::CHARTS_PER_PAGE])


def _drawn(book: Any, chart: Chart) -> Any:
    bars = book.add_chart({"type": "column"} | ({"subtype": "stacked"} if chart.stacked else {}))
    lines = book.add_chart({"type": "line"}) if any(series.look != "bars" for series in chart.series) else None
    for series in chart.series:
        (bars if lines is None or series.look == "bars" else lines).add_series(_options(chart, series))
    if lines:
        bars.combine(lines)
    bars.set_title({"name": _title(chart), "name_font": _font(12)})
    categories = {"text_axis": True, "num_font": _font(8), "line": {"color": RULE}, "label_position": "low"}
    if chart.category_kind in DATE_FORMATS:
        categories["num_format"] = DATE_FORMATS[chart.category_kind]
    bars.set_x_axis(categories)
    bars.set_y_axis(
        {
            "name": chart.axis_title,
            "name_font": _font(9) | {"bold": False},
            "num_font": _font(8),
            "num_format": "General",
            "line": {"none": True},
            "major_gridlines": {"visible": True, "line": {"color": RULE, "width": 0.5}},
        }
    )
    bars.set_legend({"position": "bottom", "font": _font(9)})
    bars.set_size({"width": CHART_WIDTH, "height": CHART_ROWS * ROW_PIXELS - 10})
    return bars


def _font(size: int) -> dict[str, object]:
    return {"name": FONT["font_name"], "size": size, "color": INK}


def _title(chart: Chart) -> str:
    """XML has no place for control characters, and XlsxWriter would read A!B1 as a reference to a cell."""
    printable = "".join(letter if letter.isprintable() else " " for letter in chart.title[:120])
    return printable.replace("!", "!\N{ZERO WIDTH SPACE}")


def _options(chart: Chart, series: Series) -> dict[str, object]:
    colour = TONES[series.tone]
    stroke = {"color": colour, "width": 1.5, "dash_type": "dash" if series.look == "dashes" else "solid"}
    return {
        "name": series.name,
        "categories": list(chart.category_area),
        "values": list(series.area),
        # Copies for previewers, which draw a chart without reading its cells.
        "categories_data": [serial_day(name) if isinstance(name, date) else name for name in chart.categories],
        "values_data": list(series.values),
    } | ({"fill": {"color": colour}, "gap": 40} if series.look == "bars" else {"line": stroke})
