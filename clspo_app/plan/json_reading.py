"""From a plan file's bytes to JSON values, naming the place of any damage."""

import codecs
import json
from collections import Counter
from typing import Any

from clspo_app.plan.errors import Fault, InputError, quoted
from clspo_app.text import number, tr

# A plan at every limit of its size stays below these. They are counted first, since parsing more takes gigabytes.
MAX_VALUES = 32_000_000
MAX_BRACKETS = 4_500_000


def parse(data: bytes) -> tuple[Any, list[Fault]]:
    """The JSON value, and a fault for each key that is given twice: JSON would silently keep the last."""
    if data.count(b",") > MAX_VALUES or data.count(b"[") + data.count(b"{") > MAX_BRACKETS:
        cause = tr("It holds more than a plan can. The limit is {values} values, in {brackets} lists and objects.")
        raise InputError(cause.format(values=number(MAX_VALUES), brackets=number(MAX_BRACKETS)))
    text, repeats = _decoded(data), []

    def as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        content = dict(pairs)
        if len(content) < len(pairs):
            code = content.get("code")
            for key, count in Counter(key for key, _ in pairs).items():
                if count > 1:
                    place = f"{quoted(code)}, {quoted(key)}" if isinstance(code, str) else quoted(key)
                    repeats.append(Fault(place, tr("this key is given {count} times").format(count=count)))
        return content

    try:
        return json.loads(text, object_pairs_hook=as_object), repeats
    except json.JSONDecodeError as error:
        raise InputError(_damage(error)) from None
    except RecursionError:
        raise InputError(tr("Its lists or objects are nested far deeper than any plan's.")) from None
    except ValueError:
        raise InputError(tr("It holds a number thousands of digits long. The limit is 1e12.")) from None


def _decoded(data: bytes) -> str:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(tr("It is a workbook or an archive, not a plan. A workbook can be imported into a plan."))
    # Notepad's "Unicode" and PowerShell's > write UTF-16, and say so with a mark.
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        if error.end == len(error.object) and error.reason in ("unexpected end of data", "truncated data"):
            raise InputError(_cut_off(line)) from None
        cause = tr("Line {line} is not UTF-8 text. If the file was edited by hand, save it again as UTF-8.")
        raise InputError(cause.format(line=line)) from None
    if not text or text.isspace():
        raise InputError(tr("The file is empty."))
    return text


def _cut_off(line: int) -> str:
    return tr("The file is cut off: it ends at line {line}, in the middle of the plan.").format(line=line)


def _damage(error: json.JSONDecodeError) -> str:
    text, at = error.doc, error.pos
    if not text[:1000].lstrip().startswith(("{", "/", "\0")) and at == len(text) - len(text.lstrip()):
        return tr("It is not a plan file. A spreadsheet or CSV file can be imported into a plan.")
    rest = text[at : at + 40]
    unfinished = len(rest) < 8 and not set(rest) & set("]}") and error.msg != "Extra data"
    if unfinished or error.msg.startswith("Unterminated string"):
        return _cut_off(text.count("\n") + 1)
    before = text[max(at - 200, 0) : at].rstrip()
    if "trailing comma" in error.msg or (before.endswith(",") and rest.startswith(("]", "}"))):
        cause = tr("there is a comma too many before the closing bracket")
    elif error.msg == "Extra data":
        cause = tr("there is more text after the end of the plan: {rest}")
    elif error.msg.startswith("Expecting ','"):
        cause = tr("a comma or a closing bracket is missing before {rest}")
    elif error.msg.startswith("Expecting property name"):
        cause = tr("a key in double quotes should come before {rest}")
    elif error.msg.startswith("Invalid \\"):
        cause = tr("a backslash in text must be written twice, at {rest}")
    else:
        cause = tr("{rest} cannot be read as JSON")
    return tr("The file is damaged at line {line}, column {column}: {cause}.").format(
        line=error.lineno, column=error.colno, cause=cause.format(rest=quoted(rest.split("\n")[0] or rest, 20))
    )
