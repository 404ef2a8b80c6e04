"""Where a reader drops or mirrors sets, their weights, amounts and lines go with them."""

import numpy as np
import pytest
from scipy.sparse import coo_array

from diversecli import InputError
from formats.samples import SAMPLES

VALUES = np.array([[0, 5, 0, 7], [5, 0, 9, 8], [0, 9, 0, 0], [7, 8, 0, 0]])
BANNER = "%%MatrixMarket matrix {} real symmetric\n"
MATRICES = {
    "table": "0 5 0 7\n5 0 9 8\n0 9 0 0\n7 8 0 0\n",
    "coordinates": BANNER.format("coordinate") + "4 4 4\n2 1 5\n4 1 7\n3 2 9\n4 2 8\n",
    "triangle": BANNER.format("array") + "4 4\n" + "\n".join("0507098000"),
    "dense": VALUES,
    "sparse": coo_array(VALUES),
}


@pytest.mark.parametrize("source", MATRICES.values(), ids=MATRICES)
@pytest.mark.parametrize("problem", ["multicut", "fas"])
@pytest.mark.parametrize("least", [0, 6])
def test_each_edge_of_a_symmetric_matrix_costs_its_own_value(read, source, problem, least):
    load, where = read if isinstance(source, str) else read.load, (f"value>{least}",) * bool(least)
    instance = load(source, problem, format="matrix", weighted=True, where=where)
    costs = {(u, v): instance.costs.amount_of([i]) for i, (u, v) in enumerate(instance.arcs.tolist())}
    values = VALUES if problem == "fas" else np.triu(VALUES)
    assert costs == {(u, v): values[u, v] for u, v in np.argwhere(values > least).tolist()}


def test_a_skew_symmetric_matrix_has_no_costs(read):
    text = MATRICES["coordinates"].replace("symmetric", "skew-symmetric")
    assert "'-5', is negative" in read.refusal(text, "fas", format="matrix", weighted=True)


@pytest.mark.parametrize(("problem", "options"), [("vc", {"no_loops": True}), ("mis", {})])
def test_a_set_that_is_dropped_takes_its_amounts_along(read, problem, options):
    text = "set,element,amount\ns,a,1\ns,b,2\nt,c,3\nu,a,4\nu,c,5\n"
    instance = read(text, problem, amounts="amount", **options)
    assert (instance.set_names, instance.amounts.tolist()) == (["s", "u"], [1, 2, 4, 5])


@pytest.mark.parametrize("text", [sample.text for sample in SAMPLES] + ["[]"])
@pytest.mark.parametrize("options", [{}, {"no_loops": True}, {"where": ("value>1",)}, {"weighted": True}])
def test_every_format_is_read_or_refused_for_every_kind_of_problem(read, text, options):
    for problem in "hs", "sc", "vc", "mis", "fas", "multicut":
        try:
            instance = read(text, problem, **options)
        except InputError as error:
            assert str(error).startswith("input")
        else:
            assert instance.costs is None or len(instance.costs.units) == instance.size


def test_a_clause_of_one_is_a_loop_that_can_be_dropped(read):
    assert read.spelled(read("p cnf 3 2\n1 2 0\n3 0\n", no_loops=True)) == "1-2"
