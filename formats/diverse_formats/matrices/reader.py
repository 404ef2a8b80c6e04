"""From a 0/1 table to an instance."""

from __future__ import annotations

import re
import reprlib
from array import array
from collections.abc import Iterator
from itertools import compress

import numpy as np

from diverse_formats.matrices.shape import Shape
from diverse_formats.numbered.header import banner_of
from diverse_formats.numbered.matrix_market import read_as_matrix
from diverse_formats.numbered.numbered_sets import Entry
from diverse_formats.tables.doubts import refuse_spoiled_matrix
from diverse_formats.tables.sample import (
    plain_format,
    sample_of,
)
from diverse_formats.tables.ticks import OTHER_NUMBER, cell_kind
from diversecli.plugin import Instance, TextFile

_TOTAL = r"(?i)(grand )?totals?:?|sum|all"


def is_matrix(file: TextFile) -> bool:
    is_table = file.has_columns or (file.where and not file.where.of_values)
    return not is_table and Shape.find(file, guessing=True) is not None


def read_matrix(file: TextFile) -> Instance:
    if banner_of(file):
        return read_as_matrix(file)
    # Guessing first makes a file read the same whether or not its format is named.
    shape = Shape.find(file, guessing=True) or Shape.find(file, guessing=False)
    if shape is None:
        refuse_spoiled_matrix(file, sample_of(file))
        raise file.error(
            "expected rows of equal length with 0 and 1, or ticks: correct them, or drop --format"
        )
    row_names, counts, columns, weighted = [], array("q"), array("q"), False
    for line, name, cells in shape.rows(file):
        kinds: list[int | None] = [OTHER_NUMBER] if file.where else list(map(cell_kind, cells))
        if None in kinds:
            shown = reprlib.repr(cells[kinds.index(None)])
            raise file.error(f"{shown} is no value of a 0/1 table: correct it, or use --format csv", line)
        if OTHER_NUMBER in kinds and not file.where and not file.graphs_only:
            _refuse_marks(file, shape, line, cells)
        before, weighted = len(columns), weighted or OTHER_NUMBER in kinds
        columns.extend(compress(range(len(cells)), _passing(file, line, cells) if file.where else kinds))
        counts.append(len(columns) - before)
        row_names.append(name)
    for name in [row_names[-1], *(shape.header[1][-1:] if shape.header else [])] if weighted else []:
        if re.fullmatch(_TOTAL, name):
            raise file.error(
                f"{name!r} seems to hold the table's sums: remove that row or column, or rename it"
            )
    if shape.has_title:
        file.note(f"the title above line {(shape.header or [shape.first_line])[0]} was skipped")
    if shape.remarks:
        shown = reprlib.repr(list(shape.remarks.values()))
        file.note(f"the columns {shown} hold no values of a 0/1 table, and were ignored")
    if file.where and shape.header and not shape.has_row_names:
        shown = reprlib.repr(shape.header[1][0])
        file.note(
            f"the first column was read as values: if it names the rows, write id in the place of {shown}"
        )
    if file.guessed and not shape.header and not shape.packed and not file.where:
        file.note(
            f"the cells were read as yes and no: use {plain_format(shape.separator)} if they are labels"
        )
    return file.matrix(
        (len(counts), shape.width),
        np.column_stack([np.repeat(np.arange(len(counts)), counts), np.asarray(columns)]),
        row_names if shape.has_row_names else None,
        shape.header[1] if shape.header else None,
        _weights(file, shape) if weighted else (),
    )


def _passing(file: TextFile, line: int, cells: list[str]) -> list[bool]:
    return list(file.where.values(cells, [line]).tolist())


def _refuse_marks(file: TextFile, shape: Shape, line: int, cells: list[str]) -> None:
    """A kill matrix has such numbers for a mutant that timed out or did not compile."""
    for i, cell in enumerate(cells):
        if cell_kind(cell) == OTHER_NUMBER and (shape.remarks or (file.guessed and cell.startswith("-"))):
            column = reprlib.repr(shape.header[1][i]) if shape.header else i + 1
            raise file.error(
                f"{reprlib.repr(cell)} in the column {column} is neither 0 nor 1: correct it, remove the "
                "row, or say which cells count, as in --where 'value>0'",
                line,
            )


def _weights(file: TextFile, shape: Shape) -> Iterator[Entry]:
    placed = (
        (cell, line)
        for line, _, cells in shape.rows(file)
        for cell in compress(cells, _passing(file, line, cells) if file.where else map(cell_kind, cells))
    )
    return ((index, *each) for index, each in enumerate(placed))
