"""From bytes to blocks of whole lines, whatever the encoding and the line ends."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Callable, Iterator
from itertools import chain
from typing import TypeAlias

from diversecli.reading import limits
from diversecli.reading.unreadable import Unreadable

Block: TypeAlias = tuple[int, str]
"""The number of a line, and the text of some lines from there on. Each ends in a line feed."""

NOT_UTF_8 = (
    "the file is not UTF-8, and was read as Latin-1 (Windows-1252): if its labels look wrong, "
    "name its encoding, as in --encoding cp1251, --encoding gbk or --encoding shift_jis"
)
_MARKS = {  # UTF-32 first, because its little-endian mark starts with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_BINARY = "this is a binary file, not text: export the instance as an edge list or in PACE format"
_BINARY_FORMATS = {
    b"SQLite format 3\0": "an SQLite database: export a table as CSV, or if coverage.py wrote it, "
    "run `coverage json --show-contexts`",
    b"PAR1\x15": "a Parquet file: export it as CSV, or pass a data frame from Python",
    b"\x93NUMPY": "a NumPy array: save it with numpy.savetxt, or pass it from Python",
    b"\x89HDF": "an HDF5 file: export the table as CSV",
    b"MATLAB 5.0 MAT": "a MATLAB file: export the table with writematrix",
    b"\x6c\x1b\x01": "PLINK's genotypes: export the kinship with `plink2 --make-king-table`",
    b"\0\0\x27\x0a": "a shapefile: export a table of pairs, such as species and site, as CSV",
}
_INVISIBLE, _DOS_END = "[\ufeff\u200b\u2060]", "\x1a"
"""A byte-order mark, and the spaces of no width that come along from a web page."""


def decoded(chunks: Iterator[bytes], named: str | None, note: Callable[[str], None]) -> Iterator[str]:
    """`named` is the user's encoding, which only a byte-order mark overrides."""
    head = next(chunks, b"")
    for start, what in _BINARY_FORMATS.items():
        if head.startswith(start):
            raise Unreadable(f"this is {what}")
    if head.startswith((codecs.BOM_UTF8, *_MARKS)):
        named = None
    encoding = named or _encoding(head)
    if named and not codecs.lookup(named).name.startswith("utf") and _is_utf_8(head):
        note(
            f"the file was read as {named!r}, but it is valid UTF-8: drop --encoding if its labels look wrong"
        )
    # Bytes that are not UTF-8 are taken one by one, since files that were pasted together mix encodings.
    errors = "surrogateescape" if encoding == "utf-8" and not named else "strict"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), translate=True)
    for chunk in chain([head], chunks, [b""]):
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeError:
            way_out = "check --encoding" if named else "save it again as UTF-8"
            raise Unreadable(f"this is not valid {encoding.upper()}: {way_out}") from None
        if "\0" in text:
            raise Unreadable(_BINARY)
        if not text.isascii() and re.search("[\udc80-\udcff]", text):
            if len(re.findall("[\1-\10\16-\31\34-\37]", text)) > len(text) / 50:
                raise Unreadable(_BINARY)
            note(NOT_UTF_8)
            text = text.translate(_western_characters())
        yield text if text.isascii() else re.sub(_INVISIBLE, "", text)


def blocks(texts: Iterator[str], note: Callable[[str], None]) -> Iterator[Block]:
    """Cut the texts at line ends. Never holds much more than one line of the longest length allowed."""
    number, length, skipping = 1, 0, False
    pending: list[str] = []
    for text in texts:
        end = text.find("\n")
        length += len(text) if end < 0 else end
        if length > limits.MAX_LINE and not skipping:
            _require_comment(next(filter(str.strip, [*pending, text]), ""), number, note)
            pending, skipping = ["#"], True
        if skipping:
            text, skipping = ("", True) if end < 0 else (text[end:], False)
        lines, feed, rest = text.rpartition("\n")
        if feed:
            first, number = number, number + text.count("\n")
            if number - 1 > limits.MAX_EDGES:
                raise Unreadable(
                    f"it has more than the limit of {limits.MAX_EDGES:,} lines: use a smaller one"
                )
            yield first, _plainly_indented("".join([*pending, lines, feed]))
            pending, length = [], len(rest)
        pending.append(rest)
    if last := "".join(pending).removesuffix(_DOS_END):
        yield number, _plainly_indented(last + "\n")


def _plainly_indented(text: str) -> str:
    """The parsers of XML and CSV know no no-break space. One within a label stays as it is."""
    return text if text.isascii() else re.sub(r'(?m)^ *+[^\S\0-\x7f][^\S\t\n]*|[^\S\0-\x7f](?=")', " ", text)


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    for encoding, western_text in ("utf-16-le", rb"([\t-\xff]\0){3}"), ("utf-16-be", rb"(\0[\t-\xff]){3}"):
        if re.match(western_text, head):
            return encoding
    if declared := re.match(rb"""<\?xml[^>]{1,99}encoding\s*=\s*["']([\w.-]+)""", head):
        name = declared[1].decode()
        try:
            if b"<?xml".decode(name, "replace") == "<?xml":  # else the declaration itself disproves it
                return codecs.lookup(name).name
        except (LookupError, UnicodeError):
            raise Unreadable(f"the encoding {name!r} is unknown: save the file as UTF-8", 1) from None
    return "utf-8"


def _is_utf_8(head: bytes) -> bool:
    """Beyond ASCII. The last character may be cut off."""
    try:
        return not codecs.getincrementaldecoder("utf-8")().decode(head).isascii()
    except UnicodeError:
        return False


def _western_characters() -> dict[int, str]:
    """For each escaped byte, its character in Windows-1252, or in Latin-1 where that has none."""
    return {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}


def _require_comment(start: str, number: int, note: Callable[[str], None]) -> None:
    if re.match(r"\s*[cC]\s", start):  # in an edge list, this could be a vertex
        note(f"line {number} is very long and starts with c, so it was skipped as a comment")
    elif not re.match(r"\s*[#%]", start):
        cause = f"the line is longer than the limit of {limits.MAX_LINE:,} characters: check its line ends"
        raise Unreadable(cause, number)
