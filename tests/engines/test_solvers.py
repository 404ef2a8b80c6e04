"""The solvers, and the proofs that rest on them, against brute force."""

import subprocess
import sys
from decimal import Decimal
from itertools import product
from pathlib import Path
from random import Random

import networkx as nx
import numpy as np
import pytest

from diverse_engines.backends.model import IntegerProgram
from diverse_engines.backends.sat import Sat
from diverse_engines.minimum import cores, integer_program
from diverse_engines.minimum.cores import Cores
from diverse_engines.minimum.packing import knapsack_bound
from diverse_engines.presolve.reduced_costs import affordable
from diverse_engines.race import finish
from diverse_engines.subproblem import Solutions
from diversecli import solve
from diversecli.plugin import Clock, Row, as_mask, as_solution
from drawn import costed, random_problem, subsets

CASE = Path(__file__).parent / "cases/large-costs"


def test_large_costs_give_the_true_optimum():
    files = {"costs": CASE / "costs.csv", "given": CASE / "given.txt"}
    result = solve(
        "vc",
        CASE / "g.gr",
        budget=Decimal("26745701.95"),
        r=2,
        engine="joint",
        threads=1,
        time_limit=0,
        **files,
    )
    assert (result.status, result.diversity) == ("optimal", 600)


@pytest.mark.parametrize("seed", range(120))
def test_a_rounded_model_allows_all_that_the_exact_one_does(seed):
    rng, model = Random(seed), IntegerProgram(seed)
    variables = [model.variable() for _ in range(6)]
    gains, *rows = (
        [rng.randint(-1, 2) * rng.randrange(2 ** rng.choice([4, 33, 56])) for _ in variables]
        for _ in range(3)
    )
    point = [rng.randint(0, 1) for _ in variables]

    def total(row, values):
        return sum(a * x for a, x in zip(row, values, strict=True))

    model.row(zip(variables, rows[0], strict=True), lower=total(rows[0], point))
    model.row(zip(variables, rows[1], strict=True), upper=total(rows[1], point))
    model.maximize(zip(variables, gains, strict=True))
    allowed = [
        x
        for x in product((0, 1), repeat=6)
        if total(rows[0], x) >= total(rows[0], point) and total(rows[1], x) <= total(rows[1], point)
    ]
    assert finish(model.solve(Clock(), 1)).bound >= max(total(gains, x) for x in allowed)


def test_the_last_solution_is_read_after_a_stop(monkeypatch):
    model, clock = IntegerProgram(0), Clock()
    variable, run = model.variable(gain=1), model._solver.Solve
    monkeypatch.setattr(model._solver, "Solve", lambda settings: (run(settings), clock.stop())[0])
    assert (finish(model.solve(clock, 1)).found, model.values([variable]).tolist()) == (True, [1])


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux says how much memory is left")
def test_a_model_that_cannot_fit_is_skipped(tmp_path):
    nx.write_edgelist(nx.gnm_random_graph(3000, 9000, seed=0), file := tmp_path / "graph.edges", data=False)
    script = f"""
import resource, psutil, ortools.linear_solver.pywraplp, diversecli
room = psutil.Process().memory_info().vms + 600_000_000
resource.setrlimit(resource.RLIMIT_AS, (room, room))
options = dict(k=2900, r=6, measure="min", engine="joint", threads=1, time_limit=0)
result = diversecli.solve("vc", {str(file)!r}, **options)
print(len(result.solutions), result.notes)"""
    printed = subprocess.check_output(
        [sys.executable, "-c", script], text=True, env={"DIVERSE_WITHOUT": HEURISTICS}
    )
    assert printed.startswith("6 ")
    assert "joint model ran out of memory" in printed


HEURISTICS = (
    ",".join(f"minimum/{name}" for name in ("weighting", "annealing", "cores", "CP-SAT", "tables"))
    + ",meanwhile/weighting"
)


def test_sat_answers_with_very_many_variables():
    sat = Sat(400_000)
    sat.add([1, 400_000])
    assert finish(sat.solve([-1], Clock(steps=1e7)))


@pytest.mark.parametrize("seed", range(60))
def test_at_most_and_require(seed):
    rng, sat = Random(seed), Sat(5)
    top = rng.choice([1, 3, 9, 10**15])
    weights = {rng.choice([-x, x]): rng.randint(1, top) for x in range(1, 6)}
    limit, count = rng.randint(-1, sum(weights.values())), rng.randint(1, 5)
    switch, counter = sat.at_most(weights, limit, Clock()), Sat(5)
    counter.require(list(weights), count)
    for values in product(*((-x, x) for x in range(1, 6))):
        total, allowed = sum(weights.get(x, 0) for x in values), finish(sat.solve([switch, *values], Clock()))
        assert allowed == (total <= limit) or (allowed and limit >= 40 and total <= 1.2 * limit)
        assert finish(counter.solve(values, Clock())) == (sum(x in weights for x in values) >= count)


@pytest.mark.parametrize("method", [cores.minimize, integer_program.minimize])
def test_the_least_cost(method):
    rng = Random(0)
    for _ in range(200):
        minimum, every = costed(rng, random_problem(rng, 9))
        finish(method(minimum, Clock()))
        assert (minimum.cost, minimum.proved) == (min(every.values()), True)


def test_one_row_bounds_the_cost():
    rng, raised = Random(1), 0
    for _ in range(300):
        costs = np.array([rng.choice([0, 1, 2, 7, 2**56]) for _ in range(5)])
        row = Row({v: rng.randint(-2, 6) for v in range(rng.randint(0, 5))}, rng.randint(-2, 12))
        meeting = [s for s in subsets(5, 5) if sum(row.coefficients.get(v, 0) for v in s) >= row.least]
        assert all(knapsack_bound(row, costs) <= costs[list(each)].sum() for each in meeting)
        raised += knapsack_bound(row, costs) > 0
    assert raised > 30
    assert knapsack_bound(Row(dict.fromkeys(range(9), 3), 10), np.ones(9, int)) == 4


def test_the_cores_describe_the_cheap_solutions():
    rng = Random(1)
    for _ in range(200):
        minimum, every = costed(rng, random_problem(rng, 8))
        own, k = Cores.of(minimum, Clock()), rng.choice(sorted(every.values())[:6])
        finish(own.minimize(minimum, Clock()))
        cheapest = np.array(
            [as_mask(each, minimum.problem.size) for each in every if every[each] == minimum.cost]
        )
        assert own.fixed().holds(cheapest)
        for v in range(minimum.problem.size):
            mask = finish(own.find(k, [v + 1], Clock()))
            assert (mask is not None) == any(v in each and cost <= k for each, cost in every.items())
            assert mask is None or every[as_solution(mask)] <= k


def test_reduced_costs_rule_out_no_solution():
    rng, ruled_out = Random(2), 0
    for _ in range(300):
        if (problem := random_problem(rng, 9)).sets is not None:
            minimum, every = costed(rng, problem)
            k = rng.choice(sorted(every.values())[:4])
            allowed = finish(affordable(Solutions(minimum, k), Clock()))
            assert all(allowed[list(each)].all() for each, cost in every.items() if cost <= k)
            assert minimum.lower_bound <= min(every.values())
            ruled_out += (~allowed & (minimum.costs <= k)).any()
    assert ruled_out > 30
