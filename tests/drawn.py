"""Hypothesis strategies for the tests of the algorithms."""

from itertools import combinations
from random import Random

import numpy as np
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from diverse_problems import hitting_set
from diverse_problems.fvs.problem import FeedbackVertexSet
from diversecli.plugin import Clock, Instance, Minimum, Problem, ProblemSpec, Question, Search, SetFamily


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=[HealthCheck.too_slow],
    )


def instance(size, sets, doubled=()):
    return Instance(range(size), SetFamily.of(sets), SetFamily.of(doubled))


class OneEdgeAtATime(Problem):
    def __init__(self, graph):
        super().__init__(graph.size)
        self.edges = list(graph.sets)

    def missed(self, candidate):
        return [edge for edge in self.edges if candidate.isdisjoint(edge)][:1]


BARE = ProblemSpec(name="bare", summary="Has only `missed`.", build=OneEdgeAtATime)
PROBLEMS = "hs", "vc", "fvs", "dfvs", "ds"


def from_seeds(make, *arguments):
    return st.integers(0, 2**32).map(lambda seed: make(Random(seed), *arguments))


def graphs(most=10):
    return from_seeds(random_graph, most)


def problems(most=10):
    return from_seeds(random_problem, most)


def random_graph(rng, most):
    """Some edges are subdivided, which makes the paths that classes are about. Loops and doubles occur."""
    size = max(rng.randint(0, most), rng.randint(0, most))
    corners, density = rng.randint(size // 2, size), rng.choice([0.25, 0.5, 0.8])
    edges = [pair for pair in combinations(range(corners), 2) if rng.random() < density]
    for v in range(corners, size):
        if edges and rng.random() < 0.8:
            a, b = edges.pop(rng.randrange(len(edges)))
            edges += (a, v), (v, b)
    loops = [(v,) for v in range(size) if rng.random() < 0.03]
    return instance(size, edges + loops, [edge for edge in edges if rng.random() < 0.05])


@st.composite
def hypergraphs(draw, most=9):
    size = draw(st.integers(1, most))
    sets = st.sets(st.integers(0, size - 1), min_size=1, max_size=4)
    return instance(size, draw(st.lists(sets, max_size=9)))


def subsets(size, most):
    return [frozenset(each) for count in range(most + 1) for each in combinations(range(size), count)]


def random_problem(rng, most):
    """Of all three kinds, and solvable. Some have elements that are ruled out, as `--exclude` makes them."""
    kind = rng.choice(["hs", "vc", "fvs"])
    if kind == "hs":
        size = rng.randint(2, most)
        sets = [
            rng.sample(range(size), rng.randint(2, min(size, 4))) for _ in range(rng.randint(0, 2 * size))
        ]
        problem = hitting_set(instance(size, sets + [[v] for v in range(size) if rng.random() < 0.03]))
    else:
        problem = (hitting_set if kind == "vc" else FeedbackVertexSet.from_instance)(random_graph(rng, most))
    free = [v for v in range(problem.size) if rng.random() < 0.8]
    return (
        problem.restrict(frozenset(), free)
        if rng.random() < 0.4 and problem.is_solution(frozenset(free))
        else problem
    )


def solutions(problem):
    """All of them, the smallest first."""
    return [
        each for each in subsets(problem.size, problem.size) if next(iter(problem.missed(each)), None) is None
    ]


def new_search(problem, k, **question):
    return Search(Minimum(problem, Clock(), threads=1, seed=0), Question(**question), k, Clock())


def costed(rng, problem):
    """A record with costs of any allowed size, and the cost of each solution."""
    top = rng.choice([1, 3, 20, 2**31, 2**56])
    costs = np.array([rng.choice([top, top - 1, rng.randint(0, top)]) for _ in range(problem.size)], np.int64)
    return Minimum(problem, Clock(), 1, 0, costs), {
        each: int(costs[list(each)].sum()) for each in solutions(problem)
    }
