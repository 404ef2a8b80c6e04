"""Tells what a JSON value holds, and reads it if that is sets."""

from __future__ import annotations

import reprlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from diverse_formats.coverage import from_report, is_report
from diverse_formats.json_files.graphs import end_keys, from_graph
from diverse_formats.json_files.values import label_of, labels_of, parsed
from diverse_formats.named_sets import named_instance, neighbours_instance, refuse_named_edges
from diverse_formats.tables.names import pair_columns
from diversecli.plugin import Instance, TextFile

_LINKS = "links", "edges", "arcs"
_SETS = "sets", "subsets", "hyperedges", "edges", "arcs", "clauses"
_UNIVERSE = "universe", "elements", "vertices", "items"


def read_json(file: TextFile) -> Instance:
    value = parsed(file)
    if is_report(value):
        return from_report(file, value)
    if (
        file.directed
        and file.guessed
        and isinstance(value, list)
        and all(isinstance(each, list) for each in value)
    ):
        file.note("each pair was read as one arc: use --format cycles if each list is a cycle")
    for wrapper in "graph", "elements":  # as in the JSON Graph Format, and in Cytoscape's
        if isinstance(value, dict) and isinstance(value.get(wrapper), dict) and "nodes" in value[wrapper]:
            value = value | value[wrapper]
    if isinstance(value, dict):
        return _from_object(file, value)
    if not isinstance(value, list):
        raise file.error(
            "expected a list of sets, sets by name, or a graph's nodes and links: give one of them"
        )
    return _from_list(file, value)


def _from_object(file: TextFile, value: dict[str, Any]) -> Instance:
    links = next((key for key in _LINKS if _holds_collections(value.get(key)) or value.get(key) == []), None)
    if links and isinstance(value[links], list) and ("nodes" in value or "directed" in value):
        whole = _universe_key(value, links)
        return from_graph(file, _nodes(value[whole] if whole else ()) | value, links)
    if "nodes" in value and "adjacency" in value:
        raise file.error("this is networkx's adjacency data: write the graph with node_link_data")
    nested = [key for key in value if _holds_collections(value[key])]
    if key := next((key for key in _SETS if key in nested), nested[0] if len(nested) == 1 else None):
        return _from_key(file, value, key)
    for key in () if nested else _SETS:
        if value.get(key) == [] and _universe_key(value, key):
            return _from_key(file, value, key)
    if nested:
        file.note("each key was read as a set's name, and each innermost list as one label")
    if _is_matrix(rows := list(value.values())):
        return _from_matrix(file, rows, labels_of(file, list(value)))
    names, sets = labels_of(file, list(value)), [labels_of(file, each) for each in value.values()]
    if not file.graphs_only:
        return named_instance(file, names, sets, "use a graph problem such as `diverse vc`")
    if sets:
        refuse_named_edges(file, names, sets, 'give a list of edges, such as [["a", "b"]]')
    return neighbours_instance(file, names, sets)


def _universe_key(value: dict[str, Any], of_sets: str) -> str | None:
    return next((key for key in _UNIVERSE if key != of_sets and isinstance(value.get(key), list)), None)


def _nodes(universe: Sequence[Any]) -> dict[str, Any]:
    return {"nodes": list(universe)} if universe else {}


def _from_key(file: TextFile, value: dict[str, Any], key: str) -> Instance:
    """The sets are under this key. Another may list all elements."""
    whole = _universe_key(value, key)
    if others := [other for other in value if other not in (key, whole)]:
        file.note(f"the keys {reprlib.repr(others)} were ignored")
    items, universe = value[key], labels_of(file, value[whole]) if whole else []
    if isinstance(items, list) and (not whole or file.graphs_only or _is_matrix(items)):
        return _from_list(file, items, universe)
    sets = [labels_of(file, each) for each in (items if isinstance(items, list) else items.values())]
    for label in sorted({label for each in sets for label in each}.difference(universe))[: bool(whole)]:
        raise file.error(f"{reprlib.repr(label)} is in a set, but not in {whole!r}: add it there")
    names = _names(file, items) if isinstance(items, list) else labels_of(file, list(items))
    return file.instance(sets, universe, names=names)


def _from_list(file: TextFile, items: list[Any], universe: Sequence[str] = ()) -> Instance:
    if items and all(isinstance(each, dict) for each in items):
        if end_keys(items[0]):
            return from_graph(file, {"links": items} | _nodes(universe), "links")
        keys = list(items[0])
        if (columns := pair_columns(keys)) and not isinstance(items[0][keys[columns[1]]], list):
            return _from_pairs(file, items, keys[columns[0]], keys[columns[1]])
        return file.instance([labels_of(file, each) for each in items], names=_names(file, items))
    if _is_matrix(items) or (
        items and file.where and all(isinstance(row, list) and len(row) == len(items[0]) > 3 for row in items)
    ):
        return _from_matrix(file, items, None, universe if len(universe) == len(items[0]) else None)
    if file.graphs_only:
        return from_graph(file, {"links": items} | _nodes(universe), "links")
    return file.instance(labels_of(file, each) for each in items)


def _names(file: TextFile, items: list[Any]) -> list[str] | None:
    """Of sets that are objects, if each has one."""
    keys = (key for key in ("name", "id", "set") if all(_has_text(each, key) for each in items))
    return next(([label_of(file, each[key]) for each in items] for key in keys), None)


def _has_text(item: Any, key: str) -> bool:
    return isinstance(item, dict) and isinstance(item.get(key), str)


def _from_pairs(file: TextFile, items: list[dict[str, Any]], of_set: str, of_element: str) -> Instance:
    sets: dict[str, list[str]] = {}
    for each in items:
        sets.setdefault(label_of(file, each.get(of_set)), []).extend(labels_of(file, [each.get(of_element)]))
    return file.instance(sets.values(), names=list(sets))


def _from_matrix(
    file: TextFile, rows: list[Any], row_names: Sequence[str] | None, columns: Sequence[str] | None = None
) -> Instance:
    is_set = np.array(
        [file.where.values(row) if file.where else [cell in (True, "1") for cell in row] for row in rows]
    )
    return file.matrix(is_set.shape, np.argwhere(is_set), row_names, columns)


def _is_matrix(rows: list[Any]) -> bool:
    if not rows or not all(isinstance(row, list) and len(row) == len(rows[0]) for row in rows):
        return False
    least = 1 if rows[0] and isinstance(rows[0][0], bool) else 3
    return len(rows[0]) >= least and all(cell in (True, False, "0", "1") for row in rows for cell in row)


def _holds_collections(value: Any) -> bool:
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else []
    return bool(items) and all(isinstance(each, list | dict) for each in items)
