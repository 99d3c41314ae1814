"""Zip archives and XML, read in small pieces: memory stays low, Cancel is heard, and bombs are refused."""

import posixpath
import zipfile
from collections.abc import Callable, Iterable, Iterator
from typing import BinaryIO
from xml.parsers import expat

from clspo_app.plan.model.errors import InputError
from clspo_app.sheets.importing.files.sheet import MAX_UNPACKED_BYTES
from clspo_app.sheets.importing.progress import Progress
from clspo_app.text import number, tr

CHUNK = 1 << 17
MAX_PACKING_RATIO = 150
"""Real workbooks unpack to 5 to 60 times their size, and bombs to about 1,000 times."""
ALWAYS_HARMLESS_BYTES = 10_000_000
MAX_BYTES_WITHOUT_TAG = 4_000_000
MAX_DEPTH = 200

Attributes = dict[str, str]


class Archive:
    def __init__(self, file: BinaryIO, size: int, progress: Progress) -> None:
        self._zip = zipfile.ZipFile(file)
        self._members = {info.filename.replace("\\", "/").lstrip("/").lower(): info for info in self._zip.infolist()}
        self._progress = progress
        self._done = 0
        # zipfile never returns more than a member's stated size, so the stated sizes can be trusted.
        self.unpacked_size = sum(info.file_size for info in self._members.values())
        self._limit = min(MAX_UNPACKED_BYTES, max(ALWAYS_HARMLESS_BYTES, size * MAX_PACKING_RATIO))
        if self.unpacked_size > self._limit:
            raise self._too_large()

    def _too_large(self) -> InputError:
        message = tr("The file is too large when unpacked. The limit is {limit} MB, and {ratio} times the file's size.")
        return InputError(message.format(limit=number(MAX_UNPACKED_BYTES / 1e6), ratio=MAX_PACKING_RATIO))

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._members

    def count(self, name: str, text: bytes) -> int:
        """Roughly how often a member holds this text. It takes a fiftieth of the time that parsing does."""
        done, found = self._done, sum(chunk.count(text) for chunk in self.chunks(name))
        self._done = done
        return found

    def chunks(self, name: str) -> Iterator[bytes]:
        info = self._members[name.lower()]
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) or info.flag_bits & 1:
            raise zipfile.BadZipFile(name)
        with self._zip.open(info) as member:
            while chunk := member.read(CHUNK):
                self._done += len(chunk)
                if self._done > self._limit + ALWAYS_HARMLESS_BYTES:  # many sheets may name one member
                    raise self._too_large()
                self._progress(min(self._done / self.unpacked_size, 1))
                yield chunk

    def elements(self, name: str) -> list[tuple[str, Attributes]]:
        """The start tags of a small part, without their prefixes."""
        found: list[tuple[str, Attributes]] = []
        parse_xml(self.chunks(name), lambda tag, attributes: found.append((local(tag), local_keys(attributes))))
        return found

    def relations(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that this one refers to, by id. The package itself is ''."""
        folder, file = posixpath.split(part)
        return {
            found["Id"]: (
                found["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, found["Target"].replace("\\", "/"))).lstrip("/"),
            )
            for tag, found in self.elements(posixpath.join(folder, "_rels", f"{file}.rels"))
            if tag == "Relationship"
        }


def local(name: str) -> str:
    return name.rpartition(":")[2]


def local_keys(attributes: Attributes) -> Attributes:
    return {local(key): value for key, value in attributes.items()}


def parse_xml(
    chunks: Iterable[bytes],
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    def refuse_entities(*_: object) -> None:
        raise expat.ExpatError("entities")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    parser.EntityDeclHandler = refuse_entities
    without_tag = without_end = 0
    for chunk in chunks:
        without_tag = 0 if b"<" in chunk else without_tag + len(chunk)
        without_end = 0 if b"/" in chunk else without_end + chunk.count(b"<")
        if without_tag > MAX_BYTES_WITHOUT_TAG or without_end > MAX_DEPTH:
            raise expat.ExpatError("endless element")
        parser.Parse(chunk, False)
    parser.Parse(b"", True)
