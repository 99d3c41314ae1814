"""Finding the families' names along the edges of a pasted table."""

from collections.abc import Callable, Sequence
from typing import NamedTuple


class Block(NamedTuple):
    """A pasted table without its headings. Where it had none, rows or columns are pasted by their places."""

    cells: list[list[str]]
    from_families: list[str] | None
    to_families: list[str] | None


def read_headings(
    table: list[list[str]], families: Sequence[str], on_names: bool, read: Callable[[str], object]
) -> Block:
    """`on_names` if it is pasted on the column of names, where a family that is a number is still taken for one."""

    def is_word(text: str) -> bool:
        try:
            read(text)
        except ValueError:
            return True
        return False

    def are_names(texts: Sequence[str], numbers_too: bool) -> bool:
        texts = [text for text in texts if text]
        are_all_names = all(text in families or is_word(text) for text in texts)
        return bool(texts) and are_all_names and (numbers_too or any(map(is_word, texts)))

    table = [[text.strip() for text in row] for row in table]
    corner, top, left = table[0][0], table[0][1:], [row[0] for row in table]
    names_rows = bool(top) and are_names(left[1:] or left, on_names)
    names_columns = len(table) > 1 and are_names(top or [corner], names_rows and corner not in families)
    body = table[1:] if names_columns else table
    return Block(
        [row[1:] for row in body] if names_rows else body,
        [row[0] for row in body] if names_rows else None,
        (top if names_rows else table[0]) if names_columns else None,
    )
