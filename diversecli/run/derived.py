"""Two side questions, each answered as the minimum of a derived problem."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from diversecli.model.clock import Clock
from diversecli.model.conditions import with_conditions
from diversecli.model.costs import total
from diversecli.model.family import Array, SetFamily
from diversecli.model.problem import Problem
from diversecli.model.rows import NO_ROWS, Rows
from diversecli.model.set_problem import SetProblem
from diversecli.model.solutions import Solution, as_mask, as_solution
from diversecli.run.setting import Setting
from diversecli.search.minimum import Minimum

Minimize: TypeAlias = Callable[[Problem, Array | None, Solution | None], Minimum]
"""The record of a problem with these costs, after a search from this start."""


class Most(NamedTuple):
    sets: int
    proved: bool
    solution: Solution | None
    """Of the engines' problem: one that meets so many, within the limit. None if none is known."""


def most_met(setting: Setting, minimize: Minimize, clock: Clock) -> Most:
    """Each set gets an extra element of cost 1 that lets it off. The real elements cost nothing."""
    assert setting.demands is not None
    choices, size, k = setting.choices, len(setting.choices.free), setting.affordable(setting.limit(0))
    fixed = setting.mask(choices.included), setting.mask(choices.free)
    rows = setting.demands.rows.restrict(*fixed)
    rows = replace(rows, limits=rows.limits.clip(min=0))
    quotas = setting.quotas.rows(complemented=False) if setting.quotas else (NO_ROWS, NO_ROWS)
    at_least, at_most = (each.restrict(*fixed) for each in quotas)
    at_most += Rows(SetFamily.of([range(size)]), setting.units, np.array([min(k, int(setting.units.sum()))]))
    extras, ends = np.arange(size, size + len(rows)), rows.sets.starts[1:]
    sets = SetFamily.from_sizes(rows.sets.sizes + 1, np.insert(rows.sets.members, ends, extras))
    excusable = Rows(sets, np.insert(rows.amounts, ends, rows.limits), rows.limits)
    problem = with_conditions(SetProblem(size + len(rows), ()), excusable + at_least, at_most=at_most)
    start = _greedy_cover(rows, at_most, setting.units, as_mask(setting.problem.greedy(), size), clock)
    costs = np.repeat(np.array([0, 1], np.int64), [size, len(rows)])
    minimum = minimize(problem, costs, as_solution(np.append(start, rows.totals(start) < rows.limits)))
    if not minimum.feasible:
        return Most(0, minimum.proved, None)
    solution = frozenset(v for v in minimum.solution if v < size)
    return Most(int((rows.totals(as_mask(solution, size)) >= rows.limits).sum()), minimum.proved, solution)


def most_listed(setting: Setting, listed: Iterable[Solution], clock: Clock) -> Most:
    """The same, where the user's list has all solutions."""
    assert setting.demands is not None
    k, most = setting.affordable(setting.limit(0)), 0
    lenient = replace(setting, options=replace(setting.options, minimal=False))
    for each in listed:
        clock.check(setting.instance.size)
        if lenient.fault(each) is None and total(setting.units, setting.choices.inward(each)) <= k:
            most = max(most, setting.demands.met(setting.mask(each)))
    return Most(most, True, None)


def _greedy_cover(rows: Rows, at_most: Rows, costs: Array, mask: Array, clock: Clock) -> Array:
    """Again and again the element that fits, and closes the largest share of the shortfalls for its cost."""
    owners, limit_of = rows.sets.owners, at_most.sets.owners
    with clock.within(seconds=clock.seconds_left / 10) as brief:
        while True:
            brief.check(len(owners) / 20)
            short = (rows.limits - rows.totals(mask)).clip(min=0)[owners]
            gains = np.bincount(
                rows.sets.members, np.minimum(rows.amounts, short) / short.clip(min=1), len(mask)
            )
            room = (at_most.limits - at_most.totals(mask))[limit_of]
            gains[mask] = gains[at_most.sets.members[at_most.amounts > room]] = 0
            if not gains.any():
                break
            mask[(gains / (costs + 1e-9)).argmax()] = True
    return mask


def quota_to_blame(setting: Setting, minimize: Minimize, clock: Clock) -> str | None:
    """A sentence on a quota that rules out every solution without the help of the others that cap it."""
    quotas, choices = setting.quotas, setting.choices
    assert quotas is not None
    sizes, free = quotas.members.sizes, np.array(choices.free, np.int64)
    uncapped = quotas._replace(least=0 * sizes) if setting.maximises else quotas._replace(most=sizes)
    problem, taken = replace(setting, quotas=uncapped).problem, setting.mask(choices.taken)
    caps = quotas.rows(setting.maximises)[1]
    for index in np.flatnonzero(caps.limits < sizes).tolist():
        clock.check(problem.size)
        inside = setting.mask(quotas.members[index].tolist())
        rest = problem.restrict(as_solution(~inside[free]), np.flatnonzero(inside[free]).tolist())
        fixed = int((inside & taken).sum())
        if (
            fixed + len(rest.greedy())
            > caps.limits[index]
            < (least := fixed + minimize(rest, None, None).lower_bound)
        ):
            return quotas.breach(
                index, int(sizes[index]) - least if setting.maximises else least, "every solution"
            )
    return None
