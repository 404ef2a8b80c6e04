"""What an engine must provide."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Protocol, runtime_checkable

from diversecli.model.clock import Clock
from diversecli.model.family import Array
from diversecli.model.problem import Problem
from diversecli.search.minimum import Minimum
from diversecli.search.question import Question
from diversecli.search.record import Search
from diversecli.search.survey import Survey


class Engine(Protocol):
    """A way to search for the most diverse collection.

    It is asked questions with costs, given solutions, rows of `at_most` or a list to choose among only if it
    has an attribute `honours` that holds "costs", "given", "at_most" or "among".
    """

    @property
    def name(self) -> str: ...

    @property
    def summary(self) -> str: ...

    def declines(self, problem: Problem, question: Question) -> str | None:
        """Why this engine cannot answer the question, or None if it can."""

    def run(self, search: Search) -> None:
        """Offer collections and bounds to `search` until its clock stops, or nothing is left to try."""


@runtime_checkable
class Minimizer(Protocol):
    """An engine may also find the minimum size. The default engine does it for those that do not."""

    def minimize(self, minimum: Minimum) -> None:
        """Offer solutions and lower bounds to `minimum` until its clock stops."""


@runtime_checkable
class Surveyor(Protocol):
    """What the default engine does for `count` and `list`."""

    def survey(self, survey: Survey, clock: Clock) -> None:
        """Add to the survey until it is complete, the clock stops or nothing is left to try."""

    def stream(self, survey: Survey, clock: Clock) -> Iterator[Array]:
        """The mask of each solution once, in bounded memory, where the survey is not complete."""
