"""A pandas frame as CSV, so that it means what the same table in a file means."""

from __future__ import annotations

import reprlib
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from diversecli.model.instance import Instance
from diversecli.reading.cells import quoted
from diversecli.reading.objects import is_gap
from diversecli.reading.request import Request
from diversecli.reading.stored import FileContent
from diversecli.reading.unreadable import Unreadable


def is_frame(source: Any) -> bool:
    return hasattr(source, "iloc") and source.ndim == 2


class FrameText:
    """It changes the request's options to those of its text, which has a header."""

    def __init__(self, frame: Any, request: Request):
        self._index, names, wanted = frame.index, list(frame.columns), request.options.columns
        if wanted is not None and all(each in names for each in wanted):
            wanted = tuple(names.index(each) + 1 for each in wanted)
        request.options = replace(request.options, header=True, columns=wanted)
        self._names, self._cells = _Texts(), _Texts()
        header = self._names.add(names)
        columns = []
        for position in range(len(names)):
            request.clock.check()
            columns.append(self._cells.add(frame.iloc[:, position].tolist()))
        if wanted is None and _has_row_names(frame, request):
            header, columns = ["", *header], [self._names.add(frame.index.tolist()), *columns]
        end = ",\n" if frame.isna().to_numpy().any() else "\n"  # marks a row that ends in gaps as whole
        text = "".join(",".join(row) + end for row in [header, *zip(*columns, strict=True)])
        self.content = FileContent("frame.csv", text.encode("utf-8-sig", "replace"))

    def restored(self, instance: Instance) -> Instance:
        """With the frame's own values as labels."""
        texts = self._names if instance.format == "matrix" else self._cells
        names = instance.set_names
        if names is not None:
            names = (self._cells if instance.format == "pairs" else self._names).values(names)
        labels = texts.values(instance.labels)
        return replace(instance, labels=labels, set_names=names, format=None, path=None, sha256=None)

    def placed(self, error: Unreadable) -> Unreadable:
        """The error with a row in the place of a line."""
        row = (error.line or 0) - 2
        where = f"row {self._index[row : row + 1].tolist()[0]!r}: " if 0 <= row < len(self._index) else ""
        return Unreadable(f"{where}{error}")


def _has_row_names(frame: Any, request: Request) -> bool:
    """Whole numbers are mostly left over from filtering."""
    index = frame.index
    if type(index).__name__ == "RangeIndex" or not index.is_unique:
        return False
    if index.dtype.kind not in "iu" or request.spec.chooses == "sets":
        return True
    return len(index) > 2 and set(index) == set(frame.columns)


class _Texts:
    """Writes values as cells, and finds them again."""

    def __init__(self) -> None:
        self._values: dict[str, Any] = {}
        self._clashes: dict[str, Any] = {}
        self._collection: Any = None

    def add(self, values: Iterable[Any]) -> list[str]:
        cells = []
        for value in values:
            if is_gap(value):
                cells.append("")
                continue
            if isinstance(value, float | np.floating) and float(value).is_integer():
                value = int(value)  # one gap turns a column of integers into floats
            text = " ".join(str(value).splitlines()).strip()
            if not isinstance(value, Hashable) or self._values.setdefault(text, value) != value:
                self._clashes[text] = value
            if not isinstance(value, str) and isinstance(value, Iterable):
                self._collection = value
            cells.append(text if text.isalnum() else quoted(text))
        return cells

    def values(self, labels: Sequence[Hashable]) -> list[Hashable]:
        for text in map(str, labels):
            if text not in self._values and self._collection is not None:  # a format took its text apart
                self._clashes[text] = self._collection
            if text in self._clashes:
                shown = reprlib.repr(self._clashes[text])
                if text not in self._values:
                    raise Unreadable(
                        f"the cell {shown} is no label: pass its column alone if it holds the sets"
                    )
                raise Unreadable(
                    f"{reprlib.repr(self._values[text])} and {shown} look the same: make them equal"
                )
        return [self._values.get(str(label), label) for label in labels]
