"""The order of the work: list the classes, get a good collection, then search all tuples."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from diverse_engines.fpt.hitting_sets import branched_classes, listed_classes
from diverse_engines.fpt.leaves import Leaves
from diverse_engines.fpt.local import improve
from diverse_engines.fpt.members import Members
from diverse_engines.fpt.pairs import PairSearch
from diverse_engines.fpt.pool import Pool
from diverse_engines.fpt.tuples import TupleSearch
from diverse_engines.race import Work
from diversecli.plugin import Clock, Problem, Search, SolutionClass

_GLANCE_STEPS, _FIRST_TURN, _SMALL_K, _HOPELESS_K = 40_000, 200_000, 10, 30
MOST_GROUPS = 5_000_000
"""The memory budget: groups in all classes together, with 10 more for each class."""
LEAST_STEPS_TO_PAUSE = 100_000
"""A long enumeration pauses for a local search at its first class, and whenever its steps have tripled."""


def run(search: Search, clock: Clock) -> Work[None]:
    yield
    explore(search, clock)


def glance(search: Search, clock: Clock) -> Work[None]:
    with clock.within(steps=_GLANCE_STEPS / _bulk(search)) as brief:
        yield from run(search, brief)


def in_turns(search: Search, clock: Clock) -> Work[None]:
    """Beside other methods. It cannot pause, so it pays in advance, and starts again with more steps."""
    steps = _FIRST_TURN
    while search.k <= _HOPELESS_K:
        clock.check(steps * (_bulk(search) - (steps == _FIRST_TURN)))
        with clock.within(steps=steps) as brief:
            return (yield from run(search, brief))
        steps *= 4


def _bulk(search: Search) -> float:
    """So that the method fades out as k grows, with no cliff."""
    return max(search.k / _SMALL_K, 1) ** 4


def explore(search: Search, clock: Clock) -> None:
    """Answer the question exactly, unless `clock` raises `Stopped` or a memory budget runs out first."""
    members, classes = Members(search, clock), list[SolutionClass]()
    try:
        _gather(search, members, classes, clock)
    except MemoryError:
        complete = False
    else:
        complete = True
        _conclude(search, classes)
    if search.answered or not classes:
        return
    with suppress(MemoryError):
        pool, leaves = _prepare(search, members, classes, clock)
        tuples = TupleSearch(search, pool, clock, leaves.settle)
        if complete:
            tuples.bound()
        search.phase = "improving the collection"
        improve(search, pool, leaves, clock)
        if complete:
            search.phase = "searching tuples of base solutions"
            tuples.bound()
            methods = [tuples.in_turns(tuples.everything)]
            if PairSearch.suits(pool, search.question.r):
                methods.append(PairSearch(search, pool, clock, leaves.settle).in_turns())
            _race(methods, clock)
            if not search.answered:  # a target that is reached ends the run early, and proves nothing
                search.bound(search.goal - 1)


def _race(methods: list[Iterator[None]], clock: Clock) -> None:
    """Each gets the same number of steps, until one of them ends."""
    spent = dict.fromkeys(methods, 0.0)
    with suppress(StopIteration):
        while True:
            method, before = min(spent, key=spent.__getitem__), clock.steps_spent
            next(method)
            spent[method] += clock.steps_spent - before


def _classes(problem: Problem, k: int, clock: Clock) -> Iterator[SolutionClass]:
    if (own := problem.classes(k, clock)) is not None:
        return own
    if problem.sets is not None:
        return listed_classes(problem.sets, problem.size, k, clock)
    return branched_classes(problem, k, clock)


def _gather(search: Search, members: Members, classes: list[SolutionClass], clock: Clock) -> None:
    """Fill `classes`, and hand in solutions on the way, so that a stop at any time leaves an answer."""
    search.phase = "listing base solutions"
    known: dict[tuple[int, ...], tuple[int, ...]] = {}
    stored, began, pause = 0, clock.steps_spent, 0.0
    for groups in _classes(search.problem, search.k, clock):
        clock.check(3 + len(groups) / 5)
        if len(groups) < len(search.minimum.solution):
            search.minimum.offer(group[0] for group in groups)
        if search.question.minimal and members.has_none(groups):
            continue
        classes.append(tuple([known.setdefault(group, group) for group in map(tuple, groups)]))
        if len(search.found) < search.question.r:
            for solution in islice(members.of(groups, range(search.problem.size)), search.question.r):
                clock.check(20 + search.problem.size)
                search.offer_solution(solution)
        if (stored := stored + 10 + len(groups)) > MOST_GROUPS:
            raise MemoryError("the classes exceed their budget")
        if (spent := clock.steps_spent - began) >= pause:
            pause = max(3 * spent, LEAST_STEPS_TO_PAUSE)
            improve(search, *_prepare(search, members, classes, clock), clock, brief=True)


def _conclude(search: Search, classes: list[SolutionClass]) -> None:
    """What the whole list proves about the minimum size and the number of solutions."""
    question = search.question
    if classes:
        search.minimum.bound(min(map(len, classes)))
    if len(search.found) < (question.r if question.distinct else 1):
        search.exhausted()
    elif len(search.found) < question.r and question.measure == "min":
        search.bound(0)


def _prepare(
    search: Search, members: Members, classes: list[SolutionClass], clock: Clock
) -> tuple[Pool, Leaves]:
    sizes = [len(groups) for groups in classes]
    k: int | None
    if not search.question.minimal:
        limits, k = [search.k] * len(classes), search.k
    else:
        # Solutions of the minimum size are all minimal, and then the augmenter can choose among them.
        limits, k = sizes, max(sizes) if max(sizes) == search.minimum.lower_bound else None
    pool = Pool(classes, limits, search.problem.size, search.question.r, clock)
    return pool, Leaves(search, members, k, clock)
