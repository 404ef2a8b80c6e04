"""The lines of a file, and what they are being read for."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import PurePath
from typing import IO

from diversecli.model.errors import InputError
from diversecli.model.options import Options
from diversecli.reading import decoding, stored
from diversecli.reading.request import Request
from diversecli.reading.unpacking import unpacked
from diversecli.reading.unreadable import Unreadable
from diversecli.reading.where import Where

_KEPT_CHARACTERS = 2**25
"""A longer text is decoded again for each pass, so that a refusal never needs much memory."""


class Text:
    """Unpacked and decoded text within the limits. It can be read any number of times, from the start."""

    extension: str
    """In lower case and without that of the compression: ".gr" for "a.GR.gz". Empty if there is none."""
    graphs_only: bool
    """The problem takes no hypergraphs, so a third column cannot be a third element."""
    header: bool | None
    """Whether the first row holds column names, if the user said so."""
    guessed: bool
    """False if the user named the format."""
    problem: str
    """Its name."""
    directed: bool
    """The problem takes a pair as an arc."""
    chooses: str
    """What the problem's solutions consist of: "elements", "arcs" or "sets". Edges count as arcs."""
    has_columns: bool
    """The user chose two columns, which `columns` finds."""
    options: Options
    """All that the user asked for."""
    where: Where
    """A reader need not apply it if it passes on the weights."""
    lone_vertices: bool
    """The problem takes a set of one as a vertex without edges, so an edge list may have such lines."""

    def __init__(self, stream: IO[bytes], path: str, request: Request):
        spec, options = request.spec, request.options
        self.extension = PurePath(re.sub(r"(\.(gz|bz2|xz|zst|zip))+$", "", path.lower())).suffix
        self.header, self.guessed = options.header, options.format is None
        self.graphs_only, self.directed = request.graphs_only, request.directed
        self.problem, self.chooses = spec.name, "arcs" if spec.chooses == "edges" else spec.chooses
        self.has_columns = options.columns is not None
        self.options, self.where, self.lone_vertices = options, request.where, request.lone_vertices
        self._stream, self._request, self._clock = stream, request, request.clock
        self._kept = self._survey()

    def lines(self, comments: str = "#%") -> Iterator[tuple[int, str]]:
        """The number and stripped text of each line that is not blank and starts with none of `comments`."""
        for first, text in self.blocks():
            for number, line in enumerate(map(str.strip, text.split("\n")), first):
                if line and line[0] not in comments:
                    yield number, line

    def blocks(self) -> Iterator[tuple[int, str]]:
        """All the text in runs of whole lines, each with its first line's number. Lines end in "\\n"."""
        for block in self._kept or self._decode():
            self._clock.check()
            yield block

    def error(self, cause: str, line: int | None = None) -> InputError:
        """An error to raise. `cause` should end with the way out. The file's name is added."""
        return Unreadable(cause, None if line is None else int(line))

    def note(self, text: str) -> None:
        """Tell the user, once, how something was understood."""
        self._request.note(text)

    def _decode(self) -> Iterator[decoding.Block]:
        chunks = unpacked(stored.chunks(self._stream, self._clock))
        return decoding.blocks(decoding.decoded(chunks, self._request.options.encoding, self.note), self.note)

    def _survey(self) -> list[decoding.Block]:
        """Meet every fault of the bytes before any parsing, and return the text if it is short."""
        kept, length, blank = [], 0, True
        for block in self._decode():
            self._clock.check()
            kept.append(block)
            length, blank = length + len(block[1]), blank and block[1].isspace()
            if length > _KEPT_CHARACTERS:
                kept.clear()
        if blank:
            raise self.error("it is empty: check the step that wrote it")
        return kept
