"""CSV and other text: its encoding, its separator and its quoting."""

import codecs
import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice

from clspo_app.plan.model.errors import InputError
from clspo_app.sheets.importing.files.archive import CHUNK
from clspo_app.sheets.importing.files.sheet import MAX_COLUMNS, MAX_FILE_CELLS, Collector
from clspo_app.sheets.importing.progress import Progress
from clspo_app.text import tr

SEPARATORS = "\t;|,"
"""The likelier first: a file with semicolons often has as many decimal commas."""
SAMPLE_LINES = 300
LONGEST_LINE = 4_000_000
_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32", codecs.BOM_UTF8: "utf-8-sig"}
_MARKS |= {codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_WESTERN = "äöüßÄÖÜéèêàâçîïôûùëáíóúñÉÁÍÓÚÑãõìòÇÃåøæØÅ°ºª€£µ–—‘’“”™®×\xa0"
_USUAL_LETTERS = {
    "cp1252": _WESTERN,
    "cp850": _WESTERN,
    "mac_roman": _WESTERN,
    "cp1250": "ąćęłńóśźżŁŚŻáčďéěíňřšťúůýžČŘŠŽőűöü",
    "cp1254": "çğıöşüÇĞİÖŞÜ",
}
_TURKISH = re.compile(rb"(?i)\b(?:miktar|tarih|kodu|malzeme|sipari)")
"""Its dotless i is the same byte as a Czech letter, so only words tell."""
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_QUOTED = re.compile(r'(?<![^\s,;|])"(?:[^"]|"")*"(?![^\s,;|])')
_RULE = re.compile(r"[-=_|+: ]*[-=_]{3}[-=_|+: ]*|```\w*")


def decoded(data: bytes, stated: str = "") -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            with suppress(UnicodeError):
                return data.decode(encoding).lstrip("\ufeff")
            data = data.removeprefix(codecs.BOM_UTF8)
    head = data[:2000]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > len(head) / 4:
            return data.decode(encoding, "replace")
    if re.fullmatch(r"(?i)iso.?8859.?1|latin.?1|l1", stated):
        stated = "cp1252"  # as browsers read it: Latin-1 has control characters for € and curly quotes
    for encoding in ("utf-8", stated):
        with suppress(UnicodeError, LookupError):
            return data.decode(encoding)
    return data.decode(_legacy_encoding(data), "replace")


def _legacy_encoding(data: bytes) -> str:
    if _TURKISH.search(data[:2000]):
        return "cp1254"
    sample = b"\n".join(match[0] for match in islice(re.finditer(rb"[A-Za-z ]{0,9}[\x80-\xff]{1,99}\w*", data), 2000))
    high = re.sub(rb"[\x00-\x7f]", b"", sample)
    ascii_letters = len(re.findall(rb"[A-Za-z]", sample))
    runs = len(re.findall(rb"[\x80-\xff]+", sample))
    is_latin = len(high) <= max(ascii_letters, 1.7 * runs)  # accents are few, and stand alone
    if not is_latin:
        from charset_normalizer import from_bytes  # slow to load, and seldom needed

        lines = [line for line in data[:1_000_000].splitlines() if not line.isascii()][:500]
        if guess := from_bytes(
            b"\n".join(lines), cp_isolation=["cp1251", "cp1253", "cp932", "gb18030", "cp949", "big5"]
        ).best():
            return guess.encoding

    # A few accents are too little for a general detector, which then picks a rare code page.
    def plausibility(encoding: str) -> int:
        words = re.findall(r"\w+", sample.decode(encoding, "replace"))
        odd_capitals = sum(
            not word.isupper() and not word[1:].islower() and len(word) > 1 and word.isalpha() for word in words
        )
        return sum(map(_USUAL_LETTERS[encoding].count, high.decode(encoding, "replace"))) - odd_capitals

    return max(_USUAL_LETTERS, key=plausibility)


def read_text(data: bytes, collector: Collector) -> None:
    text = decoded(data).replace("\0", "").rstrip("\x1a")
    if len(re.findall(r"[\x01-\x08\x0e-\x1a\ufffd]", text[:4000])) > max(len(text[:4000]) / 50, 2):
        raise InputError(tr("This is not a spreadsheet or a text file. Save it as .xlsx or .csv."))
    if stated := re.match(r'"?sep=([^\r\n"])"?[,;\t]*(\r\n?|\n)', text, re.IGNORECASE):
        text = text[stated.end() :]
    sample = [line for line in islice(_lines(text, lambda _: None), SAMPLE_LINES) if line.strip()]
    separator = stated[1] if stated else _separator(sample)
    sheet = collector.add_sheet("", separator=separator or " ")
    if len(text) > MAX_FILE_CELLS:
        collector.expect(text.count("\n") + (text.count(separator) - 2 * text.count(2 * separator) if separator else 0))
    if not separator:
        edges = _column_edges(sample)
        for line in _lines(text, collector.progress):
            collector.add_row([line[start:end].strip() for start, end in edges])
        return
    try:
        _add_rows(_lines(text, collector.progress), separator, collector, strict=True)
    except csv.Error:
        # A stray quotation mark must not swallow the lines after it.
        collector.count(-sum(map(len, sheet.rows)))
        sheet.rows.clear()
        for line in _lines(text, collector.progress):
            if line.count('"') % 2:
                collector.add_row([cell.strip() for cell in line.split(separator)])
            else:
                _add_rows([line], separator, collector, strict=False)


def _add_rows(lines: Iterable[str], separator: str, collector: Collector, strict: bool) -> None:
    for cells in csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ", strict=strict):
        collector.add_row(cells)


def _lines(text: str, progress: Progress) -> Iterator[str]:
    """With their line ends. The rules that printed lists draw become empty lines."""

    def blocks() -> Iterator[list[str]]:
        start, size = 0, CHUNK
        while start < len(text):
            progress(start / len(text))
            block = text[start : start + size]
            lines = _LINE.findall(block)
            if start + size < len(text):
                lines.pop()  # it may go on in the next block
            if not lines and size > LONGEST_LINE:
                raise InputError(tr("The file has a line of more than {limit} characters.").format(limit=LONGEST_LINE))
            start, size = start + sum(map(len, lines)), CHUNK if lines else size * 2
            if any(rule in block for rule in ("---", "===", "___", "```")):
                lines = ["\n" if len(line) < 2000 and _RULE.fullmatch(line.strip()) else line for line in lines]
            yield lines

    return chain.from_iterable(blocks())


def _separator(sample: list[str]) -> str:
    lines = _QUOTED.sub("", "".join(sample)[:LONGEST_LINE]).splitlines()
    scores: dict[str, tuple[int, int]] = {}
    for separator in SEPARATORS:
        counts = Counter(count for line in lines if (count := line.count(separator)))
        if counts:
            usual, lines_with_it = max(counts.items(), key=lambda entry: entry[::-1])
            scores[separator] = counts.total() + lines_with_it, usual
    best = max((score for score, _ in scores.values()), default=0)
    close = [separator for separator, (score, _) in scores.items() if score >= 0.8 * best]
    separator = max(close, key=lambda separator: scores[separator][1], default="")
    aligned = sum(bool(re.search(r"\S {2,}\S", line)) for line in lines)
    # In columns that are lined up with spaces, the commas belong to the numbers.
    if aligned > 0.8 * len(lines) and separator == "," and best < 2 * aligned and not re.search(r",\D", lines[-1]):
        return ""
    return separator


def _column_edges(sample: list[str]) -> list[tuple[int, int | None]]:
    """Columns lined up with spaces end where nearly every line has a gap."""
    lines = [line.rstrip()[:MAX_COLUMNS] for line in sample if re.search(r"\S {2,}\S", line)]
    used = Counter(at for line in lines for at, letter in enumerate(line) if letter != " ")
    picture = "".join("x" if used[at] > len(lines) // 20 else " " for at in range(max(used, default=0) + 1))
    starts = [0, *(gap.end() - 1 for gap in re.finditer(r"(?<=x) {2,}(?=x)", picture))]
    return list(zip(starts, [*starts[1:], None], strict=True))
