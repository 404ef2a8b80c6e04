"""Random instances, written in each form and read back, and random damage to such files."""

import bz2
import csv
import gzip
import io
import lzma
import re
from unittest.mock import patch

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from diverse_formats.tables import formats
from diversecli import InputError
from diversecli.reading import stored
from formats.samples import SAMPLES

quick = settings(derandomize=True, database=None, deadline=None, max_examples=25)


def lines(rows, prefix="", suffix="", separator=" "):
    return "".join(prefix + separator.join(map(str, row)) + suffix + "\n" for row in rows)


def as_graph(n, edges):
    graph = nx.MultiGraph()
    graph.add_nodes_from(range(1, n + 1))
    graph.add_edges_from(edges)
    return graph


def metis(n, edges):
    graph = nx.Graph(as_graph(n, edges))
    return lines([[n, graph.number_of_edges()], *(graph[v] for v in graph)])


GRAPHS = {
    "td.gr": lambda n, sets: f"c a graph\np td {n} {len(sets)}\n" + lines(sets),
    "edge.col": lambda n, sets: f"p edge {n} {2 * len(sets)}\n" + lines([*sets, *map(reversed, sets)], "e "),
    "sp.gr": lambda n, sets: f"p sp {n} {len(sets)}\n" + lines(sets, "a ", " 12"),
    "x.graph": metis,
    "x.mtx": lambda n, sets: (
        f"%%MatrixMarket matrix coordinate real general\n{n} {n} {len(sets)}\n" + lines(sets, suffix=" 0.5")
    ),
    "x.graphml": lambda n, sets: "\n".join(nx.generate_graphml(as_graph(n, sets))),
    "x.gml": lambda n, sets: "\n".join(nx.generate_gml(as_graph(n, sets))),
    "networkx.txt": lambda n, sets: "\n".join(nx.generate_edgelist(as_graph(n, sets))),
    "snap.txt": lambda n, sets: "# From\tTo\n" + lines(sets, separator="\t"),
    "weights.txt": lambda n, sets: lines(sets, suffix=" 7.5"),
    "x.csv": lambda n, sets: "Source;Target;Weight\n" + lines(sets, suffix=";3", separator=";"),
}
HYPERGRAPHS = {
    "hs.hgr": lambda n, sets: f"p hs {n} {len(sets)}\n" + lines(sets),
    "htd.hgr": lambda n, sets: f"p htd {n} {len(sets)}\n" + lines([i, *s] for i, s in enumerate(sets, 1)),
    "x.cnf": lambda n, sets: f"p cnf {n} {len(sets)}\n" + lines(sets, suffix="\n0"),
    "hmetis.hgr": lambda n, sets: f"{len(sets)} {n}\n" + lines(sets),
    "sets.txt": lambda n, sets: lines(sets),
    "sets.csv": lambda n, sets: lines(sets, separator=","),
}
FORMS = GRAPHS | HYPERGRAPHS
BARE = {"sets.txt": "edgelist", "sets.csv": "csv"}
"""Small numbers in these may as well be counts, or the cells of a 0/1 table."""


@st.composite
def files(draw, name, first=1):
    """A text in this form, the problem to read it for, its vertices and its sets."""
    n = draw(st.integers(1, 12))
    vertex = st.integers(first, first + n - 1)
    least, most = (2, 2) if name in GRAPHS else (1, 5)
    sets = draw(st.lists(st.lists(vertex, min_size=least, max_size=most), min_size=1, max_size=9))
    vertices = {v for each in sets for v in each} if name.endswith(("txt", "csv")) else range(1, n + 1)
    return FORMS[name](n, sets), "vc" if name in GRAPHS else "hs", sorted(vertices), set(map(frozenset, sets))


@st.composite
def saved(draw, text):
    if draw(st.booleans()):
        text = text.upper() if text.startswith(("c", "p", "%", "S")) else text.removesuffix("\n")
    text = text.replace("\n", draw(st.sampled_from(["\n", "\r\n", "\r", " \n"])))
    data = text.encode(draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "latin-1"])))
    return draw(st.sampled_from([bytes, gzip.compress, bz2.compress, quick_xz]))(data)


def quick_xz(data):
    return lzma.compress(data, preset=0)


def outcome(read, *arguments, **options):
    try:
        instance = read(*arguments, **options)
    except InputError as error:
        return str(error)
    return list(instance.labels), read.sets(instance), sorted(instance.notes)


@pytest.mark.parametrize("name", FORMS)
@quick
@given(data=st.data())
def test_each_form_is_read_back(read, name, data):
    text, problem, vertices, sets = data.draw(files(name, 201 if name in BARE else 1))
    instance = read(data.draw(saved(text)), problem, name)
    assert (list(instance.labels), read.sets(instance)) == (vertices, sets)
    with patch.object(stored, "CHUNK", 7), patch("diversecli.reading.text._KEPT_CHARACTERS", 0):
        assert outcome(read, text, problem, name)[:2] == (vertices, sets)


@pytest.mark.parametrize("name", BARE)
@quick
@given(data=st.data())
def test_bare_small_numbers_are_sets_unless_the_user_is_told(read, name, data):
    text, problem, *expected = data.draw(files(name))
    assert list(outcome(read, text, problem, name, format=BARE[name])[:2]) == expected
    if list(outcome(read, text, problem, name)[:2]) != expected:
        assert re.search("read as|--format", read.told(text, problem, name))


def test_counts_that_fit_only_with_costs_ask_for_the_format(read):
    assert "--format costed if it is" in read.refusal("1 2\n1\n2 1\n", "hs")


LABELS = st.text("ab1 ,;\"'#%é[]", min_size=1, max_size=5).map(lambda text: f"x{text}x")


@settings(quick, max_examples=100)
@given(
    st.lists(st.tuples(LABELS, LABELS), min_size=1, max_size=6),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
)
def test_labels_come_back_from_a_spreadsheet_as_written(read, edges, separator, quoting):
    sheet = io.StringIO()
    csv.writer(sheet, delimiter=separator, quoting=quoting).writerows([("from", "to"), *edges])
    assert read.sets(read(sheet.getvalue())) == set(map(frozenset, edges))


PIECES = [*'01 \n\t-,;"#%cpe[]<>{}\0\x1c\xa0é', "", "9" * 20, "\n\n", "\nsource,target\n", "-1"]


@st.composite
def damaged(draw, text):
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(text)))
        end = start + draw(st.sampled_from([0, 1, 1, 4, 1000]))
        text = text[:start] + draw(st.sampled_from(PIECES)) + text[end:]
    return text


@pytest.mark.parametrize("name", FORMS)
@quick
@given(data=st.data())
def test_a_damaged_file_is_read_or_refused(read, name, data):
    text = data.draw(damaged(data.draw(files(name))[0]))
    format = data.draw(st.none() | st.sampled_from(list(read.registry.formats.items)))
    for problem in "vc", "hs":
        result = outcome(read, text, problem, name, format=format)
        if isinstance(result, str):
            assert result.startswith(name) and result.isprintable()
        else:
            assert set().union(*result[1]) <= set(result[0])


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.format)
@settings(quick, max_examples=10)
@given(data=st.data())
def test_a_damaged_sample_is_read_or_refused(read, sample, data):
    text, weighted = data.draw(damaged(sample.text)), data.draw(st.booleans())
    for format in None, sample.format:
        try:
            instance = read(text, sample.problem, sample.name, format=format, weighted=weighted)
        except InputError as error:
            assert str(error).startswith(sample.name) and str(error).isprintable()
        else:
            assert instance.sets.members.max(initial=-1) < instance.size


@settings(quick, max_examples=300)
@given(data=st.data())
def test_the_fast_readings_of_a_table_agree_with_the_plain_one(read, data):
    cells = st.sampled_from(
        data.draw(st.sampled_from([["1", "2", "30"], ["1", "a", "01", "0.5", '"b c"', ""]]))
    )
    width = data.draw(st.integers(1, 3))
    rows = data.draw(st.lists(st.lists(cells, min_size=width, max_size=width), min_size=1, max_size=4))
    header = data.draw(st.sampled_from([[], ["from", "to"], ["id", "from", "to"], ["v1", "v2", "v3"]]))
    text = lines([header, *rows], separator=data.draw(st.sampled_from([" ", ",", "\t", "; "])))
    text = data.draw(st.just(text) | damaged(text))
    for problem in "vc", "hs":
        fast = outcome(read, text, problem)
        with patch.multiple(formats, integer_instance=lambda *_: None, regular_instance=lambda *_: None):
            assert fast == outcome(read, text, problem)
