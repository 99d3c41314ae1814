import pytest

from clspo_app.text import conventions, money, number


@pytest.mark.parametrize(("amount", "text"), [(382.8, "382.80"), (90, "90"), (0.054, "0.05"), (1250.4, "1,250")])
def test_money(amount, text):
    assert money(amount, "EUR") == f"{text} EUR"


def test_numbers_follow_the_conventions(monkeypatch):
    monkeypatch.setattr(conventions, "decimal_mark", ",")
    monkeypatch.setattr(conventions, "group_mark", ".")
    assert (number(1250.5), number(-0.001), money(2.5, "")) == ("1.250,5", "0", "2,50")
