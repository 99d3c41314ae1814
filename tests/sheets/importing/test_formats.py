"""Every file format gives the same cells, and what is damaged or too large is refused."""

import base64
import random
import struct
import zipfile
from datetime import date

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from clspo_app.plan import InputError
from clspo_app.sheets.importing import files, open_source
from clspo_app.sheets.importing.files import sheet as limits
from clspo_app.sheets.importing.files.sheet import Broken, text_of
from spreadsheets import SAMPLES, base, previewed, values_of

HERE = SAMPLES.parent / "formats"
CELLS = [["Item", "2027-01-04", "Time"], ["0017", "1250.5", "1:45"], ["0017", "#N/A", "85%"], ["Gehäuse", "-3", "0.25"]]
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def cells(path):
    return [[text_of(cell).strip() for cell in row] for row in open_source(path).sheets[0].rows if row]


def write_zip(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def relations(*targets):
    entries = "".join(
        f'<Relationship Id="rId{at}" Type="{RELATIONS}/{kind}" Target="{name}"/>'
        for at, (kind, name) in enumerate(targets, 1)
    )
    return (
        f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{entries}</Relationships>'
    )


def write_xlsx(path, rows):
    return write_zip(
        path,
        {
            "xl/workbook.xml": '<x:workbook><x:sheets><x:sheet name="S" r:id="rId1"/></x:sheets></x:workbook>',
            "xl/_rels/workbook.xml.rels": relations(("worksheet", "/xl/s.xml")),
            "xl/s.xml": f'<x:worksheet><x:dimension ref="A1"/><x:sheetData>{rows}</x:sheetData></x:worksheet>',
        },
    )


def write_xlsb(path):
    def record(kind, body=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(body)]) + body

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def row(index, *contents):
        listed = (
            record(kind, struct.pack("<II", at, style) + body)
            for at, (kind, style, body) in enumerate(contents)
            if kind
        )
        return record(0, struct.pack("<I", index) + bytes(13)) + b"".join(listed)

    def real(value, style=0):
        return 5, style, struct.pack("<d", value)

    def small(bits, style=0):
        return 2, style, struct.pack("<i", bits)

    styles = record(615, struct.pack("<I", 1)) + record(44, struct.pack("<H", 164) + text("0000"))
    styles += record(617, struct.pack("<I", 5))
    styles += b"".join(record(47, struct.pack("<HH", 0, number) + bytes(12)) for number in (0, 14, 164, 20, 9))
    sheet = record(129) + record(148, struct.pack("<4I", 0, 3, 0, 2)) + record(145)
    sheet += row(0, (7, 0, bytes(4)), small(46391 << 2 | 2, 1), (6, 0, text("Time")))
    sheet += row(1, small(17 << 2 | 2, 2), small(125050 << 2 | 3), real(1.75 / 24, 3))
    sheet += row(2, (0, 0, b""), (11, 0, b"\x2a"), real(0.85, 4))
    sheet += row(3, (8, 0, text("Gehäuse")), small(-3 << 2 | 2), small(0x3FD00000))
    parts = [("worksheet", "worksheets/sheet.bin"), ("styles", "styles.bin"), ("sharedStrings", "sharedStrings.bin")]
    return write_zip(
        path,
        {
            "_rels/.rels": relations(("officeDocument", "xl/workbook.bin")),
            "xl/workbook.bin": record(156, bytes(8) + text("rId1") + text("S")) + record(144) + record(132),
            "xl/_rels/workbook.bin.rels": relations(*parts),
            "xl/styles.bin": styles,
            "xl/sharedStrings.bin": record(159, struct.pack("<II", 1, 1)) + record(19, b"\0" + text("Item")),
            "xl/worksheets/sheet.bin": sheet + record(146) + record(176, struct.pack("<4I", 1, 2, 0, 0)),
        },
    )


@pytest.mark.parametrize("name", ["cells.xlsx", "cells.xls", "cells.ods", "cells.xml", "cells.xlsb"])
def test_workbooks_keep_codes_dates_times_errors_and_merged_cells(name, tmp_path):
    """LibreOffice saved the .xlsx, .xls and .ods in formats/."""
    path = write_xlsb(tmp_path / name) if name.endswith("b") else HERE / name
    found = cells(path)
    found[1][2] = found[1][2].removesuffix(":00")
    assert found == CELLS
    assert open_source(path).sheets[0].rows[2][1] == Broken("#N/A")


PAGE = (
    "<html><body><table><tr><th>Item<th colspan=2>Grüße<tr><td rowspan=2>A&amp;B</td><td>1&nbsp;250<td>x<br>y<tr><td>2"
)


def test_web_pages_and_web_archives(tmp_path):
    expected = [["Item", "Grüße"], ["A&B", "1 250", "x y"], ["A&B", "2"]]
    (tmp_path / "page.xls").write_bytes(PAGE.encode("cp1252"))
    assert cells(tmp_path / "page.xls") == expected
    head = (
        'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n--b\nContent-Transfer-Encoding: base64\n'
    )
    body = f'Content-Type: text/html; charset="utf-8"\n\n{base64.b64encode(PAGE.encode()).decode()}\n--b--\n'
    (tmp_path / "export.mhtml").write_text(head + body)
    assert cells(tmp_path / "export.mhtml") == expected


@pytest.mark.parametrize(
    ("encoding", "word"),
    [
        *((name, "Gehäuse größer") for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp850")),
        *((name, "Boîte à côté, Señal") for name in ("cp1252", "mac_roman")),
        ("cp1250", "Łożysko wałka"),
        ("cp1251", "Корпус редуктора стальной"),
        ("cp932", "歯車ケースの組立て"),
    ],
)
def test_encodings(encoding, word, text):
    assert cells(text(f"Item;Qty\r\n{word};1\r\n", encoding=encoding)) == [["Item", "Qty"], [word, "1"]]


def test_quoted_cells_keep_their_separators_and_line_breaks(text):
    assert cells(text('Item,Name\rA,"x;y;z, ""a""\nb"\rB,"1;2;3"'))[1:] == [["A", 'x;y;z, "a"\nb'], ["B", "1;2;3"]]


def test_a_sheet_with_prefixes_no_addresses_and_wrong_dimensions(tmp_path):
    rows = '<x:row><x:c t="inlineStr"><x:is><x:r><x:t>A</x:t></x:r><x:r><x:t>B</x:t></x:r></x:is></x:c><x:c/>'
    rows += (
        '<x:c t="d"><x:v>2027-01-04</x:v></x:c><x:c t="str"><x:f>""</x:f><x:v/></x:c><x:c><x:v>2</x:v></x:c></x:row>'
    )
    assert cells(write_xlsx(tmp_path / "a.xlsx", rows)) == [["AB", "", "2027-01-04", "", "2"]]


def test_the_date_system_of_1904(tmp_path):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    book.active.append([date(2027, 1, 4)])
    book.save(tmp_path / "a.xlsx")
    assert cells(tmp_path / "a.xlsx") == [["2027-01-04"]]


def refused(path):
    with pytest.raises(InputError) as error:
        open_source(path)
    return str(error.value)


def test_bombs_are_refused(tmp_path):
    assert "unpacked" in refused(write_xlsx(tmp_path / "zip.xlsx", " " * 20_000_000))
    assert "cells" in refused(write_xlsx(tmp_path / "far.xlsx", '<row r="999999999"><c><v>1</v></c></row>'))
    assert "damaged" in refused(write_xlsx(tmp_path / "deep.xlsx", "<a>" * 200_000))
    repeats = '<table:table-row table:number-rows-repeated="1000000"><table:table-cell office:value-type="float" '
    repeats += 'office:value="1" table:number-columns-repeated="1000"/></table:table-row>'
    assert "cells" in refused(write_zip(tmp_path / "a.ods", {"content.xml": f"<table:table>{repeats}</table:table>"}))
    laughs = '<!DOCTYPE a [<!ENTITY b "c">]><table:table>&b;</table:table>'
    assert "damaged" in refused(write_zip(tmp_path / "b.ods", {"content.xml": laughs}))


def test_limits_of_size_and_cells(text, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_CELLS", 5)
    assert "more than 5 cells" in refused(text("a,b,c\n1,2,3"))
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 5)
    assert "larger than the limit" in refused(text("a,b,c\n1,2,3"))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"%PDF-1.7 ...", "not a spreadsheet"),
        (bytes(range(256)) * 9, "not a spreadsheet"),
        ((SAMPLES / "orders.xlsx").read_bytes()[:3000], "cut off"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
    ],
    ids=["empty", "pdf", "binary", "cut off", "protected"],
)
def test_what_is_no_spreadsheet_is_refused_plainly(content, words, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(content)
    assert words in refused(tmp_path / "a.xlsx")
    assert "cannot be read" in refused(tmp_path / "missing.xlsx")


def test_a_callback_that_raises_cancels_the_reading():
    def cancel(_):
        raise ValueError("cancelled")

    for name in ("wide.csv", "orders.xlsx", "calc.ods", "excel-97.xls", "html-named-xls.xls"):
        with pytest.raises(ValueError, match=r"^cancelled$"):
            open_source(SAMPLES / name, cancel)


PIECES = [
    *',;\t"\n\r.-:/%*#()[]=0 ',
    "Total",
    "1e999",
    "9999-12-31",
    "0001-01-01",
    "W54",
    "Item",
    "Line",
    "Status",
    "²",
]
PIECES += ["Qty", "Date", "1:45", "Year", "Setup time", "Key figure", "On hand", "Unit", "From", "To", "2027-13", "\0"]


def mutated(data, draw):
    for _ in range(draw.choice([1, 1, 2, 5])):
        at, other = draw.randrange(len(data) + 1), draw.randrange(len(data) + 1)
        piece = draw.choice([draw.choice(PIECES).encode(), draw.randbytes(1), b"", data[other : other + 30]])
        data = data[:at] + piece + data[at + draw.choice([0, 0, 1, 4, 20]) :]
    return data


def fuzz(seed, folder, paths):
    """Any file gives a plan, a question or a refusal. Archives are damaged inside, behind their checksums."""
    draw = random.Random(seed)
    source, path = draw.choice(paths), folder / "fuzzed"
    if zipfile.is_zipfile(source):
        with zipfile.ZipFile(source) as archive:
            members = {name: archive.read(name) for name in archive.namelist()}
        name = draw.choice([name for name in members if "sheet" in name or "content" in name] * 5 + list(members))
        write_zip(path, members | {name: mutated(members[name], draw)})
    else:
        path.write_bytes(mutated(source.read_bytes(), draw))
    choices = draw.choice(
        [
            {},
            {},
            {"skip_bad_cells": True},
            {"quantities": draw.choice(["firm", "opening_stock", "setup_time", "regular_hours"])},
        ]
    )
    try:
        preview = previewed(path, draw.choice([None, base("17", start=date(2026, 12, 14))]), **choices)
    except InputError as error:
        assert str(error)
    else:
        assert preview.faults or preview.questions or len(values_of(preview.plan, "demand")) == len(preview.plan.items)


def test_damaged_files_never_crash(tmp_path):
    paths = [*sorted(SAMPLES.glob("*.*[vtsx]")), *sorted(HERE.glob("cells.*")), write_xlsb(tmp_path / "a.xlsb")]
    for seed in range(300):
        fuzz(seed, tmp_path, paths)
