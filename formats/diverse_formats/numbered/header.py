"""The line `p KIND VERTICES EDGES` that PACE and DIMACS files share, and the counts that headers declare."""

from __future__ import annotations

import re
import reprlib
from itertools import islice
from typing import NamedTuple

from diversecli.plugin import Instance, TextFile

COMMENTS = "cC#%"
COUNT = "[0-9]{1,30}"
MAX_UNLISTED = 2**21
"""Where each vertex takes much memory, the most that a header may declare and no line names."""
_LINES_SEARCHED = 20
"""A header is looked for below stray lines too, lest the file pass for a list of sets."""


class Header(NamedTuple):
    line: int
    kind: str
    vertices: int
    edges: int

    @classmethod
    def read(cls, file: TextFile, example: str) -> Header:
        number, line = next(file.lines(COMMENTS), (1, ""))
        found = re.match(rf"(?i)p\s+(\S+)\s+({COUNT})\s+({COUNT})(\s|$)", line)
        if not found:
            raise file.error(
                f"expected the header `p {example} VERTICES EDGES`, not {reprlib.repr(line)}: put it first "
                "and start comments with c, or use --format edgelist if the file has no header",
                number,
            )
        header = cls(number, found[1].lower(), int(found[2]), int(found[3]))
        file.check_counts(header.vertices, header.edges, number)
        return header

    def compare(self, file: TextFile, listed: int, instance: Instance, what: str = "edges") -> None:
        """Hold the declared number of edges against the number that the file lists."""
        if self.edges in (listed, len(instance.sets)):
            return
        counts = f"the header declares {self.edges:,} {what}, but the file lists {listed:,}"
        if listed > self.edges:
            file.note(f"{counts}: all of them were read")
        elif what == "edges" and self.edges == 2 * listed:
            file.note(f"{counts}: it seems to count each edge in both directions")
        else:
            cause = f"{counts}, so it seems to be cut off: get the whole file, or correct the header"
            raise file.error(cause, self.line)


def first_lines(file: TextFile) -> list[str]:
    return [line for _, line in islice(file.lines(COMMENTS), _LINES_SEARCHED)]


def declared_kind(lines: list[str]) -> str | None:
    """The KIND of the first line that looks like a header. An edge `p td` does not."""
    for line in lines:
        if found := re.match(r"(?i)p\s+([a-z]+)\s+\S", line):
            return found[1].lower()
    return None


def banner_of(file: TextFile) -> list[str]:
    """The words of Matrix Market's first line in lower case, or none. Other comments may come before it."""
    for _, line in file.lines("#"):
        if re.match(r"(?i)%+\s*MatrixMarket\s+matrix\b", line):
            return line.lower().split()
        if not line.startswith("%"):
            break
    return []
