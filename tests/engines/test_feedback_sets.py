"""The reductions and the enumeration for Feedback Vertex Set, and the methods that rest on them."""

from contextlib import suppress
from itertools import islice
from random import Random

import networkx as nx
import numpy as np
import pytest

from diverse_engines.bounds import prover
from diverse_engines.diagram.building.tabulation import settle_minimum
from diverse_engines.heuristics import replacement
from diverse_engines.minimum import construction, enumeration
from diverse_engines.race import finish
from diverse_problems.fvs.beam import beam_search
from diverse_problems.fvs.kernel import _Reducer
from diverse_problems.fvs.ordering import frontier_size, linear_order
from diverse_problems.fvs.problem import FeedbackVertexSet
from diversecli.plugin import Clock, Minimum, Question, Search, Stopped, as_solution
from diversecli.testing import brute_force
from drawn import instance, random_graph, solutions


def drawn(rng, size):
    """With triangles, double edges and excluded vertices, which the rules are about. It has a solution."""
    graph = nx.powerlaw_cluster_graph(size, rng.randint(2, 4), rng.random(), seed=rng.randrange(999))
    edges, doubling = [edge for edge in graph.edges if rng.random() < 0.85], rng.choice([0, 0.1, 0.5])
    whole = FeedbackVertexSet.from_instance(
        instance(size, edges, [e for e in edges if rng.random() < doubling])
    )
    free = [v for v in range(size) if rng.random() < 0.85]
    return whole.restrict(frozenset(), free) if whole.is_solution(frozenset(free)) else whole


def smallest(problem):
    """By tables, which use neither the rules nor the enumeration."""
    finish(settle_minimum(record := Minimum(problem, Clock(), 1, 0), Clock()))
    return record.solution


def test_the_kernel_keeps_the_minimum():
    rng, shrunk = Random(0), 0
    for _ in range(300):
        problem = drawn(rng, rng.randint(6, 20))
        kernel = problem.kernel(Clock())
        lifted = kernel.taken.union(kernel.elements[v] for v in smallest(kernel.problem))
        assert problem.is_solution(lifted)
        assert len(lifted) == len(smallest(problem))
        shrunk += 0 < kernel.problem.size < problem.size
    assert shrunk > 20


def test_crowns_keep_the_minimum():
    """Many vertices of low degree between a few hubs."""
    rng, crowned = Random(5), 0
    for _ in range(150):
        hubs, size = rng.randint(4, 7), rng.randint(14, 26)
        edges = [(u, v) for v in range(hubs, size) for u in rng.sample(range(hubs), rng.choice([3, 3, 4]))]
        edges += [sorted(rng.sample(range(size), 2)) for _ in range(rng.randint(0, 4))]
        whole = FeedbackVertexSet.from_instance(instance(size, set(map(tuple, edges))))
        free = [v for v in range(size) if rng.random() < 0.9]
        problem = whole.restrict(frozenset(), free) if whole.is_solution(frozenset(free)) else whole
        reducer = _Reducer(problem.graph, Clock())
        reducer.replace_crowns()
        graph, elements = reducer.graph()
        lifted = frozenset(elements[v] for v in smallest(FeedbackVertexSet(graph)))
        assert problem.is_solution(lifted)
        assert len(lifted) == len(smallest(problem))
        crowned += len(graph.edges) != len(problem.graph.edges)
    assert crowned > 50


@pytest.mark.parametrize("graph", [nx.wheel_graph(30), nx.triangular_lattice_graph(2, 20)])
def test_the_kernel_solves_graphs_that_have_no_paths(graph):
    edges = nx.convert_node_labels_to_integers(graph).edges
    assert FeedbackVertexSet.from_instance(instance(len(graph), edges)).kernel(Clock()).problem.size == 0


def test_each_minimal_solution_is_listed_once():
    rng = Random(1)
    for _ in range(150):
        whole = (
            FeedbackVertexSet.from_instance(random_graph(rng, 9)) if rng.random() < 0.4 else drawn(rng, 10)
        )
        problem = whole.restrict(frozenset(), [v for v in range(whole.size) if rng.random() < 0.9])
        every = set(solutions(problem))  # there may be none
        k = min(map(len, every), default=3) + rng.randint(-1, 2)
        wanted = [each for each in every if len(each) <= k and all(each - {v} not in every for v in each)]
        listed = [as_solution(mask) for masks in problem.minimal_batches(k, Clock()) for mask in masks]
        assert sorted(map(sorted, listed)) == sorted(map(sorted, wanted))


def test_a_long_list_goes_on_where_it_paused():
    """The smallest feedback vertex sets of the 8 × 8 grid are counted in OEIS A398272."""
    batches = grid(8, 8).minimal_batches(18, Clock())
    listed = [mask.tobytes() for masks in batches for mask in masks]
    assert len(listed) == len(set(listed)) == 86888


def test_the_minimum_by_enumeration():
    rng = Random(2)
    for _ in range(100):
        problem = drawn(rng, rng.randint(6, 20))
        record = Minimum(problem, Clock(), 1, 0, start=frozenset(range(problem.size)))
        finish(enumeration.minimize(record, Clock()))
        assert (record.cost, record.proved) == (len(smallest(problem)), True)


def test_a_list_that_has_failed_proves_nothing(monkeypatch):
    def failing(problem, k, clock):
        raise MemoryError
        yield

    monkeypatch.setattr(FeedbackVertexSet, "minimal_batches", failing)
    record = Minimum(problem := drawn(Random(3), 20), Clock(), 1, 0, start=frozenset(range(problem.size)))
    with pytest.raises(MemoryError):
        finish(enumeration.minimize(record, Clock()))
    finish(enumeration.minimize(record, Clock()))
    assert record.lower_bound == 1


def test_the_best_collection_by_enumeration():
    rng = Random(4)
    for _ in range(60):
        problem, measure, minimal = drawn(rng, 7), rng.choice(["min", "sum"]), rng.random() < 0.4
        record, k = Minimum(problem, Clock(), 1, 0), len(problem.greedy()) + rng.randint(0, 1)
        search = Search(record, Question(r=3, measure=measure, minimal=minimal), k, Clock())
        with suppress(Stopped):
            finish(prover.enumerate_all(prover.Prover(search), Clock()))
        optimum = brute_force(problem, k=k, r=3, measure=measure, minimal=minimal)
        assert search.diversity == search.upper_bound == optimum


def test_a_beam_that_holds_every_state_finds_the_least_price():
    rng = Random(6)
    for seed in range(100):
        problem = drawn(rng, rng.randint(5, 11))
        prices = np.array([rng.choice([0, 1, rng.random()]) for _ in range(problem.size)], float)
        order = linear_order(problem.graph, np.random.default_rng(seed))
        if problem.size:
            found, narrow = (
                beam_search(problem.graph, order, prices, steps, 0.5, Clock()) for steps in (1e6, 0)
            )
            assert problem.is_solution(found)
            assert problem.is_solution(narrow)
            least = min(prices[list(each)].sum() for each in solutions(problem))
            assert prices[list(found)].sum() == pytest.approx(least)


def grid(width, length):
    edges = nx.convert_node_labels_to_integers(nx.grid_2d_graph(width, length)).edges
    return FeedbackVertexSet.from_instance(instance(width * length, edges))


def test_the_order_runs_along_a_mesh():
    graph = grid(6, 40).graph
    assert frontier_size(graph, np.arange(240)) == 40
    assert frontier_size(graph, linear_order(graph, np.random.default_rng(0))) <= 7


def test_construction_finds_the_minimum_of_a_mesh_and_declines_a_wide_graph():
    record = Minimum(grid(8, 8), Clock(), 1, 0, start=frozenset(range(64)))
    next(construction.minimize(record, Clock()))
    assert record.cost == 18
    wide = FeedbackVertexSet.from_instance(instance(60, nx.gnm_random_graph(60, 300, seed=0).edges))
    assert list(construction.minimize(Minimum(wide, Clock(), 1, 0), Clock())) == []


def test_constructed_solutions_move_a_collection_apart():
    problem = grid(8, 8)
    record = Minimum(problem, Clock(), 1, 0, start=problem.solution_for_prices(np.ones(64), 1e5, 0, Clock()))
    search = Search(record, Question(r=2, measure="min"), 18, Clock())
    with suppress(Stopped):
        list(islice(replacement.by_construction(search, Clock()), 10))
    assert search.diversity >= 30
