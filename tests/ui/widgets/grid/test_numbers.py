import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PySide6.QtCore import QLocale

from clspo_app.text import number
from clspo_app.ui.core.appearance import apply_locale
from clspo_app.ui.widgets.grid.numbers import exact_text, read_number


@pytest.mark.parametrize(
    ("locale", "text", "value"),
    [
        ("en_US", "1,250.5", 1250.5),
        ("en_US", ".5", 0.5),
        ("en_US", "$1,200.00", 1200),
        ("en_US", "-$5", -5),
        ("en_US", "(12)", -12),
        ("en_US", "$ -", 0),
        ("en_US", "1.2E+03", 1200),
        ("en_US", "12,34,567", 1234567),
        ("en_US", "=3*8*5*85%", 102),
        ("en_US", "=(1,000 + 0.1 + 0.2) / -2", -500.15),
        ("de_DE", "1.250,5", 1250.5),
        ("de_DE", "1.250", 1250),
        ("de_DE", "12,00 €", 12),
        ("de_DE", "40-", -40),
        ("de_DE", "=7,5*5", 37.5),
        ("fr_FR", "1\u00a0250,5", 1250.5),
        ("de_CH", "1'250.5", 1250.5),
    ],
)
def test_numbers_are_read_as_the_locale_writes_them(locale, text, value):
    apply_locale(QLocale(locale))
    assert read_number(text) == value


@pytest.mark.parametrize(
    ("locale", "text"),
    [("en_US", text) for text in ("1,5", "0,250", "1.250,5", "12a", "nan", "inf", "1e999", "1_000", "#N/A", "²", "$")]
    + [("en_US", text) for text in ("=1/0", "=9**9", "=A1", "=", "=()", "=1 2", "1 2", "9" * 400)]
    + [("de_DE", text) for text in ("1.5", "1,250.5", "0.125", "04.01.2027")],
)
def test_what_could_be_misread_is_refused(locale, text):
    apply_locale(QLocale(locale))
    with pytest.raises(ValueError, match="not a number"):
        read_number(text)


@pytest.mark.parametrize("locale", ["en_US", "de_DE", "fr_FR", "de_CH"])
@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(value=st.floats(-1e12, 1e12))
def test_what_is_written_reads_back(locale, value):
    apply_locale(QLocale(locale))
    assert read_number(exact_text(value)) == value
    assert read_number(number(value)) == round(value, 2)
