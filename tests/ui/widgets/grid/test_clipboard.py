import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clspo_app.ui.widgets.grid.clipboard import from_text, to_html, to_text


@pytest.mark.parametrize(
    ("text", "table"),
    [
        ("1\t2\r\n3\t4\r\n", [["1", "2"], ["3", "4"]]),
        ("1\t2\n3", [["1", "2"], ["3", ""]]),
        ("\r\n", [[""]]),
        ("", []),
        ('"two\nlines"\t"a ""b""\tc"\r\n', [["two\nlines", 'a "b"\tc']]),
        ('1/2" pipe\t5\r\n3/4" pipe\t6\r\n', [['1/2" pipe', "5"], ['3/4" pipe', "6"]]),
        ('"A" grade\t5\r\n', [['"A" grade', "5"]]),
        ('"open\t5\r\n', [['"open', "5"]]),
    ],
)
def test_excels_clipboard_is_read(text, table):
    assert from_text(text) == table


def test_only_what_needs_quotes_gets_them():
    assert to_text([['1/2" pipe', "a\tb"], ["", "5"]]) == '1/2" pipe\t"a\tb"\r\n\t5\r\n'


def test_codes_are_marked_as_text_for_spreadsheets():
    page = to_html([["=A1<b>", "5"]], numeric=[False, True])
    assert 'mso-number-format:"\\@"' in page
    assert "=A1&lt;b&gt;</td><td>5</td>" in page


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(st.integers(1, 3).flatmap(lambda width: st.lists(st.tuples(*[st.text('a" \t\r\n', max_size=4)] * width))))
def test_any_table_survives_the_clipboard(table):
    assert from_text(to_text(table)) == [list(row) for row in table]
