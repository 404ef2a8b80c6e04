"""The first rows of a table, from which its shape is judged."""

from __future__ import annotations

from itertools import combinations, islice
from typing import TypeAlias

from diverse_formats.tables import names
from diverse_formats.tables.ticks import cell_kind
from diversecli.plugin import TextFile

Row: TypeAlias = tuple[int, list[str]]
"""A line's number and its cells. The last cell is never empty."""

SAMPLE = 500
SPACE = " "
"""As a separator, any run of white space."""
MAX_TITLE_ROWS = 3
_SAMPLE_CELLS = 50_000
_LEAST_ROWS = 6


def sample_of(file: TextFile, separator: str | None = None) -> list[Row]:
    """The first rows, below a header that starts with #, as those of PLINK 2 and BLAST do."""
    sample = first_rows(file, separator)
    if sample and file.header is not False and not _has_names(file, sample[0][1]):
        width = max(len(cells) for _, cells in sample)
        for line, cells, is_marked in file.comment_rows(separator or file.separator):
            cells = cells[1:] if len(cells) > width and not cells[0] else cells
            if len(cells) == width and _is_header(file, cells, is_marked, [row for _, row in sample]):
                return [(line, cells), *sample]
    return sample


def is_comment(file: TextFile, row: Row) -> bool:
    return row[0] < next(file.lines(), (0, ""))[0]


def _has_names(file: TextFile, cells: list[str]) -> bool:
    return any(map(file.is_mentioned, cells)) or bool(names.pair_columns(cells) or names.named_ends(cells))


def _is_header(file: TextFile, cells: list[str], is_marked: bool, rows: list[list[str]]) -> bool:
    """Rather than a remark, or a row that someone has put out of use."""
    columns = names.pair_columns(cells) or names.named_columns(cells)
    if any(map(file.is_mentioned, cells if is_marked or file.has_columns else cells[2:])):
        return True
    if columns and (is_marked or max(columns[:2]) == 1 or names.stem(cells[columns[0]])):
        return len(cells) > 2 or columns != [0, 1] or bool(file.header and is_marked)
    has_values = [any(cell and cell_kind(cell) is not None for cell in row) for row in (cells, rows[0])]
    are_new = {cell for row in rows for cell in row[1:]}.isdisjoint(cells[1:])
    return is_marked and (bool(file.header) or (len(cells) > 2 and are_new and has_values == [False, True]))


def first_rows(file: TextFile, separator: str | None = None) -> list[Row]:
    sample, cells = [], 0
    for row in islice(file.rows(separator), SAMPLE):
        sample.append(row)
        if (cells := cells + len(row[1])) > _SAMPLE_CELLS and len(sample) >= _LEAST_ROWS:
            break
    return sample


def whole_sample(file: TextFile, separator: str) -> list[Row]:
    """The sample of a table that must have rows."""
    if not (sample := sample_of(file, separator)):
        raise file.error("it holds only comments and empty rows: write `p td 0 0` for a graph with nothing")
    return sample


def has_tabs(file: TextFile) -> bool:
    return any("\t" in line for _, line in islice(file.lines(), SAMPLE))


def alike_columns(sample: list[Row]) -> str | None:
    """Such as "1,3", if just two of several columns share labels, and the others hold something else."""
    rows = [cells for _, cells in sample]
    if len(rows) < 2 or len({len(cells) for cells in rows}) != 1 or not 2 < len(rows[0]) < 50:
        return None
    columns = [set(column) - {""} for column in zip(*rows, strict=True)]
    alike = [(i, j) for i, j in combinations(range(len(columns)), 2) if columns[i] & columns[j]]
    return f"{alike[0][0] + 1},{alike[0][1] + 1}" if len(alike) == 1 else None


def has_kinds(sample: list[Row]) -> bool:
    """Whether the second cell of each row may be a kind of edge between the others, as in SIF."""
    rows = [cells for _, cells in sample if len(cells) > 1]
    if len(rows) < 2 or any(len(cells) < 3 for cells in rows):
        return False
    sources, kinds = ({cells[i] for cells in rows} for i in (0, 1))
    targets = {cell for cells in rows for cell in cells[2:]}
    if len(kinds) == len(rows) and all(len(kind) == 1 and kind.isalpha() for kind in kinds):
        return False
    return kinds.isdisjoint(sources | targets) and not sources.isdisjoint(targets)


def plain_format(separator: str) -> str:
    """The flag that reads each row as an edge or a set."""
    return "--format edgelist" if separator == SPACE else "--format csv"


def counts_up(cells: list[str]) -> bool:
    return any(cells == list(map(str, range(first, first + len(cells)))) for first in (0, 1))
