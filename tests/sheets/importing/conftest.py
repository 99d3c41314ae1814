import pytest

from spreadsheets import write_text, write_workbook


@pytest.fixture
def text(tmp_path):
    return lambda content, name="export.csv", encoding="utf-8": write_text(tmp_path / name, content, encoding)


@pytest.fixture
def workbook(tmp_path):
    return lambda sheets, **options: write_workbook(tmp_path / "export.xlsx", sheets, **options)
