"""The tables that `--groups` and `--demands` name."""

from __future__ import annotations

import re
import reprlib
from collections.abc import Container, Hashable

from diversecli.reading.cells import SPACE
from diversecli.reading.listing import Entry
from diversecli.reading.numbers import parsed_amount
from diversecli.reading.text_file import TextFile

_NAMED_LINE = r"(.+?)\s*:(?:\s+(.*))?"
_TIGHT_LINE = r"(.+?)\s*:\s*(.*)"
_WORD = r'"([^"]*)"|(\S+ -[->] \S+|\S+)'


def group_entries(file: TextFile, known: Container[Hashable]) -> list[Entry]:
    """An element, one of its groups and the line. The element is None for a group without members."""
    texts = list(file.lines())
    # A colon with no space after it may be part of a label, as in chr1:100.
    is_tight = not any(cell in known for _, cells in file.rows() for cell in cells[:1])
    pattern = _NAMED_LINE if not is_tight or all(": " in f"{text} " for _, text in texts) else _TIGHT_LINE
    lines = [(number, re.fullmatch(pattern, text)) for number, text in texts]
    if not all(found for _, found in lines):
        return [entry for entry in _pairs(file, known, "groups?", "an element and its group") if entry[1]]
    return [
        (member, found[1], number)
        for number, found in lines
        if found
        for member in _members(found[2] or "", known) or [None]
    ]


def demand_entries(file: TextFile) -> list[Entry]:
    """A set's name, its demand and the line."""
    entries = _pairs(file, None, "demands?|targets?", "a set and its demand")
    colon = ":" if all(name.endswith(":") for name, _, _ in entries) else ""
    return [
        (name.removesuffix(colon), parsed_amount(str(text)) or text, line) for name, text, line in entries
    ]


def _members(text: str, known: Container[Hashable]) -> list[str | None]:
    if text in known:
        return [text]
    if "," in text:
        return [name for each in text.split(",") if (name := each.strip().strip('"'))]
    return [quoted or word for quoted, word in re.findall(_WORD, text)]


def _pairs(file: TextFile, known: Container[Hashable] | None, title: str, what: str) -> list[Entry]:
    """`title` is the pattern of the header of the values. They are numbers, unless the names are `known`."""
    rows = list(file.rows())
    if not rows:
        raise file.error(f"it has no rows: write {what} on each line")
    (first_line, first), name, value, width = rows[0], 0, 1, 2
    titled = [i for i, cell in enumerate(first) if re.fullmatch(title, cell, re.IGNORECASE)]
    if file.separator == SPACE and not titled:  # a name with spaces needs no quotes
        rows = [(line, _rejoined(cells, known)) for line, cells in rows]
        first = rows[0][1]
    if known is None:
        has_header = bool(titled) or not re.search(r"\d", "".join(first))
    else:  # a misspelt element is no header, and shows by a group that others have too
        has_header = not any(cell in known for cell in first) and all(
            first[1:] != cells[1:] for _, cells in rows[1:]
        )
    if has_header:
        rows = rows[1:]
        if not titled:
            file.note(f"line {first_line} was read as a header")
    if has_header and titled:
        value, width = titled[0], len(first)
        fits = [sum(i < len(row) and row[i] in (known or ()) for _, row in rows) for i in range(width)]
        name = max(
            (i for i in range(width) if i != value), key=lambda i: (fits[i], first[i] != ""), default=1
        )
    elif known is not None and all(
        len(row) == 2 and row[0] not in known and row[1] in known for _, row in rows
    ):
        name, value = 1, 0
    for line, cells in rows:
        if len(cells) > width or len(cells) <= name:
            header = f"call a column {title.partition('s?')[0]} in a header"
            raise file.error(f"{reprlib.repr(cells)} is not {what}: keep two columns, or {header}", line)
    return [(cells[name], cells[value] if value < len(cells) else "", line) for line, cells in rows]


def _rejoined(cells: list[str], known: Container[Hashable] | None) -> list[str]:
    name = " ".join(cells[:-1])
    return (
        [name, cells[-1]]
        if len(cells) > 2 and (" -- " in name if known is None else name in known)
        else cells
    )
