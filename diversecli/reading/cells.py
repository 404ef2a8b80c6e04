"""Finds what separates the cells of a table, and splits its lines."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from itertools import chain, dropwhile, islice, takewhile
from typing import TypeAlias

from diversecli.reading.text import Text

Row: TypeAlias = tuple[int, list[str]]
"""A line's number and its cells. The last cell is never empty."""

SAMPLE = 500
"""The rows from which a table's shape is judged."""
SPACE = " "
"""As a separator, any run of white space."""
_DIRECTIVE = r'(?i)"?sep=([^\w\n"])"?\s*'
"""Excel's way to name the separator."""
_ATTRIBUTES = r"""[\s,;]\{(\s*\}|['"].*\})\s*(?:[#%].*)?$"""
"""The dictionary that networkx writes after an edge."""
_WORD = r'"((?:[^"]|"")*)"(?!\S)|([#%].*)|(\([^()]*\)(?!\S)|\S+)'
_TICKS = r"(\| *-?\d *){2}(\||$)"
_ENCLOSED = r'"[^"]*"|\([^()]*\)|\s[#%]\s.*'
_DECIMAL_COMMAS = r"[^\s,;]+\s+[^\s,;]+(\s+-?\d+(,\d+)?)+|\d+(,\d+)+(\s+\d+(,\d+)+)+|\S+ \S+ #.*"
"""Lines whose commas separate nothing: weights such as 0,5, coordinates as labels, and comments."""


def separator_of(file: Text) -> str:
    lines = [line[:2000] for _, line in islice(file.lines(), SAMPLE)]
    if lines and (directive := re.fullmatch(_DIRECTIVE, lines[0])):
        return directive[1]
    attributes, enclosed = re.compile(_ATTRIBUTES), re.compile(_ENCLOSED)
    lines = [enclosed.sub("_", attributes.sub("", line)) for line in lines]
    if file.extension != ".csv":
        lines = [line for line in lines if not re.fullmatch(_DECIMAL_COMMAS, line)] or [""]
    split = [line for line in lines if re.search(r"[\s,;|]", line)]
    if file.lone_vertices:  # a name that stands alone may have a space
        split = [line for line in split if re.search(r"[\t,;]", line)] or split
    votes = {separator: sum(separator in line for line in split) for separator in "\t;,|"}
    below_title = list(dropwhile(lambda line: "\t" not in line, split[:3])) + split[3:]
    if not all("\t" in line for line in below_title) or not (_cells_hold_more(split) or _is_grid(file)):
        del votes["\t"]
    is_table = file.extension == ".csv" or 2 * sum(bool(re.search(_TICKS, line)) for line in split) >= len(
        split
    )
    if any(re.search(r"[^\s|]\s+[^\s|]", line) for line in split[1:]) and not is_table:
        del votes["|"]  # as in the names of proteins
    best = max(votes, key=votes.__getitem__)
    return best if votes[best] and 2 * votes[best] >= len(split) else SPACE


def _cells_hold_more(lines: list[str]) -> bool:
    """Whether a cell between tabs holds more than it would between spaces. Numbers never do."""
    is_number = re.compile(r"(?ai)[+-]?((\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?|inf(inity)?)").fullmatch
    return any(
        re.search(r"[,;|]|\S\s\S", cell) and not all(map(is_number, cell.split()))
        for line in lines
        if "\t" in line and not re.search(r"[,;]\t", line)
        for cell in line.split("\t")
    )


def _is_grid(file: Text) -> bool:
    """Whether two tabs in a row leave a cell empty. In text that was typed, they only align it."""
    if file.extension in (".tsv", ".csv"):
        return True
    _, text = next(file.blocks())
    lines = [line for line in text.split("\n")[:SAMPLE] if line.strip()[:1] not in "#%" and "\t" in line]
    gaps = {bool(re.search(r"^\t|\t\t", line.rstrip())) for line in lines}
    return len({line.count("\t") for line in lines}) == 1 and len(gaps) == 2


def quoted(text: str) -> str:
    """As a cell that `rows` gives back whole."""
    return '"' + text.replace('"', '""') + '"'


def rows(file: Text, separator: str) -> Iterator[Row]:
    """All rows but comments and empty ones."""
    return _spaced_rows(file) if separator == SPACE else _separated_rows(file, separator)


def comment_rows(file: Text, separator: str) -> Iterator[tuple[int, list[str], bool]]:
    comments = takewhile(lambda each: each[1][0] in "#%", file.lines(""))
    for number, line in reversed(list(islice(comments, SAMPLE))):
        text, mark = line[1:10_000], "\t" if separator == SPACE and "\t" in line[2:] else separator
        if fields := re.match(r"\s*Fields: (.*)", text):  # as BLAST writes it
            text, mark = fields[1], ","
        row = [cell.strip().strip('"') for cell in text.split(None if mark == SPACE else mark)]
        is_prose = text[:1] == " " and (mark == SPACE or f"{mark} " in text)
        if line[0] == "#" and any(row):
            yield number, row, bool(fields) or not is_prose


def _spaced_rows(file: Text) -> Iterator[Row]:
    is_special, words = re.compile(r'[#%"({]').search, re.compile(_WORD).findall
    for first, text in file.blocks():
        plain = not is_special(text := text.replace(" {}\n", "\n"))
        for number, line in enumerate(text.split("\n"), first):
            if plain or not is_special(line):
                cells = line.split()
            else:
                found = words(_without_attributes(file, line))
                cells = [word or quoted.replace('""', '"') for quoted, _, word in found if word or quoted]
            if cells:
                yield number, cells


def _separated_rows(file: Text, separator: str) -> Iterator[Row]:
    lines = chain.from_iterable(enumerate(text[:-1].split("\n"), first) for first, text in file.blocks())
    is_special, is_directive = re.compile(r'[#%"{=]').search, re.compile(_DIRECTIVE).fullmatch
    with_quotes: list[str] = []
    quoted_rows = csv.reader(_continued(with_quotes, lines), delimiter=separator, skipinitialspace=True)
    for number, line in lines:
        if not is_special(line):
            cells = line.split(separator)
        elif line.lstrip().startswith(("#", "%")) or is_directive(line):
            continue
        elif '"' in line:
            with_quotes.append(line)
            try:
                cells = next(quoted_rows)
            except csv.Error:
                cause = 'a quote is never closed: close it, and write "" for one in a label'
                raise file.error(cause, number) from None
        else:
            cells = _without_comment(file, _without_attributes(file, line), separator).split(separator)
        cells = list(map(str.strip, cells))
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield number, cells


def _continued(waiting: list[str], lines: Iterator[tuple[int, str]]) -> Iterator[str]:
    """The line that waits, and then as many of `lines` as its quotes span."""
    while (line := waiting.pop() if waiting else next(lines, (0, None))[1]) is not None:
        yield line + "\n"
    raise csv.Error


def _without_attributes(file: Text, line: str) -> str:
    found = re.search(_ATTRIBUTES, line) if "{" in line and not line.lstrip().startswith(("#", "%")) else None
    if not found:
        return line
    if found[1].strip() != "}":
        what = (
            "attributes in braces, but for weights,"
            if file.chooses == "arcs" or file.where
            else "weights and other attributes in braces"
        )
        file.note(f"the {what} were ignored")
    return line[: found.start()]


def _without_comment(file: Text, line: str, separator: str) -> str:
    """Cells may hold spaces here, as in `Room #5`, so only a mark that stands alone starts a comment."""
    found = re.search(r"\s[#%]\s", line)
    if not found or separator not in line[: found.start()]:
        return line
    file.note("text after a lone # or % was skipped as a comment: quote a label that holds one")
    return line[: found.start()]
