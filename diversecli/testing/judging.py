"""Holds all that a result claims against brute force."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace

from diversecli.model.costs import as_amount
from diversecli.model.instance import Instance
from diversecli.model.options import Options
from diversecli.model.solutions import Solution
from diversecli.results.findings import limit_of, optimum_of
from diversecli.results.result import Result
from diversecli.run.parameters import arguments
from diversecli.run.plan import Plan
from diversecli.search.choices import Names
from diversecli.search.faults import SETBACK
from diversecli.testing import reference
from diversecli.testing.answers import Answers
from diversecli.testing.reference import require


def judge(result: Result, plan: Plan, instance: Instance, exact: bool) -> None:
    number, question, spec = {label: v for v, label in enumerate(instance.labels)}, plan.question, plan.spec
    options = replace(_in_numbers(plan.options, Names(instance)), measure=question.measure)
    limit, least = limit_of(result), optimum_of(result)
    problem = spec.build(instance, **arguments(spec, plan.options, instance))
    may_start_higher = (
        options.k is None and options.budget is None and not (exact and plan.minimizer(problem))
    )
    open_cover = options.cover == "most" and not result.cover_proved and result.cover is not None
    require(not open_cover or not (exact or result.status == "optimal"), "the most sets is not proved")
    answers = Answers(
        problem,
        options,
        as_amount(limit) if may_start_higher else None,
        instance=instance,
        maximises=spec.maximises,
        cover=result.cover if open_cover else None,
    )
    # Under a quota that caps it, even the first solution may take a search.
    if not exact and result.status == "unknown" and least is None and options.groups is not None:
        return
    if not answers.every:
        require(result.status == "infeasible", f"the status is {result.status}, but there is no solution")
        return
    require(result.cover == answers.cover, f"the cover is {result.cover}, not {answers.cover}")
    if result.minimum_proved or result.maximum_proved:
        require(least == answers.least, f"{least} was proved best, but that is {answers.least}")
    require(limit == answers.limit, f"the limit is {limit}, not {answers.limit}")
    setbacks = [note for note in result.notes if SETBACK in note]
    require(not setbacks, "; ".join(setbacks))

    allowed, best = answers.allowed, answers.best
    if best is not None and result.upper_bound is not None:
        require(result.upper_bound >= best, f"the bound is {result.upper_bound}, but {best} is reachable")
    if result.solutions:
        _judge_collection(result, [frozenset(map(number.__getitem__, s)) for s in result.solutions], allowed)
        first = [set(each) for each in result.solutions[: len(options.solutions_in_hand)]]
        require(
            first == list(map(set, plan.options.solutions_in_hand)), "the given solutions do not come first"
        )
    possible = best is not None and best >= (question.target or 0)
    if result.status == "infeasible":
        require(not possible, f"the status is infeasible, but {best} is reachable")
        if result.upper_bound is None:
            _judge_count(result.message or "", len(allowed), best)
    elif exact:
        require(possible, f"the status is {result.status}, not infeasible")
        settled = result.status == "optimal" if question.target is None else result.answered
        reached = f"{result.diversity} with the bound {result.upper_bound}"
        require(settled, f"the run ended {result.status} at {reached}, but the optimum is {best}")


def _in_numbers(options: Options, names: Names) -> Options:
    def numbers(labels: Iterable[Hashable]) -> tuple[int, ...]:
        return tuple(map(names.element, labels))

    costs, groups, among = options.costs, options.groups, options.among
    return replace(
        options,
        include=tuple(names.in_lists(options.include)),
        exclude=tuple(names.in_lists(options.exclude)),
        given=tuple(map(numbers, options.solutions_in_hand)),
        costs={names.element(label): cost for label, cost in costs.items()}
        if isinstance(costs, Mapping)
        else None,
        groups={name: numbers(each) for name, each in groups.items()}
        if isinstance(groups, Mapping)
        else None,
        among=tuple(map(numbers, among)) if isinstance(among, tuple) else None,
    )


def _judge_collection(result: Result, collection: list[Solution], allowed: list[Solution]) -> None:
    require(len(collection) == result.r, f"there are {len(collection)} solutions, not {result.r}")
    for solution in collection:
        require(solution in allowed, f"{sorted(solution)} is not a solution that the question allows")
    require(not result.options.distinct or len(set(collection)) == result.r, "a solution is repeated")
    value = reference.value(collection, result.measure)
    require(result.diversity == value, f"the diversity is {value}, not {result.diversity}")
    closed = result.upper_bound == value and (result.cover_proved or result.options.cover != "most")
    require((result.status == "optimal") == closed, f"{result.status} with the bound {result.upper_bound}")


def _judge_count(message: str, count: int, best: int | None) -> None:
    require(best is None, f"there are enough solutions, but the message is {message!r}")
    stated = re.search(r"only (\d+) ", message)
    require((int(stated[1]) if stated else 0) == count, f"{count} solutions, but the message is {message!r}")
