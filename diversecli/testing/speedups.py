"""Holds a problem's speed-ups to their contracts."""

from __future__ import annotations

from collections import Counter
from random import Random

import numpy as np

from diversecli.model.clock import Clock
from diversecli.model.problem import Kernel, Problem
from diversecli.model.solutions import Solution, as_mask, as_solution
from diversecli.model.speedups import Annealer, Sweep, Walker
from diversecli.testing import reference
from diversecli.testing.reference import require


def check_speedups(rng: Random, problem: Problem, valid: set[Solution]) -> None:
    """`valid` holds all solutions, and is not empty."""
    for row in problem.rows(Clock()):
        for each in valid:
            total = sum(row.coefficients.get(v, 0) for v in each) - sum(map(each.issuperset, row.pairs))
            require(total >= row.least, f"rows() has {row}, which the solution {sorted(each)} violates")
    _check_couplings(problem, valid)
    if (batches := problem.minimal_batches(k := rng.randint(0, problem.size), Clock())) is not None:
        minimal = [each for each in valid if len(each) <= k and not any(each - {v} in valid for v in each)]
        listed = Counter(as_solution(mask) for masks in batches for mask in masks)
        require(listed == Counter(minimal), f"minimal_batches({k}) does not list each of them once")
    if (kernel := problem.kernel(Clock())) is not None:
        _check_kernel(kernel, valid)
    prices = np.array([rng.uniform(0, 2) for _ in range(problem.size)])
    if (built := problem.solution_for_prices(prices, 1000, rng.randrange(2**31), Clock())) is not None:
        require(built in valid, f"solution_for_prices() returns {sorted(built)}, which is not a solution")
    if (annealer := problem.annealer(Clock())) is not None:
        _check_annealer(rng, annealer, problem.size, valid)
    if problem.size and (walker := problem.walker(Clock())) is not None:
        _check_walker(rng, walker, problem.size, valid)


def _check_couplings(problem: Problem, valid: set[Solution]) -> None:
    """The complement of a largest non-solution is a minimal set to hit."""
    everything, groups = frozenset(range(problem.size)), list(map(frozenset, problem.couplings()))
    for each in reference.subsets(problem.size):
        if each not in valid and all(each | {v} in valid for v in everything - each):
            members = everything - each
            covered = len(members) < 2 or any(members <= group for group in groups)
            require(covered, f"every solution hits {sorted(members)}, which lies in no group of couplings()")


def _check_kernel(kernel: Kernel, valid: set[Solution]) -> None:
    inner = reference.solutions(kernel.problem)
    lifted = [kernel.taken.union(kernel.elements[v] for v in each) for each in inner]
    require(valid.issuperset(lifted), "a solution of kernel() does not solve the problem")
    keeps_minimum = inner and len(inner[0]) + len(kernel.taken) == min(map(len, valid))
    require(keeps_minimum, "kernel() changes the minimum size")


def _check_annealer(rng: Random, annealer: Annealer, size: int, valid: set[Solution]) -> None:
    start = rng.choice(sorted(valid, key=sorted))
    current, best, costs = (
        as_mask(start, size),
        as_mask(start, size),
        np.array([rng.random() for _ in range(size)]),
    )
    before = costs[best].sum()
    if size:
        annealer(current, best, costs, len(start), rng.random() + 0.01, 200, rng.randrange(2**31))
    require({as_solution(current), as_solution(best)} <= valid, "the annealer left the solutions")
    require(best.sum() <= len(start) and costs[best].sum() <= before, "the annealer's best got worse")


def _check_walker(rng: Random, walker: Walker, size: int, valid: set[Solution]) -> None:
    taken, costs = as_mask(rng.choice(sorted(valid, key=sorted)), size), np.ones(size, np.int64)
    for minimal in False, True, True:
        prices, limit = np.array([rng.uniform(-1, 2) for _ in range(size)]), rng.randint(0, size)
        heat, seed = rng.random() + 0.01, rng.randrange(2**31)
        walker.walk(walker.data, Sweep(taken, prices, costs, limit, 0.5, heat, 50, 50, minimal, seed))
        require((reached := as_solution(taken)) in valid, "the walker left the solutions")
        spare = minimal and any(reached - {v} in valid for v in reached)
        require(not spare, "the walker ended at a solution that is not minimal")
