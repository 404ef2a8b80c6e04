"""DIMACS formulas without negation, whose clauses are sets to hit."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from diverse_formats.numbered.header import Header
from diverse_formats.numbered.numbered_sets import joined
from diverse_formats.numbered.words import Words, words_after
from diversecli.plugin import Array, Instance, TextFile


def read_cnf(file: TextFile) -> Instance:
    header = Header.read(file, "cnf")
    members: list[Array] = []
    zeros: list[Array] = []
    lines: list[Array] = []
    seen = last_line = 0
    for words in _clause_words(file, header.line):
        _refuse_negation(file, words)
        is_zero = words.naturals() == 0
        members.append(words.keep(~is_zero).vertices(file, header.vertices))
        zeros.append(seen + np.flatnonzero(is_zero))
        lines.append(words.lines[words.rows[is_zero]])
        seen, last_line = seen + len(is_zero), words.lines.max(initial=last_line)
    # As if a 0 followed the data: the last clause is then empty, unless it lacks its own.
    sizes = np.diff(joined(zeros), prepend=-1, append=seen) - 1
    if sizes[-1]:
        file.note(f"the clause on line {last_line} does not end with 0: check that it is whole")
    elif len(sizes) == header.edges + 2 and sizes[-2] == 0:  # a 0 that closes the file
        sizes = sizes[:-2]
    else:
        sizes = sizes[:-1]
    labels, ends = range(1, header.vertices + 1), np.append(joined(lines), last_line)[: len(sizes)]
    instance = file.numbered(labels, sizes, joined(members), ends, directed=False)
    header.compare(file, len(sizes), instance, "clauses (each ends with 0)")
    return instance


def _clause_words(file: TextFile, header_line: int) -> Iterator[Words]:
    """The words between the header and the first line that starts with %."""
    for (first, text), words in zip(
        file.blocks(), words_after(file, header_line, c_comments=True), strict=True
    ):
        if "%" in text:
            for number, line in enumerate(text.split("\n"), first):
                if number > header_line and line.lstrip().startswith("%"):
                    yield words.select(words.lines < number)
                    return
        yield words


def _refuse_negation(file: TextFile, words: Words) -> None:
    for word in np.flatnonzero(words.initials == ord("-"))[:1]:
        if re.fullmatch("-[0-9]{1,30}", literal := words.text(word)):
            raise file.error(
                f"the literal {literal} is negative, so this CNF formula is a SAT instance and not a "
                "hypergraph: give one whose literals are all positive",
                words.line(word),
            )
