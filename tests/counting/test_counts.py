"""Counts, lists, shares and draws against brute force, on each path that they can take."""

import math
from collections import Counter
from fractions import Fraction
from itertools import islice
from random import Random
from types import SimpleNamespace

import networkx as nx
import pytest

from diverse_engines import BuiltIn
from diverse_engines.diagram.building import listing
from diversecli import UsageError, count, list_solutions
from diversecli.model import clock
from diversecli.model.options import Options
from diversecli.registry import installed
from diversecli.run import counting as job
from diversecli.testing.cases import random_costs, random_instance, random_options
from diversecli.testing.judging import Answers

NAMES = "hs", "vc", "fvs", "dfvs", "fas", "ds"


def cases(seed, number):
    rng = Random(seed)
    for _ in range(number):
        spec = installed().problems.get(rng.choice(NAMES))
        instance = random_instance(rng, spec)
        problem = spec.build(instance)
        drawn = random_options(rng, problem, {})
        options = {name: drawn[name] for name in drawn.keys() - {"r", "measure", "distinct"}}
        if rng.random() < 0.3:
            costs = random_costs(rng, problem.size)
            options |= {"k": None, "costs": costs, "slack": rng.choice([0, 0, "50%", *costs.values()])}
        yield (
            spec.name,
            instance,
            options | {"threads": rng.randint(1, 2)},
            Answers(problem, Options(**options)).allowed,
        )


@pytest.fixture(params=["tables", "SAT", "streaming"])
def path(request, monkeypatch):
    if request.param != "tables":
        monkeypatch.setenv("DIVERSE_WITHOUT", "glance/tables,diagram/tables")
        monkeypatch.setattr(listing, "_MOST_BLOCKED", 3)
    if request.param == "streaming":
        monkeypatch.setattr(job, "_SOLUTIONS_WORTH_WAITING", 0)
    return len(request.param)


def test_lists(path):
    for name, instance, options, allowed in cases(path, 150):
        assert sorted(list_solutions(name, instance, **options)) == sorted(map(sorted, allowed)), options


def test_counts_shares_and_choices(path):
    for name, instance, options, allowed in cases(path + 1, 150):
        found, uses = count(name, instance, **options), Counter(v for each in allowed for v in each)
        assert (found.count, found.notes) == (len(allowed), []), options
        if allowed:
            assert found.always == sorted(v for v in uses if uses[v] == len(allowed))
            assert found.never == [v for v in instance.labels if v not in uses]
            assert found.shares == {v: Fraction(n, len(allowed)) for v, n in uses.items() if n < len(allowed)}
            assert math.prod(choice.count for choice in found.choices) == len(allowed)
        for choice in found.choices:
            ways = {each.intersection(choice.elements) for each in allowed}
            assert len(ways) == choice.count
            assert ways.issuperset(map(frozenset, choice.options))


def test_draws_are_uniform():
    graph = nx.disjoint_union(nx.cycle_graph(5), nx.path_graph(6))
    for slack in 0, 1:
        solutions = count("vc", graph, slack=slack).count
        drawn = Counter(map(tuple, list_solutions("vc", graph, slack=slack, sample=60 * solutions, seed=3)))
        chi_square, freedom = sum((n - 60) ** 2 / 60 for n in drawn.values()), solutions - 1
        assert len(drawn) == solutions
        assert abs(chi_square - freedom) < 3 * math.sqrt(2 * freedom)


def test_a_seed_fixes_the_draws_among_very_many():
    graph = nx.path_graph(300)
    first, again, other = (list(list_solutions("vc", graph, k=300, sample=200, seed=s)) for s in (1, 1, 2))
    assert first == again != other
    assert sum(0 in each for each in first) == pytest.approx(200 * 0.618, abs=20)


@pytest.mark.parametrize(
    ("name", "graph", "options", "published"),
    [
        ("vc", nx.grid_2d_graph(7, 7), {"k": 49}, 1280128950),  # OEIS A006506
        ("vc", nx.strong_product(nx.path_graph(8), nx.path_graph(8)), {}, 281571),  # OEIS A018807
        ("vc", [(v, -v) for v in range(1, 501)], {}, 2**500),
    ],
    ids=["grid", "king", "matching"],
)
def test_known_counts(name, graph, options, published):
    assert count(name, graph, **options).count == published


def test_a_list_starts_at_once_and_stops_at_its_limit():
    graph = nx.grid_2d_graph(6, 6)
    first = list(list_solutions("vc", graph, k=36, limit=100))
    assert len(set(map(tuple, first))) == 100
    assert first == list(islice(list_solutions("vc", graph, k=36), 100))


def test_the_time_limit_states_nothing_unproved(monkeypatch):
    time, minimize = SimpleNamespace(now=0, monotonic=lambda: time.now), BuiltIn.minimize
    monkeypatch.setattr(clock, "time", time)
    with monkeypatch.context() as patch:
        patch.setattr(BuiltIn, "minimize", lambda *arguments: setattr(time, "now", 1) or minimize(*arguments))
        found = count("vc", nx.gnm_random_graph(400, 2400, seed=1), time_limit=0.5)
    assert (found.count, found.always, found.never, found.k) == (None, [], [], None)
    assert found.message == "stopped before the minimum was known: try a longer time_limit"
    with pytest.raises(TimeoutError, match="cut the list short after"):
        for _ in list_solutions("vc", nx.path_graph(200), k=200, time_limit=2):
            time.now = 4


@pytest.mark.parametrize("options", [{"r": 3}, {"limit": -1}, {"limit": 1, "sample": 1}, {"sample": 1.5}])
def test_bad_options(options):
    with pytest.raises(UsageError, match=next(iter(options))):
        list_solutions("vc", [(1, 2)], **options)
