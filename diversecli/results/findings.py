"""What a run has found, apart from any way to show it."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from diversecli.model.costs import Amount
from diversecli.model.options import Options
from diversecli.model.solutions import Measure
from diversecli.model.version import __version__

Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "unknown"]
StopReason: TypeAlias = Literal["proved", "target", "time_limit", "interrupted", "gave_up", "failed"]
Labels: TypeAlias = list[Hashable]
PROJECT_FORMAT = "marxan"
"""It brings costs, demands and locks that no option announces, and its hash covers several files."""


@dataclass(frozen=True, kw_only=True)
class InstanceInfo:
    """Where the instance came from. A field is None where it does not apply, or reading did not finish."""

    path: str | None = None
    sha256: str | None = None
    format: str | None = None
    elements: int | None = None
    sets: int | None = None
    costs_sha256: str | None = None
    """Of the file that `options.costs` names."""
    given_sha256: str | None = None
    """Of the file that `options.given` came from."""
    include_file_sha256: str | None = None
    exclude_file_sha256: str | None = None
    demands_sha256: str | None = None
    groups_sha256: str | None = None
    among_sha256: str | None = None


@dataclass(frozen=True, kw_only=True, repr=False)
class Findings:
    """The fields of a `Result`. The views take these, so that a result can use the views to show itself."""

    problem: str
    k: int | None
    """None if it was to follow from the minimum size, and no solution was found. None with costs."""
    r: int
    measure: Measure
    status: Status
    solutions: list[Labels] = field(default_factory=list)
    diversity: int | None = None
    upper_bound: int | None = None
    message: str | None = None
    """Why the question has no answer, if it has none."""

    minimum: int | None = None
    """The size of the smallest solution found."""
    minimum_proved: bool = False
    """With costs, this speaks of `minimum_cost`, and `minimum` is None."""
    budget: Amount | None = None
    minimum_cost: Amount | None = None
    """Of the cheapest solution found."""
    costs: list[Amount] | None = None
    """Each solution's total."""
    maximises: bool = False
    """The problem asks for large sets, so `k` and `budget` are lower limits, and there is no `minimum`."""
    maximum: Amount | None = None
    """The size of the largest solution found. With costs, the greatest total."""
    maximum_proved: bool = False
    cover: int | None = None
    """How many sets each solution must meet, where the user asked for a partial cover."""
    cover_proved: bool = False
    """For `--cover most`: no solution within the limit meets more. Without this, no result is optimal."""
    uncovered: list[Labels] = field(default_factory=list)
    """With `cover`, the names of the sets that each solution does not meet."""
    distances: list[list[int]] = field(default_factory=list)
    shared: Labels = field(default_factory=list)
    """The elements that all solutions hold."""
    unique: list[Labels] = field(default_factory=list)
    """For each solution, the elements that no other holds."""
    padding: list[Labels] = field(default_factory=list)
    """For each solution, elements that it can drop all at once. Empty lists where the problem maximises."""
    parts: list[Labels] = field(default_factory=list)
    """The elements in which the solutions differ, by independent choice. Empty where that is not known."""
    advice: str | None = None
    notes: list[str] = field(default_factory=list)

    instance: InstanceInfo
    options: Options
    """As given, except that `include`, `exclude` and `given` list the labels that were meant."""
    engine: str
    stopped: StopReason
    seconds: float
    version: str = __version__

    def __repr__(self) -> str:
        """Short however large the collection is, as an interactive session prints it unasked."""
        limit = f"k={self.k}" if self.budget is None else f"budget={self.budget}"
        value = f"{self.measure} diversity {self.diversity}, bound {self.upper_bound}"
        outcome = value if self.solutions else self.message
        return f"<Result {self.problem} {limit} r={self.r}: {self.status}, {outcome}>"

    @property
    def answered(self) -> bool:
        """Whether there is a collection, and it reaches the target if one was set."""
        return self.diversity is not None and self.diversity >= (self.options.target or 0)


def limit_of(result: Findings) -> Amount | None:
    """Its k, or with costs its budget."""
    return result.budget if result.options.has_costs else result.k


def optimum_of(result: Findings) -> Amount | None:
    """The best size or cost that was found."""
    if result.maximises:
        return result.maximum
    return result.minimum_cost if result.options.has_costs else result.minimum
