"""Reductions, rows and walkers, on instances larger than whole runs can be checked on."""

from functools import partial
from random import Random
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from diverse_engines.backends.formulation import Formulation
from diverse_engines.diagram.building.listing import each_solution
from diverse_engines.heuristics import replacement
from diverse_engines.heuristics.annealing import warm_up
from diverse_engines.minimum import annealing, enumeration, weighting
from diverse_engines.presolve.reduction import kernel
from diverse_engines.race import finish
from diverse_engines.structure.structure import Structure
from diverse_engines.subproblem import Solutions
from diverse_problems import dominating_set, hitting_set
from diverse_problems.directed.digraph import Digraph
from diverse_problems.directed.problem import DirectedCycles
from diverse_problems.fvs.problem import FeedbackVertexSet
from diversecli.plugin import Clock, Minimum, Question, Search, SetProblem, Stopped, Sweep, as_solution
from diversecli.testing.speedups import check_speedups
from drawn import instance, problems, seeded, solutions, subsets


@seeded(300)
@given(problems(11))
def test_rows_kernel_and_walker_keep_their_contracts(problem):
    structure = Structure(problem, np.ones(problem.size, int))
    speedups = SimpleNamespace(
        size=problem.size,
        couplings=lambda: structure.couplings,
        rows=lambda clock: structure.rows,
        kernel=partial(kernel, structure),
        annealer=problem.annealer,
        solution_for_prices=problem.solution_for_prices,
        minimal_batches=problem.minimal_batches,
        walker=lambda clock: structure.walker(minimal=True),
    )
    check_speedups(Random(0), speedups, set(solutions(problem)))


@seeded(200)
@given(problems(10).filter(lambda problem: problem.sets is not None), st.randoms(use_true_random=False))
def test_the_kernel_of_sets_keeps_the_least_cost(problem, rng):
    costs = np.array([rng.randint(0, 3) for _ in range(problem.size)], np.int64)
    smaller = kernel(Structure(problem, costs), Clock())
    lifted = {smaller.taken.union(smaller.elements[v] for v in each) for each in solutions(smaller.problem)}
    assert lifted <= set(every := solutions(problem))
    assert min(costs[list(each)].sum() for each in lifted) == min(costs[list(each)].sum() for each in every)


@seeded(300)
@given(problems(11).filter(lambda problem: problem.sets is not None), st.randoms(use_true_random=False))
def test_each_minimal_hitting_set_within_a_cost_is_listed_once(problem, rng):
    unit, low = rng.choice([1, 1, 10**15]), rng.choice([0, 1])
    costs = np.array([unit * rng.randint(low, 4) + rng.randint(0, 1) for _ in range(problem.size)], np.int64)
    every = {each: costs[list(each)].sum() for each in solutions(problem)}
    k = int(rng.choice(sorted(every.values())[:40])) - rng.randint(0, 1)
    wanted = [each for each in every if every[each] <= k and all(each - {v} not in every for v in each)]
    listed = [
        as_solution(mask) for masks in Structure(problem, costs).minimal_batches(k, Clock()) for mask in masks
    ]
    assert sorted(map(sorted, listed)) == sorted(map(sorted, wanted))


def test_the_list_of_hitting_sets_agrees_with_the_sat_solver_where_the_bound_cuts():
    rng = Random(0)
    for _ in range(12):
        problem = SetProblem(60, [rng.sample(range(60), rng.randint(3, 9)) for _ in range(40)])
        record = Minimum(problem, Clock(), 1, 0, np.array([rng.randint(1, 6) for _ in range(60)]))
        finish(enumeration.minimize(record, Clock()))
        k = record.cost + 2
        wanted = [
            mask for mask in each_solution(Solutions(record, k, minimal=True), Clock()) if mask is not None
        ]
        listed = np.concatenate(list(Structure.of(record).minimal_batches(k, Clock())))
        assert sorted(map(bytes, listed)) == sorted(map(bytes, wanted))
        assert record.lower_bound == (listed @ record.costs).min()


def test_rows_that_were_stopped_midway_are_found_in_full():
    problem = hitting_set(instance(400, nx.gnm_random_graph(400, 2000, seed=0).edges))
    whole, structure = (Structure(problem, np.ones(400, int)) for _ in range(2))
    structure.stop_with(Clock(steps=4000))
    with pytest.raises(Stopped):
        finish(structure.find_rows(Clock()))
    structure.stop_with(Clock())
    next(structure.find_rows(Clock()))
    assert structure.rows == whole.rows


def test_minimal_solutions_meet_the_rows_that_cut_others_off():
    rng, cut = Random(1), 0
    for _ in range(200):
        problem = SetProblem(8, [rng.sample(range(8), rng.choice([1, 2, 2, 2, 3, 4])) for _ in range(7)])
        every = set(solutions(problem))
        rows = Formulation(Structure(problem, np.ones(8, int)), 8, minimal=True).rows()
        for each in every:
            meets = all(sum(row.coefficients.get(v, 0) for v in each) >= row.least for row in rows)
            assert meets or any(each - {v} in every for v in each)
            cut += not meets
    assert cut > 1000


@seeded(100)
@given(problems(9).filter(lambda problem: problem.sets is not None))
def test_essential_sets_and_their_rows_have_the_same_solutions(problem):
    structure = Structure(problem, np.ones(problem.size, int))
    for each in subsets(problem.size, problem.size):
        meets_rows = all(len(each.intersection(row.coefficients)) >= row.least for row in structure.rows)
        assert problem.is_solution(each) == meets_rows == all(map(each.intersection, structure.sets))


@pytest.mark.parametrize(
    ("method", "build", "graph", "minimum"),
    [
        (weighting.minimize, hitting_set, nx.grid_2d_graph(8, 8), 32),
        (weighting.minimize, dominating_set, nx.grid_2d_graph(10, 10), 24),
        (annealing.minimize, hitting_set, nx.grid_2d_graph(8, 8), 32),
        (annealing.minimize, FeedbackVertexSet.from_instance, nx.hypercube_graph(5), 14),
    ],
)
def test_local_search_finds_a_known_minimum(method, build, graph, minimum):
    problem = build(instance(len(graph), nx.convert_node_labels_to_integers(graph).edges))
    record = Minimum(problem, Clock(), 1, 0, start=frozenset(range(problem.size)))
    for _ in method(record, Clock(steps=3e7)):
        if record.cost == minimum:
            break
    assert record.cost == minimum


def test_replacing_crosses_from_one_regular_pattern_to_another():
    """Each smallest solution lies within one side, and many costly steps are between the sides."""
    edges = [(v, 30 + (v + step) % 30) for v in range(30) for step in (0, 1, 3, 7, 12, 20)]
    problem = FeedbackVertexSet.from_instance(instance(60, edges))
    record = Minimum(problem, Clock(), 1, 0, start=problem.trim(range(30)))
    search = Search(record, Question(r=2, measure="min"), record.cost, Clock())
    for _ in replacement.by_annealing(search, Clock(steps=3e7)):
        if search.answered:
            break
    assert search.diversity == 2 * search.k


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(20))
def test_a_hot_walk_closes_no_cycle(seed, directed):
    """In deep trees with hubs, the paths from a vertex's neighbours meet in every possible way."""
    graph, rng = nx.powerlaw_cluster_graph(40, 2 + 2 * directed, 0.3, seed=seed), np.random.default_rng(seed)
    if directed:
        problem = DirectedCycles(Digraph.of(38, 40, rng.permuted(np.array(graph.edges), axis=1)))
    else:
        whole = FeedbackVertexSet.from_instance(instance(40, graph.edges))
        problem = whole.restrict(frozenset(), [v for v in range(40) if v not in (17, 23)])
    walker, prices, current, met = problem.walker(Clock()), rng.random(38) - 0.4, np.ones(38, bool), set()
    for call in range(100):
        minimal = call % 4 == 3
        walker.walk(
            walker.data, Sweep(current, prices, np.ones(38, np.int64), 20, 0.5, 0.5, 100, 0, minimal, call)
        )
        met.add(solution := as_solution(current))
        assert problem.is_solution(solution)
        assert not minimal or problem.trim(sorted(solution)) == solution
    assert len(met) > 50


def test_the_warm_up_leaves_a_record_to_its_search():
    record = Minimum(SetProblem(4, [(0, 1), (2, 3)]), Clock(), 1, 0, start=frozenset(range(4)))
    search = Search(record, Question(r=2, measure="sum"), 2, Clock())
    finish(warm_up(record, Clock()))
    record.offer({0, 2})
    assert list(search.found) == [{0, 2}]
