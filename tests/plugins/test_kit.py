"""`diversecli.testing` passes the built-in plugins, and catches each kind of mistake."""

import subprocess
import sys
from dataclasses import dataclass
from itertools import combinations, combinations_with_replacement
from random import Random

import networkx as nx
import pytest

from diverse_augmenters import Flow
from diverse_engines import BuiltIn
from diversecli.plugin import Declined, Instance, ProblemSpec, SetFamily, SetProblem
from diversecli.testing import brute_force, check_augmenter, check_case, check_engine, check_problem


def hits_all(instance, candidate):
    return not any(map(candidate.isdisjoint, instance.sets))


def leaves_forest(instance, candidate):
    edges = [
        (ends[0], ends[-1]) for ends in (*instance.sets, *instance.doubled) if candidate.isdisjoint(ends)
    ]
    return not edges or nx.is_forest(nx.MultiGraph(edges))


@pytest.mark.parametrize(("name", "definition"), [("hs", hits_all), ("vc", hits_all), ("fvs", leaves_forest)])
def test_the_built_in_problems(name, definition):
    check_problem(name, definition, engines=["fpt"], cases=40)


@pytest.mark.parametrize("seed", range(30))
def test_brute_force_agrees_with_the_plainest_loop(seed):
    rng = Random(seed)
    sets, k, r = [rng.sample(range(4), 2) for _ in range(3)], rng.randint(1, 3), rng.randint(1, 5)
    covers = [set(each) for size in range(k + 1) for each in combinations(range(4), size)]
    covers = [each for each in covers if all(each.intersection(edge) for edge in sets)]
    for distinct, tuples in (True, combinations), (False, combinations_with_replacement):
        gaps = [[len(a ^ b) for a, b in combinations(each, 2)] or [0] for each in tuples(covers, r)]
        for measure, join in ("sum", sum), ("min", min):
            found = brute_force(SetProblem(4, sets), k=k, r=r, measure=measure, distinct=distinct)
            assert found == max(map(join, gaps), default=None)


def test_brute_force_honours_the_choices():
    path = SetProblem(3, [(0, 1), (1, 2)])
    assert brute_force(path, k=2, r=2) == 3
    assert brute_force(path, k=2, r=2, include=[0]) == 2
    assert brute_force(path, k=2, r=2, exclude=[1]) == 0
    assert brute_force(path, k=3, r=3, minimal=True, distinct=True) is None


@dataclass
class Scripted:
    run: object
    reason: str | None = None
    name = "scripted"
    summary = "Does as the test says."

    def declines(self, problem, question):
        return self.reason


def claim_optimal(search):
    if search.collection:
        search.bound(search.diversity)


@pytest.mark.parametrize(
    ("engine", "options", "complaint"),
    [
        (Scripted(claim_optimal), {"exact": False}, "is reachable"),
        (Scripted(lambda search: None), {}, "the run ended|not infeasible"),
        (Scripted(lambda search: search.offer([()] * 2)), {"r": 2, "exact": False}, "PluginError"),
        (Scripted(lambda search: 1 / 0), {}, "ZeroDivisionError"),
        (Scripted(None, "never"), {"k": 9, "exclude": ()}, "declined every case"),
    ],
)
def test_a_wrong_engine_is_caught(engine, options, complaint):
    with pytest.raises(AssertionError, match=complaint):
        check_engine(engine, **options)


def test_a_wrong_count_is_caught_and_the_case_is_shown():
    edge = Instance(range(2), SetFamily.of([(0, 1)]))
    with pytest.raises(AssertionError, match=r"(?s)3 solutions, but .*only 1.*sets \[\(0, 1\)\]"):
        check_case(Scripted(lambda search: search.exhausted()), "vc", edge, k=2, r=4, distinct=True)


def test_a_heuristic_passes_when_it_need_not_be_exact():
    check_engine(Scripted(lambda search: None), cases=30, exact=False)


def test_one_case_in_its_own_labels():
    edge = Instance(["u", "v"], SetFamily.of([(0, 1)]))
    assert sorted(check_case(BuiltIn("fpt", ""), "vc", edge, k=2, r=2, include=("v",)).solutions) == [
        ["u", "v"],
        ["v"],
    ]
    assert check_case(Scripted(None, "never"), "vc", edge, k=1) is None


@pytest.mark.parametrize(
    ("method", "body", "complaint"),
    [
        ("is_solution", lambda self, candidate: True, "is_solution"),
        ("trim", lambda self, solution: frozenset(solution), "trim"),
        ("greedy", lambda self: frozenset(range(self.size)), "greedy"),
        ("restrict", lambda self, taken, free: SetProblem(len(free), []), "restrict"),
        ("classes", lambda self, k, clock: iter([]), "leaves out"),
        ("classes", lambda self, k, clock: iter([()]), "a pick is no solution"),
        ("minimal_batches", lambda self, k, clock: iter([]), "each of them once"),
        ("solution_for_prices", lambda self, prices, steps, seed, clock: frozenset(), "not a solution"),
        ("missed", lambda self, candidate: [s[:1] for s in SetProblem.missed(self, candidate)], "avoids"),
    ],
)
def test_a_wrong_method_of_a_problem_is_caught(method, body, complaint):
    wrong = type("Wrong", (SetProblem,), {method: body})
    spec = ProblemSpec(name="wrong", summary="", build=lambda instance: wrong(instance.size, instance.sets))
    with pytest.raises(AssertionError, match=complaint):
        check_problem(spec, engines=())


def test_a_problem_that_is_not_the_defined_one_is_caught():
    with pytest.raises(AssertionError, match="the definition"):
        check_problem("vc", leaves_forest, engines=())


def decline(*arguments):
    raise Declined("never")


@pytest.mark.parametrize(
    ("body", "complaint"),
    [
        (lambda classes, *rest: [{group[0] for group in groups} for groups in classes], "is reachable"),
        (lambda classes, *rest: [set() for _ in classes], "not of its class"),
        (lambda *arguments: None, "returned None"),
        (decline, "declined every case"),
    ],
)
def test_a_wrong_augmenter_is_caught(body, complaint):
    augmenter = Flow()
    augmenter.augment = body
    with pytest.raises(AssertionError, match=complaint):
        check_augmenter(augmenter, cases=40)


def test_the_kit_needs_no_test_framework():
    script = (
        "import sys, diversecli.testing; sys.exit('pytest' in sys.modules or 'hypothesis' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
