"""The reductions and the enumeration for Feedback Vertex Set, and the methods that rest on them."""

from contextlib import suppress
from random import Random

import networkx as nx
import pytest

from diverse_engines.bounds import prover
from diverse_engines.diagram.building.tabulation import settle_minimum
from diverse_engines.minimum import enumeration
from diverse_engines.race import finish
from diverse_problems.fvs.kernel import _Reducer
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
    edges = nx.convert_node_labels_to_integers(nx.grid_2d_graph(8, 8)).edges
    batches = FeedbackVertexSet.from_instance(instance(64, edges)).minimal_batches(18, Clock())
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
