"""Numbers as people type and paste them, in their own locale."""

import ast
import math
import operator
import re
from collections.abc import Callable
from functools import cache

from clspo_app.text import conventions, number, tr

LONGEST_SUM = 200
_CURRENCY_SIGNS = "$€£¥₹ \u00a0\u202f"
_SPACES_AND_APOSTROPHES = " \u00a0\u202f'’"
_OPERATIONS: dict[type[ast.operator], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def exact_text(value: float) -> str:
    """Ungrouped and with every digit, so that reading it gives the same number."""
    return repr(float(value) + 0.0).removesuffix(".0").replace(".", conventions.decimal_mark)


def tidy(value: float) -> float:
    """Without the noise that arithmetic leaves in the last digits."""
    return float(f"{value:.13g}")


def read_number(text: str) -> float:
    """Also reads what Excel's formats add, and sums such as =3*8*5. Raises ValueError with the reason."""
    point = conventions.decimal_mark
    if len(text) < 30 and text.replace(point, "", 1).isdecimal():  # nearly every cell of a large paste
        return float(text.replace(point, "."))
    value = _sum(text[1:]) if text.startswith("=") else _formatted(text)
    if value is None or not math.isfinite(value):
        raise ValueError(tr("This is not a number. Write it like {example}.").format(example=number(1250.5)))
    return value + 0.0


@cache
def _pattern(decimal_mark: str, group_mark: str) -> re.Pattern[str]:
    # Groups must be of three digits: otherwise a German 1,5 would be read as 15 on an English PC.
    group, point = f"[{re.escape(group_mark + _SPACES_AND_APOSTROPHES)}]", re.escape(decimal_mark)
    whole = rf"\d+|[1-9]\d{{0,2}}(?:{group}\d{{2,3}})*{group}\d{{3}}"
    return re.compile(rf"(?={point}?\d)({whole})?(?:{point}(\d*))?([eE][-+]?\d+)?")


def _unsigned(text: str) -> float | None:
    match = _pattern(conventions.decimal_mark, conventions.group_mark).fullmatch(text)
    if match is None:
        return None
    whole, fraction, exponent = match.groups("")
    return float(f"{whole if whole.isdecimal() else re.sub(r'[^0-9]', '', whole)}.{fraction}{exponent}")


def _formatted(text: str) -> float | None:
    if (plain := _unsigned(text)) is not None:
        return plain
    text = text.replace("−", "-").strip(_CURRENCY_SIGNS)
    if text in ("-", "–"):  # zero, in the accounting format
        return 0.0
    factor = 1.0
    if text.startswith("(") and text.endswith(")"):
        factor, text = -1.0, text[1:-1]
    elif text.startswith("-"):
        factor, text = -1.0, text[1:]
    elif text.endswith("-"):
        factor, text = -1.0, text[:-1]
    value = _unsigned(text.removeprefix("+").strip(_CURRENCY_SIGNS))
    return None if value is None else factor * value


def _sum(text: str) -> float | None:
    if len(text) > LONGEST_SUM:
        return None
    text = text.replace("×", "*").replace("%", "/100")
    try:
        in_python = re.sub(r"[^-+*/() ]+", lambda term: repr(_unsigned(term[0])), text)
        return tidy(_evaluate(ast.parse(in_python.strip(), mode="eval").body))
    except (SyntaxError, ValueError, ZeroDivisionError):
        return None


def _evaluate(node: ast.expr) -> float:
    match node:
        case ast.Constant(value=float(value)):
            return value
        case ast.UnaryOp(op=sign, operand=operand):
            return -_evaluate(operand) if isinstance(sign, ast.USub) else _evaluate(operand)
        case ast.BinOp(left=left, op=operation, right=right) if type(operation) in _OPERATIONS:
            return _OPERATIONS[type(operation)](_evaluate(left), _evaluate(right))
    raise ValueError(node)
