"""What an augmenter must provide."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from diversecli.model.clock import Clock
from diversecli.model.solutions import Measure, Solution, SolutionClass


class Augmenter(Protocol):
    """A way to turn r classes into the most diverse solutions that they describe."""

    @property
    def name(self) -> str: ...

    @property
    def summary(self) -> str: ...

    @property
    def measure(self) -> Measure: ...

    def augment(
        self, classes: Sequence[SolutionClass], size: int, k: int, floor: int, clock: Clock
    ) -> Sequence[Solution] | None:
        """For each class a set of at most k of the `size` elements that it describes, with the best measure.

        If even the best is below `floor`, the caller has no use for it, and None will do. It is always
        right to ignore `floor`. Raises `Declined` for classes that the method cannot handle.
        """
