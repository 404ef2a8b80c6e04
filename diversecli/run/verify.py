"""Checks all that a result claims and that needs no search. That leaves out its bound."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

from diversecli.model.clock import Clock
from diversecli.model.costs import Amount
from diversecli.model.instance import Instance
from diversecli.model.problem import ProblemSpec
from diversecli.model.solutions import Solution, distances, diversity
from diversecli.results.findings import Labels, optimum_of
from diversecli.results.origin import mismatch
from diversecli.results.result import Result
from diversecli.results.text import amount, listing
from diversecli.run.report import cover
from diversecli.run.setting import Setting

ROOM = 60


def faults(result: Result, instance: Instance, spec: ProblemSpec) -> Iterator[str]:
    if wrong_file := mismatch(result, instance):
        yield wrong_file
    elif result.instance.elements not in (None, instance.size):
        yield f"the instance has {instance.size} elements, not {result.instance.elements}"
    if result.maximises != spec.maximises:
        yield f"{spec.name} {'maximises' if spec.maximises else 'minimises'}, but the result says otherwise"
    yield from _question_faults(result)
    yield from _budget_faults(result) if result.options.has_costs else _size_limit_faults(result)
    if not result.solutions:
        return
    options = result.options
    number = {str(label): v for v, label in enumerate(instance.labels)}
    named = chain(*result.solutions, options.include, options.exclude)
    if unknown := [label for label in dict.fromkeys(named) if str(label) not in number]:
        yield f"the instance has no element {listing(unknown, ROOM)}"
        return

    def elements(labels: Labels) -> Solution:
        return frozenset(number.get(str(label), -1) for label in labels)

    solutions = [elements(labels) for labels in result.solutions]
    setting = Setting.make(instance, spec, options, Clock())
    if options.cover == "most":
        setting = setting.covering(result.cover or 0)
    if result.cover != cover(setting):
        yield f"the cover is {result.cover}, but the options ask for {cover(setting)}"
    yield from _cover_faults(result, solutions, setting)
    listed = {*(setting.lists.among or ()), *(elements([*each]) for each in options.solutions_in_hand)}
    for index, solution in enumerate(solutions):
        found = [*_solution_faults(result, index, solution, setting), *setting.breaches(solution)]
        if options.among is not None and solution not in listed:
            found.append("is not among those to choose from")
        padding = elements(result.padding[index])
        if not found and padding and (not padding <= solution or setting.invalid(solution - padding)):
            found.append("cannot drop its padding")
        yield from (f"solution {index + 1} {fault}" for fault in found)
    yield from _collection_faults(result, solutions)
    if elements(result.shared) != frozenset.intersection(*solutions):
        yield "shared is not what all solutions hold"
    counts = Counter(chain(*solutions))
    if list(map(elements, result.unique)) != [{v for v in each if counts[v] == 1} for each in solutions]:
        yield "unique is not what sets each solution apart"
    differing = frozenset().union(*solutions) - frozenset.intersection(*solutions)
    if result.parts and sorted(chain.from_iterable(map(elements, result.parts))) != sorted(differing):
        yield "parts does not hold each differing element once"
    if "given" in options.files:
        yield "the given solutions are not recorded"
    for index, given in enumerate(options.solutions_in_hand):
        if solutions[index : index + 1] != [elements([*given])]:
            yield f"solution {index + 1} is not the given one"


def _question_faults(result: Result) -> Iterator[str]:
    options = result.options
    if result.r != options.r:
        yield f"r is {result.r}, but the options ask for {options.r}"
    measure = {"total": "sum", None: result.measure if options.augment else "sum"}.get(
        options.measure, options.measure
    )
    if result.measure != measure:
        yield f"the measure is {result.measure}, but the options ask for {measure}"


def _budget_faults(result: Result) -> Iterator[str]:
    options, budget = result.options, result.budget
    if budget is None:
        if result.solutions:
            yield "the options ask for costs, but there is no budget"
    elif options.budget is None and optimum_of(result) is None:
        yield "the budget follows from the least cost, which is not recorded"
    elif (asked := _other_limit(result, budget, stated=options.budget is not None)) is not None:
        yield f"the budget is {amount(budget)}, but the options ask for {amount(asked)}"


def _other_limit(result: Result, limit: Amount, stated: bool) -> Amount | None:
    """What the options ask for, if that is not the limit.

    A limit from the slack is looser where a better solution turned up later, and then a note says so. A list
    to choose among sets its own.
    """
    options = result.options
    asked = options.limit(optimum_of(result) or 0, result.maximises)
    excused = not stated and (result.notes or (options.among is not None and not options.has_limit))
    return None if limit == asked or (excused and _is_beyond(result, limit, asked)) else asked


def _is_beyond(result: Result, value: Amount, limit: Amount) -> bool:
    return value < limit if result.maximises else value > limit


def _size_limit_faults(result: Result) -> Iterator[str]:
    options = result.options
    if (result.budget, result.minimum_cost, result.costs) != (None, None, None):
        yield "there are costs, but the options ask for none"
    if options.k is not None and result.k != options.k:
        yield f"k is {result.k}, but the options ask for {options.k}"
    elif result.k is not None and optimum_of(result) is not None:
        asked = _other_limit(result, result.k, stated=False)
        if asked is not None:
            yield f"k is {result.k}, but the options ask for {asked}"


def _cover_faults(result: Result, solutions: Sequence[Solution], setting: Setting) -> Iterator[str]:
    demands = None if result.cover is None else setting.demands
    left_out = [demands.left_out(setting.mask(each)) for each in solutions] if demands else []
    if [list(map(str, each)) for each in result.uncovered] != [list(map(str, each)) for each in left_out]:
        yield "uncovered is not what each solution leaves out"
    if demands and result.cover_proved and len(demands.rows) - min(map(len, left_out)) > demands.cover:
        yield f"a solution meets more sets than the proved most of {result.cover}"


def _solution_faults(result: Result, index: int, solution: Solution, setting: Setting) -> Iterator[str]:
    if len(solution) < len(result.solutions[index]):
        yield "lists an element twice"
    if invalid := setting.invalid(solution):
        yield f"is not valid: {invalid}"
    cost, optimum = setting.costs.amount_of(solution), optimum_of(result) or 0
    if (result.minimum_proved or result.maximum_proved) and not invalid and _is_beyond(result, optimum, cost):
        least = "cheaper than the proved least cost" if result.costs else "smaller than the proved minimum"
        yield f"is {'above the proved maximum' if result.maximises else least} {amount(optimum)}"
    if not result.options.has_costs:
        if _is_beyond(result, cost, result.k or 0):
            yield f"has {len(solution)} elements, but k is {result.k}"
        return
    if result.costs is not None and cost != result.costs[index]:
        yield f"costs {amount(cost)}, not {amount(result.costs[index])}"
    if result.budget is not None and _is_beyond(result, cost, result.budget):
        yield f"costs {amount(cost)}, but the budget is {amount(result.budget)}"


def _collection_faults(result: Result, solutions: Sequence[Solution]) -> Iterator[str]:
    if result.options.distinct and len(set(solutions)) < len(solutions):
        yield "a solution occurs twice, although the options ask for distinct ones"
    value, bound = diversity(solutions, result.measure), result.upper_bound or 0
    if value != result.diversity:
        yield f"the diversity is {value}, not {result.diversity}"
    if value > bound:
        yield f"the diversity {value} is above the bound {bound}"
    elif result.options.cover == "most" and not result.cover_proved:
        if result.status == "optimal":
            yield "the status is optimal, but the most sets that can be met is not proved"
    elif (result.status == "optimal") != (value == bound):
        yield f"the status is {result.status}, but the diversity is {value} and the bound {bound}"
    if result.stopped == "target" and value < (result.options.target or 0):
        yield f"the diversity {value} does not reach the target {result.options.target}"
    if distances(solutions).tolist() != result.distances:
        yield "the distance matrix is wrong"
