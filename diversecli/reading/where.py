"""The comparisons of `--where`. They are parsed, and never evaluated as Python."""

from __future__ import annotations

import operator
import re
import reprlib
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from diversecli.model.errors import UsageError
from diversecli.model.family import Array
from diversecli.reading.naming import column_named
from diversecli.reading.numbers import as_float, is_missing, number_fault
from diversecli.reading.unreadable import Unreadable

VALUE = "value"
"""The name of a matrix's cell, and of an edge's weight."""
_SIGNS: dict[str, Callable[[Any, Any], Any]] = {
    **dict.fromkeys(["<=", "≤"], operator.le),
    **dict.fromkeys([">=", "≥"], operator.ge),
    **dict.fromkeys(["!=", "≠"], operator.ne),
    **dict.fromkeys(["==", "="], operator.eq),
    "<": operator.lt,
    ">": operator.gt,
}
_WORDS = r""""[^"]*"|'[^']*'|`[^`]*`|[^<>=!≤≥≠&|]+?"""
_COMPARISON = rf"\s*(?:(?i:abs)\s*\(\s*({_WORDS})\s*\)|({_WORDS}))\s*({'|'.join(_SIGNS)})\s*({_WORDS})\s*"
_BATCH = 2**12


class _Comparison(NamedTuple):
    column: str
    absolute: bool
    holds: Callable[[Any, Any], Any]
    operand: float | str

    @classmethod
    def parse(cls, text: object) -> _Comparison:
        if isinstance(text, str) and (found := re.fullmatch(_COMPARISON, text[:1000])):
            column, holds = (found[1] or found[2]).strip("\"'`"), _SIGNS[found[3]]
            if (number := as_float(found[4])) is not None:
                return cls(column, bool(found[1]), holds, number)
            if holds in (operator.eq, operator.ne) and not found[1] and found[4].strip():
                return cls(column, False, holds, found[4].strip("\"'`"))
        raise UsageError(
            f"--where compares one column with a number, as in 'km<=2.5' or 'abs(value)>0.7', or with a "
            f"text by == or !=. Repeat it for several, and correct {text!r}"
        )


class Where:
    """False if the user asked for no filter. A missing number passes no comparison."""

    def __init__(self, texts: Iterable[object], note: Callable[[str], None]):
        self._comparisons, self._note = list(map(_Comparison.parse, texts)), note
        self.names = [each.column for each in self._comparisons]
        self.of_values = {name.casefold() for name in self.names} == {VALUE}
        self.used = False

    def __bool__(self) -> bool:
        return bool(self._comparisons)

    def columns(self, names: Sequence[str], value: int | None) -> list[int]:
        """The position of what each comparison asks for. `value` is that of the weights, if there are any."""
        if VALUE in map(str.casefold, names):
            value = None
        flag = "--where" if names and names[0] else f"--where the word {VALUE} for a matrix's cells,"
        return [
            value if value is not None and name.casefold() == VALUE else column_named(name, names, flag)
            for name in self.names
        ]

    def rows(self, rows: Iterable[tuple[int | None, Sequence[Any]]], columns: Sequence[int]) -> Array:
        """Which pass, of these rows of cells with their lines."""
        self.used, rest, masks = True, iter(rows), [np.empty(0, bool)]
        while batch := list(islice(rest, _BATCH)):
            lines = [line for line, _ in batch]
            masks.append(np.ones(len(batch), bool))
            for each, i in zip(self._comparisons, columns, strict=True):
                masks[-1] &= self._passing(each, [row[i] if i < len(row) else "" for _, row in batch], lines)
        return np.concatenate(masks)

    def values(self, values: Sequence[Any] | Array, lines: Sequence[int | None] = (None,)) -> Array:
        """Which pass, of these cells or weights. `lines` has a line for each, or one for all."""
        if not self.of_values:
            raise Unreadable(f"--where asks for {self.names!r}, but cells and weights are called {VALUE!r}")
        self.used = True
        return reduce(np.logical_and, (self._passing(each, values, lines) for each in self._comparisons))

    def _passing(
        self, each: _Comparison, values: Sequence[Any] | Array, lines: Sequence[int | None]
    ) -> Array:
        if isinstance(each.operand, str):
            return np.array([each.holds(str(value), each.operand) for value in values], bool)
        try:
            numbers = np.asarray(values, values.dtype if _are_floats(values) else float)  # type: ignore[union-attr]
        except (TypeError, ValueError):
            numbers = np.array([_number(value, lines[i % len(lines)]) for i, value in enumerate(values)])
        if (gaps := np.isnan(numbers)).any():
            self._note(f"where {each.column!r} is missing, as in an empty cell or NA, it did not pass")
        passing: Array = each.holds(np.abs(numbers) if each.absolute else numbers, each.operand) & ~gaps
        return passing


def _are_floats(values: object) -> bool:
    """They keep their precision, since a float32 of 0.7 is less than the float64."""
    return isinstance(values, np.ndarray) and values.dtype.kind == "f"


def _number(value: object, line: int | None) -> float:
    if (number := np.nan if is_missing(value) else as_float(str(value))) is None:
        raise Unreadable(f"--where needs a number, but {reprlib.repr(value)} {number_fault(value)}", line)
    return number
