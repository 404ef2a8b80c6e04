"""No certificate, however its weights were found, is below the true optimum."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from diverse_engines.backends.formulation import Formulation
from diverse_engines.backends.model import IntegerProgram
from diverse_engines.bounds.oracle import Oracle, on_grid
from diverse_engines.bounds.relaxation import Relaxation
from diverse_engines.certificates import goals
from diverse_engines.race import finish
from diverse_engines.structure.structure import Structure
from diversecli.plugin import Clock, as_mask, as_solution
from diversecli.testing import brute_force
from drawn import new_search, problems, seeded, solutions


@st.composite
def searches(draw):
    """With the solutions within k, and the optimum."""
    problem = draw(problems(7))
    every = solutions(problem)
    k, r = len(every[0]) + draw(st.integers(0, 2)), draw(st.integers(2, 4))
    search = new_search(problem, k, r=r, measure=draw(st.sampled_from(["sum", "min"])))
    if draw(st.booleans()):
        search.minimum.bound(len(every[0]))
    optimum = brute_force(problem, k=k, r=r, measure=search.question.measure)
    return search, [each for each in every if len(each) <= k], optimum


def formulation(search, minimal=False):
    return Formulation(Structure.of(search.minimum), search.k, minimal)


def relaxed(search, goal):
    """Each step's certificate must hold, however far from the optimum it is."""
    return list(Relaxation(formulation(search), goal, Clock()).certificates(Clock()))


@seeded(200)
@given(searches(), st.integers(0, 1000))
def test_any_weights_give_a_bound(case, seed):
    search, allowed, optimum = case
    assert search.upper_bound >= optimum
    weights = np.random.default_rng(seed).normal(size=search.problem.size) * (seed % 3)
    heaviest = max(weights[list(each)].sum() for each in allowed)
    assert all(goal.certify(weights, heaviest).bound >= optimum for goal in goals(search))


@seeded(150)
@given(searches())
def test_the_linear_relaxation(case):
    search, allowed, optimum = case
    for certificate in (each for goal in goals(search) for each in relaxed(search, goal)):
        assert certificate.heaviest + 1e-7 >= max(certificate.weights[list(each)].sum() for each in allowed)
        assert certificate.bound >= optimum


@seeded(80)
@given(searches(), st.booleans(), st.integers(0, 1000))
def test_the_oracle(case, minimal, seed):
    search, allowed, _ = case
    if minimal:
        allowed = [each for each in allowed if all(each - {v} not in allowed for v in each)]
    weights = on_grid(np.random.default_rng(seed).normal(size=search.problem.size))
    oracle = Oracle(search, formulation(search, minimal), Clock())
    bound, mask = finish(oracle.heaviest(weights, as_mask(allowed[0], search.problem.size)))
    assert as_solution(mask) in allowed
    assert np.allclose([bound, weights[mask].sum()], max(weights[list(each)].sum() for each in allowed))


def test_the_solver_does_not_cut_large_domains():
    model = IntegerProgram(seed=0)
    total, parts = model.variable(15_000_000, gain=1), [model.variable() for _ in range(3)]
    model.row([(total, -1), *zip(parts, [7_000_001, 6_000_003, 5_000_009], strict=True)], 0)
    model.row([(part, 1) for part in parts], upper=2)
    assert finish(model.solve(Clock(), effort=5)).bound == 13_000_004
