"""What an engine is asked."""

from __future__ import annotations

from dataclasses import dataclass

from diversecli.model.solutions import Measure, Solution
from diversecli.search.augmenter import Augmenter


@dataclass(frozen=True, kw_only=True)
class Question:
    """What an engine must answer, apart from k. Included and excluded elements are already taken out."""

    r: int
    measure: Measure
    distinct: bool = False
    minimal: bool = False
    target: int | None = None
    augmenters: tuple[Augmenter, ...] = ()
    """Those that serve the measure: the one that the user named, or else all, the preferred first."""
    given: tuple[Solution, ...] = ()
    """The first solutions of every collection. They count toward r."""
    among: frozenset[Solution] | None = None
    """The only solutions to choose from, with the given ones. The minimum is then the cheapest of these."""
