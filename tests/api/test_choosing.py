"""Given solutions, ties, first answers, and advice that works when it is followed."""

import ast
import re
from collections import Counter, defaultdict
from pathlib import Path

import networkx as nx
import pytest

from diverse_engines.heuristics import replacement
from diversecli import UsageError, solve
from diversecli.plugin import Clock, SetProblem
from diversecli.run.job import Job
from diversecli.search.swaps import spread
from drawn import new_search


def followed(message, options):
    """The options with the first keyword that the message sets."""
    name, value = re.search(r"(\w+)=([\w.]+\b)", message).groups()
    return options | {name: ast.literal_eval(value)}


@pytest.mark.parametrize(
    ("given", "options", "words"),
    [
        ([[1]], {}, "is no solution: it holds none of 2, 3"),
        ([[1, 2]], {"exclude": [1]}, "holds the excluded 1"),
        ([[1, 2]], {"include": [0]}, "lacks the included 0"),
        ([[0, 1, 2]], {"minimal": True, "k": 3}, "is not minimal"),
        ([[1, 2], [2, 1]], {"distinct": True}, "repeats an earlier one"),
    ],
)
def test_a_wrong_given_solution_is_explained(given, options, words):
    with pytest.raises(UsageError, match=words):
        solve("vc", nx.path_graph(4), given=given, **options)


@pytest.mark.parametrize(
    "options", [{"given": [[0, 1, 2]]}, {"given": [[0, 1, 2]], "k": 2}, {"given": [[1, 2]] * 2, "r": 1}]
)
def test_the_way_out_of_a_refusal_works(options):
    with pytest.raises(UsageError) as refusal:
        solve("vc", nx.path_graph(4), **options)
    assert solve("vc", nx.path_graph(4), **followed(str(refusal.value), options)).status == "optimal"


@pytest.mark.parametrize(
    ("graph", "options"),
    [
        (nx.path_graph(10), {"r": 6}),
        (nx.star_graph(8), {"k": 3}),
        (nx.star_graph(8), {}),
        (nx.star_graph(8), {"k": 1}),
        (nx.star_graph(3), {"minimal": True}),
        (nx.path_graph(2), {"measure": "min"}),
        (nx.path_graph(2), {"costs": {0: 1, 1: 2.5}}),
    ],
)
def test_following_advice_changes_the_outcome(graph, options):
    first = solve("vc", graph, **options)
    assert solve("vc", graph, **followed(first.advice, options)).solutions != first.solutions


def test_a_tie_goes_to_more_different_solutions():
    result = solve("vc", nx.path_graph(10), r=8, measure="min")
    assert (result.diversity, len(set(map(tuple, result.solutions)))) == (0, 6)


def test_swaps_give_different_solutions_with_no_solver():
    problem = SetProblem(3000, nx.gnm_random_graph(3000, 7500, seed=1).edges)
    search = new_search(problem, len(problem.greedy()), r=200, measure="sum")
    spread(search, Clock())
    assert len(set(search.collection)) == 200


@pytest.mark.parametrize("name", ["dense_sets.txt", "wide_sets.txt"])
def test_large_sets_start_with_different_solutions_as_good_as_the_greedy(name):
    [file] = Path(__file__).parents[1].rglob(name)
    number = defaultdict(lambda: len(number))
    sets = unhit = [[number[v] for v in line.split()] for line in file.read_text().splitlines()]
    greedy = 0
    while unhit:
        [(best, _)] = Counter(v for each in unhit for v in each).most_common(1)
        greedy, unhit = greedy + 1, [each for each in unhit if best not in each]
    problem = SetProblem(1 + max(map(max, sets)), sets)
    search = new_search(problem, len(problem.greedy()), r=3, measure="sum")
    for _ in replacement.by_weighting(search, Clock(steps=2e6)):
        if len(set(search.collection)) == 3:
            break
    assert (search.k <= greedy, len(set(search.collection))) == (True, 3)


def test_k_follows_a_minimum_that_is_found_late(monkeypatch):
    monkeypatch.setattr(SetProblem, "greedy", lambda problem: frozenset(range(1, problem.size)))
    monkeypatch.setattr(Job, "_minimize", lambda *arguments: None)
    result = solve("vc", nx.star_graph(30), slack=1, r=2, time_limit=0)
    assert (result.k, result.minimum, result.status, result.diversity) == (2, 1, "optimal", 2)
