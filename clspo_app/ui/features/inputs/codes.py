"""Codes as they are typed."""

from collections.abc import Sequence

MOST_CODES_NAMED = 6


def some_of(codes: Sequence[str]) -> str:
    """For a sentence or a cell, where a long list would not fit."""
    return ", ".join([*codes[:MOST_CODES_NAMED], "…"] if len(codes) > MOST_CODES_NAMED else codes)


def matching_code(typed: str, codes: Sequence[str]) -> str | None:
    """Whatever its case, if that leaves no doubt."""
    alike = [typed] if typed in codes else [code for code in codes if code.casefold() == typed.casefold()]
    return alike[0] if len(alike) == 1 else None
