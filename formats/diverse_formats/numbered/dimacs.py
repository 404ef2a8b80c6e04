"""DIMACS graphs, from the challenges on cliques, colouring and shortest paths."""

from __future__ import annotations

import numpy as np

from diverse_formats.numbered.header import Header
from diverse_formats.numbered.numbered_sets import NumberedSets, entries
from diverse_formats.numbered.words import Words, words_after
from diversecli.plugin import Array, Instance, TextFile

_EDGES, _WEIGHTS, _PARAMETERS = b"ea", b"n", b"dvx"
"""The letters that start a line. Parameters tell how the graph was generated."""


def read_dimacs(file: TextFile) -> Instance:
    header = Header.read(file, "edge")
    edges, arcs = NumberedSets(file, header.vertices), []
    costs: list[tuple[Array, Words]] = []
    for words in words_after(file, header.line, c_comments=True):
        firsts = words.firsts
        letters = words.initials[firsts]
        bare = (letters >= ord("0")) & (letters <= ord("9"))
        known = np.isin(letters, list(_EDGES + _WEIGHTS + _PARAMETERS))
        words.require(
            file,
            bare | (known & (words.ends[firsts] - words.starts[firsts] == 1)),
            "expected an edge `e U V`: correct the line, or start it with c if it is a comment",
        )
        numbers = words.keep((words.columns > 0) | bare[words.rows])
        is_edge = bare | np.isin(letters, list(_EDGES))
        edges.add_edges(numbers.select(is_edge))
        arcs.append(((letters == ord("a")) | (bare & (header.kind == "sp")))[is_edge])
        if len((nodes := numbers.select((letters == ord(_WEIGHTS)) & (numbers.sizes > 1))).sizes):
            costs.append((nodes.naturals()[nodes.firsts], nodes.keep(nodes.columns == 1)))
    instance = edges.instance(np.concatenate(arcs), entries(costs))
    header.compare(file, edges.count, instance)
    return instance
