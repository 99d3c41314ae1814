import csv

import pytest

from clspo_app.sheets.export import csv_export
from clspo_app.sheets.export.csv_export import Marks, codes_at_risk, write_csv


@pytest.fixture
def written(tmp_path, monkeypatch):
    def text_of(plan, marks=",.", **options):
        monkeypatch.setattr(csv_export, "local_marks", lambda: Marks(*marks))
        write_csv(plan, tmp_path / "out.csv", **options)
        return (tmp_path / "out.csv").read_bytes().decode("utf-8")

    return text_of


def with_code(plan, code):
    return plan.replace(items=(plan.items[0].replace(code=code),))


def test_it_has_a_byte_order_mark_and_the_local_separator_and_decimal_mark(plan, written):
    assert written(plan, ";,").split("\r\n") == [
        "\ufeffItem;Start date;Due date;Quantity",
        "0017;2026-12-21;2026-12-27;200",
        "0017;2026-12-28;2027-01-03;50",
        "'=A1;2026-12-21;2026-12-27;10",
        "G;2026-12-21;2026-12-27;1,125",
        "",
    ]


@pytest.mark.parametrize(("lot", "text"), [(1e12, "1000000000000"), (0.00001, "0.00001"), (0.1 + 0.2, "0.3")])
def test_quantities_have_no_exponent_and_no_dust(plan, scheduled, written, lot, text):
    assert written(scheduled(plan, {"G": (lot, 0, 0)})).endswith(f",{text}\r\n")


@pytest.mark.parametrize(
    ("code", "bare", "protected"),
    [
        ("0017", "0017", '="0017"'),
        ('3/4" tube, red', '3/4" tube, red', '="3/4"" tube, red"'),
        ("@SUM(1)", "'@SUM(1)", '="@SUM(1)"'),
        ("\t-2+3", "'\t-2+3", "'\t-2+3"),
    ],
)
def test_no_code_is_run_as_a_formula(plan, scheduled, written, code, bare, protected):
    plan = scheduled(with_code(plan, code), {code: (1, 0, 0)})
    for protect, expected in ((False, bare), (True, protected)):
        assert list(csv.reader(written(plan, protect_codes=protect).splitlines()))[1][0] == expected


def test_the_codes_that_excel_would_change_are_known(plan):
    risky = ["0017", "1e5", "1-2", "MAR-5", "123456789012", "=A1", "TRUE", "1.10"]
    safe = ["17", "P0001", "SHAFT-1350-L", "A-3"]
    assert [code for code in risky + safe if codes_at_risk(with_code(plan, code))] == risky


@pytest.mark.skipif("sys.platform == 'win32'", reason="Windows states the separator itself")
@pytest.mark.parametrize(("decimal", "separator"), [(".", ","), (",", ";")])
def test_a_decimal_comma_brings_a_semicolon(monkeypatch, decimal, separator):
    monkeypatch.setattr(csv_export.conventions, "decimal_mark", decimal)
    monkeypatch.setattr(csv_export.locale, "localeconv", lambda: {"decimal_point": "."})
    assert csv_export.local_marks() == (separator, decimal)
