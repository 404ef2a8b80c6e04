"""The first line of METIS and hMETIS files, which holds nothing but numbers."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeVar

from diverse_formats.numbered.header import COUNT
from diversecli.plugin import InputError, TextFile

T = TypeVar("T")


def leading_counts(file: TextFile) -> tuple[int, list[int]]:
    """The first line's number, and its two to four counts. There are none if it holds anything else."""
    number, line = next(file.lines(), (1, ""))
    found = re.fullmatch(rf"({COUNT}(?:\s+{COUNT}){{1,3}})(?:\s+[#%].*)?", line)
    return number, [int(word) for word in found[1].split()] if found else []


def attempt(read: Callable[[TextFile], T], file: TextFile) -> T | None:
    """None if the file does not fit its counts when it is read so."""
    try:
        return read(file)
    except InputError:
        return None
