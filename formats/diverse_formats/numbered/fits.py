"""Whether a first line of bare numbers holds counts that fit the rest of the file."""

from __future__ import annotations

from functools import partial
from itertools import islice

from diverse_formats.numbered.counted import Counted
from diverse_formats.numbered.counts import attempt, leading_counts
from diverse_formats.numbered.hmetis import hmetis_sets
from diverse_formats.numbered.metis import Lists
from diverse_formats.numbered.orlib import Cover
from diversecli.plugin import TextFile

_LINES_COMPARED = 500
_CONVINCING = 8
"""So many rows do not match a count by chance."""


def has_counts(file: TextFile) -> bool:
    """Whether the first line could hold counts, and the user has not said what it is."""
    return file.header is None and not file.has_columns and bool(leading_counts(file)[1])


def is_ragged(file: TextFile) -> bool:
    """Whether some line differs in length from a first one of counts. If none does, that may well be data."""
    width = len(leading_counts(file)[1])
    return has_counts(file) and any(
        len(cells) != width for _, cells in islice(file.rows(" "), _LINES_COMPARED)
    )


def pace_2022(file: TextFile) -> bool:
    counts = leading_counts(file)[1]
    if not has_counts(file) or not (
        counts[2:] == [0] or (file.directed and len(counts) == 2 and is_ragged(file))
    ):
        return False
    lists = attempt(Lists.read, file)
    if not lists or lists.edges != len(lists.heads):
        return False
    if not lists.edges:
        return 0 < lists.vertices == len(lists.lines)
    return file.directed or not is_ragged(file) or lists.one_way() is not None


def metis(file: TextFile) -> bool:
    if not (lists := attempt(Lists.read, file)):
        return False
    # Editors drop blank lines at the end, but so short a file must prove itself by its symmetry.
    missing = lists.vertices - len(lists.lines)
    return missing <= (len(lists.heads) == lists.edges) or lists.one_way() is None


def symmetric_metis(file: TextFile) -> bool:
    lists = attempt(Lists.read, file)
    return lists is not None and lists.edges > 0 and lists.one_way() is None


def hmetis(file: TextFile) -> bool:
    return attempt(hmetis_sets, file) is not None


def tight_hmetis(file: TextFile) -> bool:
    """Without its extension, a short file must also use its last vertex."""
    counts = leading_counts(file)[1]
    if (file.graphs_only and len(counts) == 2) or not hmetis(file):
        return False
    if not any(counts[2:]) and 4 * sum(len(set(cells)) < len(cells) for cells in _rows(file)) > counts[0]:
        return False  # the costs and counts of a damaged OR-Library file
    return counts[0] >= _CONVINCING or (
        counts[0] > 1 and any(str(counts[1]) in cells for cells in _rows(file))
    )


def counted(file: TextFile) -> bool:
    """For sets, also with a cost before each. Above plain edges, the count must be too large for a vertex."""
    if not has_counts(file) or len(counts := leading_counts(file)[1]) != 2 or counts[1] < 2:
        return False
    if not is_ragged(file) and counts[1] <= max(counts[0], _CONVINCING):
        return False
    sets = attempt(partial(Counted.read, costed=False), file)
    if not sets and not file.graphs_only and is_ragged(file):
        sets = attempt(partial(Counted.read, costed=True), file)
    return sets is not None and (counts[1] >= _CONVINCING or sets.labels.stop - 1 in sets.values)


def _rows(file: TextFile) -> list[list[str]]:
    return [cells for _, cells in islice(file.rows(" "), 1, _LINES_COMPARED)]


def or_library(file: TextFile) -> bool:
    cover = attempt(Cover.read, file) if len(leading_counts(file)[1]) == 2 else None
    return cover is not None and len(cover.rows) > 0 and cover.width > 1
