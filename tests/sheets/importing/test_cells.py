"""Cells that programs other than Excel write in ways of their own."""

from datetime import date

import pytest

from clspo_app.sheets.importing import open_source
from clspo_app.sheets.importing.cells.period_labels import label_of
from spreadsheets import SAMPLES

XML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Styles><Style ss:ID="m"><NumberFormat ss:Format="mmm\\-yy"/></Style></Styles>
<Worksheet ss:Name="New"><Table><Row><Cell><Data ss:Type="String">9 €</Data></Cell>
<Cell ss:StyleID="m"><Data ss:Type="DateTime">2027-02-01T00:00:00.000</Data></Cell></Row></Table></Worksheet>
<Worksheet ss:Name="Old"><Table><Row><Cell><Data ss:Type="Number">1</Data></Cell></Row></Table>
<WorksheetOptions xmlns="urn:schemas-microsoft-com:office:excel"><Visible>SheetHidden</Visible></WorksheetOptions>
</Worksheet></Workbook>"""


def test_an_inline_string_with_a_value_is_read_once_and_iso_dates_follow_their_format():
    (sheet,) = open_source(SAMPLES / "erp" / "inline-string-with-a-value.xlsx").sheets
    assert "123" in sheet.rows[1]
    (sheet,) = open_source(SAMPLES / "erp" / "strict-dates-as-months.xlsx").sheets
    assert [label_of(row[1]).kind for row in sheet.rows[1:]] == ["month"] * 3


def test_excel_2003_xml_has_hidden_sheets_months_and_windows_letters(text):
    new, old = open_source(text(XML, "export.xls", "cp1252")).sheets
    assert (new.rows, new.hidden, old.hidden) == ([("9 €", "M 02.2027")], False, True)


def test_a_web_page_gives_the_value_behind_a_rounded_number(text):
    cells = '<td x:num="1234.5">1.235</td><td x:num>1.250</td><td x:num="46392">05/01/2027</td><td x:num="17">0017</td>'
    page = f'<html><meta charset="iso-8859-1"><table><tr>{cells}<td>Chef’s €</td></tr></table></html>'
    (sheet,) = open_source(text(page, "export.xls", "cp1252")).sheets
    rounded, plain, day, code, name = sheet.rows[0]
    assert (rounded, plain, day, code.text, name) == (1234.5, 1.25, date(2027, 1, 5), "0017", "Chef’s €")


def test_turkish_text_in_its_windows_code_page(text):
    (sheet,) = open_source(text("Ürün Kodu;Sipariş Miktarı;Açıklama\nA;1;Yağ", encoding="cp1254")).sheets
    assert sheet.rows[0] == ("Ürün Kodu", "Sipariş Miktarı", "Açıklama")


@pytest.mark.parametrize("code", ["SET3", "SET12", "Set 3", "OUT1", "MAR1", "DEC5", "GEN2"])
def test_a_code_that_starts_like_a_month_is_no_date(code):
    assert label_of(code) is None


@pytest.mark.parametrize("month", ["set/27", "set-27", "Sep27", "out. 2027", "gen-27", "Eyl 2027"])
def test_short_months(month):
    assert label_of(month).kind in ("month", "named")
