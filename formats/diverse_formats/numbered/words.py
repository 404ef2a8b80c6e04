"""Splits lines into words and reads their numbers, a whole block of text at a time."""

from __future__ import annotations

import re
import reprlib
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from diversecli.plugin import Array, TextFile

NUMBER = r"(?ai)[+-]?(?:(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[ed][+-]?\d+)?|inf|infinity)"
"""A pattern for weights, with a decimal point or comma. Fortran writes D for the exponent."""
MAX_DIGITS = 15
"""Every number of that many digits is exact in JSON."""


class Words(NamedTuple):
    """Rows of words. Row i is on line `lines[i]`, and has the next `sizes[i]` words."""

    data: bytes
    lines: Array
    sizes: Array
    starts: Array
    ends: Array
    """Word j is `data[starts[j]:ends[j]]`."""

    @classmethod
    def split(cls, first_line: int, text: str, c_comments: bool = False) -> Words:
        """A row for each line that is not a comment. A word that starts with # or % ends its line."""
        data = (text if text.isascii() else re.sub(r"[^\S\n]", " ", text)).encode()
        codes = np.frombuffer(data, np.uint8)
        in_word = (codes != ord(" ")) & ((codes < ord("\t")) | (codes > ord("\r")))
        borders = np.flatnonzero(np.diff(in_word, prepend=False))
        starts, ends = borders[::2], borders[1::2]
        sizes = np.diff(np.searchsorted(starts, np.flatnonzero(codes == ord("\n"))), prepend=0)
        words = cls(data, first_line + np.arange(len(sizes)), sizes, starts, ends)
        initials = codes[starts]
        marks = (initials == ord("#")) | (initials == ord("%"))
        if c_comments and (is_c := words.initials == ord("c")).any():
            marks |= is_c & ((words.columns == 0) | (ends - starts == 1))
        if not marks.any():
            return words
        rows = words.rows
        words = words.keep(np.maximum.accumulate(np.where(marks, rows, -1)) != rows)
        return words.select((words.sizes > 0) | (sizes == 0))

    @property
    def firsts(self) -> Array:
        """For each row, the number of its first word."""
        firsts: Array = np.cumsum(self.sizes) - self.sizes
        return firsts

    @property
    def rows(self) -> Array:
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    @property
    def columns(self) -> Array:
        columns: Array = np.arange(len(self.starts)) - np.repeat(self.firsts, self.sizes)
        return columns

    @property
    def initials(self) -> Array:
        """The code of each word's first character, in lower case if it is a letter."""
        initials: Array = np.frombuffer(self.data, np.uint8)[self.starts] | 0x20
        return initials

    def select(self, wanted: Array) -> Words:
        """The rows that are true in this mask."""
        if wanted.all():
            return self
        kept = np.repeat(wanted, self.sizes)
        return Words(self.data, self.lines[wanted], self.sizes[wanted], self.starts[kept], self.ends[kept])

    def keep(self, wanted: Array) -> Words:
        """The same rows with only the words that are true in this mask."""
        if wanted.all():
            return self
        sizes = np.bincount(self.rows[wanted], minlength=len(self.sizes))
        return self._replace(sizes=sizes, starts=self.starts[wanted], ends=self.ends[wanted])

    def naturals(self) -> Array:
        """The value of each word of at most MAX_DIGITS digits, and -1 for any other word."""
        codes, lengths = np.frombuffer(self.data, np.uint8), self.ends - self.starts
        values, valid = np.zeros(len(lengths), np.int64), lengths <= MAX_DIGITS
        for place in range(min(lengths.max(initial=0), MAX_DIGITS), 0, -1):
            digits = (codes.take(self.ends - place, mode="clip") - ord("0")) * (lengths >= place)
            valid &= digits <= 9  # smaller codes have wrapped around
            values *= 10
            values += digits
        values[~valid] = -1
        return values

    def texts(self) -> list[str]:
        spans = zip(self.starts.tolist(), self.ends.tolist(), strict=True)
        return [self.data[start:end].decode() for start, end in spans]

    def placed(self) -> Iterator[tuple[str, int]]:
        """Each word's text and line."""
        return zip(self.texts(), self.lines[self.rows].tolist(), strict=True)

    def text(self, word: int) -> str:
        return self.data[self.starts[word] : self.ends[word]].decode()

    def line(self, word: int) -> int:
        return int(self.lines[self.rows[word]])

    def vertices(self, file: TextFile, count: int) -> Array:
        """The words as vertices of 1..count, less one."""
        values = self.naturals()
        for word in np.flatnonzero((values < 1) | (values > count))[:1]:
            text = self.text(word)
            if values[word] == 0:
                cause = "there is a vertex 0, so the file seems to count from 0: add 1 to every vertex"
            elif re.fullmatch(r"-?[0-9]{1,30}", text):
                cause = f"vertex {text} is outside 1..{count}: correct it, or the count in the header"
            else:
                cause = f"{reprlib.repr(text)} is not a vertex of 1..{count}: correct or remove the line"
            raise file.error(cause, self.line(word))
        return values - 1

    def require_weights(self, file: TextFile) -> None:
        others = self.keep(self.naturals() < 0)
        is_number = re.compile(NUMBER).fullmatch
        for word, text in enumerate(others.texts()):
            if not is_number(text):
                cause = f"{reprlib.repr(text)} is not a weight: write one edge a line, with numbers only"
                raise file.error(cause, others.line(word))

    def require(self, file: TextFile, valid: Array, cause: str) -> None:
        """Refuse the first row that is false in this mask."""
        if not valid.all():
            raise file.error(cause, self.lines[valid.argmin()])


def words_after(
    file: TextFile, line: int, *, c_comments: bool = False, blank: bool = False
) -> Iterator[Words]:
    """The rows below this line, block by block. Blank lines are rows only if `blank` says so."""
    for first, text in file.blocks():
        words = Words.split(first, text, c_comments)
        yield words.select((words.lines > line) & (blank | (words.sizes > 0)))
