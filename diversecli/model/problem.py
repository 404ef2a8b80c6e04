"""What a problem must say about itself, and what it may add for speed."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, Literal

from diversecli.model.clock import Clock
from diversecli.model.family import Array, SetFamily
from diversecli.model.solutions import Solution, SolutionClass
from diversecli.model.speedups import Annealer, Row, States, Walker


class Problem(ABC):
    """Solutions are subsets of the elements 0..size-1, and every superset of a solution is one.

    A subclass needs only `missed`. The other methods work as they are, and overriding them adds speed.
    Engines may call any method from several threads.
    """

    sets: SetFamily | None = None
    """All the sets to hit, where they can be listed. `SetProblem` fills this in."""
    set_names: Sequence[Hashable] | None = None
    """What the user calls each of `sets`, for demands and a partial cover, unless they are the instance's."""

    def __init__(self, size: int):
        self.size = size

    @abstractmethod
    def missed(self, candidate: Solution) -> Iterable[Collection[int]]:
        """Sets that every solution hits and `candidate` does not: none for a solution, else one or more.

        Small sets make the search faster. An empty set says that there is no solution.
        """

    def is_solution(self, candidate: Solution) -> bool:
        return next(iter(self.missed(candidate)), None) is None

    def trim(self, solution: Sequence[int]) -> Solution:
        """Drop in this order each element that the solution can spare, which leaves it minimal."""
        kept = frozenset(solution)
        for v in solution:
            if self.is_solution(kept - {v}):
                kept -= {v}
        return kept

    def greedy(self) -> Solution:
        """A minimal solution, found quickly. It is called only if a solution exists."""
        chosen: set[int] = set()
        while missed := list(self.missed(frozenset(chosen))):
            before, uses = len(chosen), Counter(chain.from_iterable(missed))
            for members in missed:
                if chosen.isdisjoint(members):
                    chosen.add(max(members, key=uses.__getitem__))
            if len(chosen) == before:
                raise ValueError("missed() named a set that the candidate hits")
        return self.trim(sorted(chosen))

    def restrict(self, taken: Solution, free: Sequence[int]) -> Problem:
        """What remains when solutions hold `taken`, choose among `free` and avoid all other elements.

        `free` ascends, and element i of the new problem is `free[i]`.
        """
        return _Restricted(self, taken, free)

    def couplings(self) -> SetFamily:
        """Groups of elements, such that every minimal set to hit lies within one.

        Elements that no chain of groups connects are independent, and the engines solve them apart.
        """
        return SetFamily.of([range(self.size)]) if self.sets is None else self.sets

    def classes(self, k: int, clock: Clock) -> Iterator[SolutionClass] | None:
        """For `fpt`: classes of at most k groups that describe only solutions, and all of size at most k.

        Without this, `fpt` branches on `missed`.
        """
        return None

    def minimal_batches(self, k: int, clock: Clock) -> Iterator[Array] | None:
        """The masks of the minimal solutions of at most k elements, each once. An empty batch is a pause."""
        return None

    def maximal_sets(self, clock: Clock) -> Iterable[Collection[int]] | None:
        """For a problem that maximises: the complement of every minimal solution, where those may be few."""
        return None

    def states(self, clock: Clock) -> States | None:
        """For `diagram`, which declines a problem that has neither this nor `sets`."""
        return None

    def rows(self, clock: Clock) -> Iterable[Row]:
        """For `columns` and `joint`: inequalities that every solution meets, to tighten the relaxation."""
        return ()

    def kernel(self, clock: Clock) -> Kernel | None:
        """For the minimum size only, so it may drop solutions as long as a minimum one stays."""
        return None

    def solution_for_prices(self, prices: Array, steps: float, seed: int, clock: Clock) -> Solution | None:
        """A solution of a low total price, built anew in about so many steps. None declines for good."""
        return None

    def annealer(self, clock: Clock) -> Annealer | None:
        """A simpler form of `walker`, which knows neither budgets nor minimal solutions."""
        return None

    def walker(self, clock: Clock) -> Walker | None:
        """For instances that are too hard for the exact methods."""
        return None


@dataclass(frozen=True)
class Kernel:
    """A smaller problem. Its solutions, with `taken`, solve the original, and its minimum ones optimally."""

    problem: Problem
    elements: Sequence[int]
    """For each element of `problem`, the original's element."""
    taken: Solution


class _Restricted(Problem):
    def __init__(self, whole: Problem, taken: Solution, free: Sequence[int]):
        super().__init__(len(free))
        self._whole, self._taken, self._free = whole, taken, free
        self._number = {v: i for i, v in enumerate(free)}

    def missed(self, candidate: Solution) -> Iterator[list[int]]:
        for members in self._whole.missed(self._taken.union(self._free[i] for i in candidate)):
            yield [self._number[v] for v in members if v in self._number]

    def restrict(self, taken: Solution, free: Sequence[int]) -> Problem:
        own = self._free
        return _Restricted(self._whole, self._taken.union(own[i] for i in taken), [own[i] for i in free])


@dataclass(frozen=True, kw_only=True)
class Parameter:
    """An option of one problem: the flag `--NAME`, and a keyword of `solve` and of the problem's `build`."""

    name: str
    summary: str
    parse: Callable[[str], Any] = str
    """From the value as text. It raises `ValueError` with the cause for a wrong one."""
    default: Any = None
    """What `build` gets if the user says nothing. With None the user must give a value."""
    labels: bool = False
    """The flag repeats, and each value lists vertices or elements. `build` gets a list of sets of numbers."""


@dataclass(frozen=True, kw_only=True)
class ProblemSpec:
    """A kind of problem. It becomes the subcommand `diverse NAME`."""

    name: str
    summary: str
    build: Callable[..., Problem]
    """From an `Instance` and a keyword for each of `parameters`, the problem on the same elements."""
    solution: str | None = None
    """The words that follow "Each solution is" in summaries and pages. Without them, `summary` serves."""
    graphs_only: bool = False
    """Hypergraphs are refused, and a third column in an edge list is a weight."""
    multigraph: bool = False
    """The subcommand offers `--multigraph`, and `build` honours `Instance.doubled`."""
    directed: bool = False
    """A pair is an arc from its first vertex to its second, and `build` finds them in `Instance.arcs`."""
    chooses: Literal["elements", "arcs", "edges", "sets"] = "elements"
    """What a solution consists of. `build` gets an instance whose elements are these.

    For `edges`, they are in `Instance.arcs`, each once and in either direction.
    For `sets`, each of the instance's sets lists the source's sets that hold one of the source's elements.
    """
    maximises: bool = False
    """The user wants the largest sets. They are the complements of the solutions of what `build` returns."""
    parameters: Sequence[Parameter] = ()
