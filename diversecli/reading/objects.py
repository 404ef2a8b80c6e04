"""Python objects as sources. They are known by their methods, so that no library has to be imported."""

from __future__ import annotations

import reprlib
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from numbers import Real
from typing import Any

import numpy as np

from diversecli.model.family import Array
from diversecli.reading.directions import arcs_around
from diversecli.reading.listing import Entry, Listing
from diversecli.reading.matrices import Matrix
from diversecli.reading.naming import chosen_columns, column_named, relabelled
from diversecli.reading.request import Request
from diversecli.reading.unreadable import Unreadable

_COST_ATTRIBUTES = "cost", "weight"


def is_networkx(source: object) -> bool:
    return all(hasattr(source, name) for name in ("is_directed", "nodes", "edges"))


def listing_of(source: Any, request: Request) -> Listing:
    is_dict = isinstance(source, Mapping) and not isinstance(source, Set)  # a graph's `edges` is both
    has_rows = not is_networkx(source) and not is_dict and not hasattr(source, "tocoo")
    if request.options.columns is not None and not has_rows:
        raise Unreadable("it has no columns to choose: drop --columns")
    if is_networkx(source):
        return _graph(source, request)
    if hasattr(source, "tocoo"):
        listing = _sparse(source, request).listing(request, first=0)
    elif is_dict or (hasattr(source, "iloc") and source.ndim == 1):
        listing = _named(source, request)
    elif not _is_collection(source):
        kind = type(source).__name__
        raise Unreadable(f"cannot read a {kind}: pass a path, a graph, a matrix or an iterable of sets")
    elif request.options.format == "matrix" or _is_matrix(source, request):
        listing = _dense(source, request).listing(request, first=0)
    else:
        listing = _rows(np.asarray(source) if isinstance(source, np.ndarray) else source, request)
    return relabelled(listing, {}, request.options.labels)


def _dense(values: Any, request: Request) -> Matrix:
    try:
        numbers = np.array(values if hasattr(values, "ndim") else list(values), float)
    except (TypeError, ValueError):
        numbers = np.empty(0)
    if numbers.ndim != 2:
        raise Unreadable("a matrix needs rows of equal length that hold numbers: drop --format")
    cells = np.asarray(values) if hasattr(values, "ndim") else numbers
    entries = np.argwhere(
        _counting(cells.ravel() if request.where else numbers, request).reshape(cells.shape)
    )
    return Matrix(numbers.shape, entries, weights=_weights(cells[tuple(entries.T)]))


def _counting(cells: Array, request: Request) -> Array:
    return request.where.values(cells) if request.where else np.logical_and(cells != 0, cells == cells)


def is_gap(value: object) -> bool:
    """None, NaN, and the missing values of pandas."""
    if isinstance(value, float | np.floating):
        return bool(value != value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def _graph(graph: Any, request: Request) -> Listing:
    attributes: defaultdict[Any, dict[Hashable, Any]] = defaultdict(dict)
    for node, data in graph.nodes(data=True):
        for key, value in data.items():
            if isinstance(key, str) and not is_gap(value):
                attributes[key][node] = value
    on_edges = {key for *_, data in graph.edges(data=True) for key in data}
    of_nodes, of_edges = _cost_attribute(attributes, request), _cost_attribute(on_edges, request)
    costs = ((node, cost, None) for node, cost in attributes.get(of_nodes, {}).items())
    edges = enumerate(graph.edges(data=of_edges) if of_edges else ())
    listing = Listing.of(graph.edges(), graph.nodes, request.clock)._replace(
        directed=bool(graph.is_directed()),
        costs=costs,
        weights=((index, weight, None) for index, (*_, weight) in edges),
    )
    if where := request.where:
        keys = sorted(on_edges, key=str)
        weight = next((keys.index(key) for key in reversed(_COST_ATTRIBUTES) if key in keys), None)
        rows = ((None, [data.get(key) for key in keys]) for *_, data in graph.edges(data=True))
        listing = listing._replace(kept=where.rows(rows, where.columns(list(map(str, keys)), weight)))
    return relabelled(listing, attributes, request.options.labels)


def _cost_attribute(names: Iterable[Hashable], request: Request) -> str | None:
    wanted = _COST_ATTRIBUTES if request.cost_attribute is None else (request.cost_attribute,)
    found = [name for name in wanted if name in names]
    if len(found) > 1 and request.options.weighted:
        request.note("the attribute 'cost' gave the costs, and 'weight' was ignored")
    return found[0] if found else None


def _sparse(matrix: Any, request: Request) -> Matrix:
    if matrix.ndim != 2:
        raise Unreadable("a matrix needs two dimensions: reshape it")
    matrix = matrix.tocoo(copy=True)
    matrix.sum_duplicates()
    kept = _counting(matrix.data, request)
    if request.where:
        request.note("the matrix is sparse, so only the values that it stores were tested")
    entries = np.column_stack([matrix.row, matrix.col])[kept]
    return Matrix(matrix.shape, entries, weights=_weights(matrix.data[kept]))


def _weights(values: Array) -> Iterator[Entry]:
    if (values != 1).any():
        yield from ((index, value, None) for index, value in enumerate(values))


def _is_matrix(source: Any, request: Request) -> bool:
    """Whether an array holds truth values or weights, and not labels."""
    if not isinstance(source, np.ndarray) or source.ndim != 2 or source.dtype.kind not in "biuf":
        return False
    if request.options.format is not None or request.options.columns is not None or not source.size:
        return False
    values, (height, width) = np.nan_to_num(np.asarray(source)), source.shape
    if source.dtype.kind == "b" or (request.where.of_values and (width > 3 or height == width)):
        return True
    if width == 2 and source.dtype.kind != "f":
        return False
    if ((values == 0) | (values == 1)).all():
        return True
    if height == width > 2 and not values.diagonal().any():
        return request.graphs_only or np.array_equal(values, values.T)
    return source.dtype.kind == "f" and width > 2 and bool(((np.asarray(source) == 0).sum(axis=1) > 1).any())


def _named(source: Any, request: Request) -> Listing:
    if request.graphs_only:
        raise Unreadable(
            "a dict of sets is ambiguous for a graph problem: pass its values() as edges, "
            f"or networkx.{'Di' * request.directed}Graph(it) if it lists neighbours"
        )
    names, sets = zip(*source.items(), strict=True) if len(source) else ((), ())
    if any(isinstance(each, Mapping) for each in sets):
        raise Unreadable("a dict of dicts is ambiguous: pass a networkx graph, or a list for each set")
    listing = Listing.of(_sets(sets, request), (), request.clock)._replace(names=list(names))
    if listing.labels and set(listing.labels) <= set(names) and not hasattr(source, "iloc"):
        request.note("the dict was read as named sets: pass networkx.Graph(it) if it lists neighbours")
    return listing


def _rows(source: Iterable[Any], request: Request) -> Listing:
    unordered: list[bool] = []

    def watched() -> Iterator[Any]:
        for each in source if not isinstance(source, set | frozenset) else sorted(source, key=_sort_key):
            unordered.append(isinstance(each, set | frozenset) and len(each) > 1)
            yield each

    if request.where or request.options.amounts is not None:
        return _table(list(map(_row, watched())), request)
    sets = _sets(watched(), request)
    if request.options.format == "pairs":
        return _grouped(((pair, None, True) for pair in sets), request)
    if request.options.format == "cycles" and request.graphs_only:
        sets = iter(dict.fromkeys(arc for cycle in sets for arc in arcs_around(cycle)))
    listing = Listing.of(sets, (), request.clock)
    if request.directed and any(unordered):
        raise Unreadable("a set has no first and second vertex: pass each arc as a tuple or a list")
    if not request.options.format and len(listing.sizes) > 1 and len(set(listing.sizes.tolist())) == 1:
        _doubt_rows(listing, request)
    return listing


def _doubt_rows(listing: Listing, request: Request) -> None:
    """Rows of one length may be a matrix, or edges with weights."""
    rows = listing.members.reshape(len(listing.sizes), int(listing.sizes[0]))
    is_zero = np.array([isinstance(label, Real) and label == 0 for label in listing.labels], bool)
    is_binary = len(listing.labels) == 2 and set(listing.labels) == {0, 1}
    if rows.shape[1] > 1 and (is_binary or (rows.shape[1] > 2 and (is_zero[rows].sum(axis=1) > 1).any())):
        request.note("the numbers were read as labels: use --format matrix if the rows are those of a matrix")
    if request.graphs_only and any(len(set(row)) > 2 for row in rows[:100].tolist()):
        raise Unreadable(
            f"a row has {rows.shape[1]} values, but this problem needs a graph: use --columns 1,2 if the "
            "others are weights, --format matrix for an adjacency matrix, or `diverse hs` for a hypergraph"
        )


def _table(rows: list[tuple[Hashable, ...]], request: Request) -> Listing:
    """Rows such as (u, v, weight), whose columns go by their numbers."""
    options, where, names = request.options, request.where, [""] * max(map(len, rows), default=0)
    kept = where.rows(((None, row) for row in rows), where.columns(names, 2 if len(names) == 3 else None))
    pairs = _sets(rows if options.columns else (row[:2] for row in rows), request)
    column = 2 if options.amounts is None else column_named(options.amounts, names, "--amounts")
    values = [row[column] if column < len(row) else None for row in rows]
    if options.format == "pairs" or options.amounts is not None:
        return _grouped(zip(pairs, values, kept, strict=True), request)
    weights = [(index, value, None) for index, value in enumerate(values) if len(names) == 3]
    return Listing.of(pairs, (), request.clock)._replace(kept=kept, weights=weights)


def _grouped(rows: Iterable[tuple[tuple[Hashable, ...], object, bool]], request: Request) -> Listing:
    """From each row's pair, its amount, and whether it counts."""
    groups: dict[Hashable, list[tuple[Hashable, object]]] = {}
    elements = []
    for pair, amount, counts in rows:
        if len(pair) != 2:
            raise Unreadable(
                f"{reprlib.repr(pair)} is not a set's name and an element: choose with --columns"
            )
        groups.setdefault(pair[0], []).extend([(pair[1], amount)] if counts else [])
        elements += [] if counts else [pair[1]]
    listing = Listing.of(([v for v, _ in each] for each in groups.values()), elements, request.clock)
    amounts = [(v, amount, None) for each in groups.values() for v, amount in each]
    return listing._replace(names=list(groups), amounts=None if request.options.amounts is None else amounts)


def _row(each: Any) -> tuple[Hashable, ...]:
    if not _is_collection(each):
        raise Unreadable(f"{reprlib.repr(each)} is not a set: pass each set as a list, tuple or set")
    return _in_order(each)


def _sets(source: Iterable[Any], request: Request) -> Iterator[tuple[Hashable, ...]]:
    wanted = request.options.columns
    for each in source:
        labels = _row(each)
        if wanted is not None:
            labels = tuple(labels[i] for i in chosen_columns(wanted, [""] * len(labels)))
        try:
            hash(labels)
        except TypeError:
            shown = reprlib.repr(each)
            raise Unreadable(f"{shown} holds an unhashable element: use numbers, text or tuples") from None
        if not {int, str}.issuperset(map(type, labels)) and any(map(is_gap, labels)):
            labels = tuple(label for label in labels if not is_gap(label))
            if request.graphs_only and len(labels) < 2 - request.lone_vertices:
                raise Unreadable(
                    f"the edge {reprlib.repr(each)} lacks a vertex: fill the gap, or drop the edge"
                )
            request.note("None and NaN were read as gaps, and not as elements")
            if not labels:
                raise Unreadable(f"{reprlib.repr(each)} holds nothing but gaps: drop it")
        yield labels


def _sort_key(each: object) -> str:
    return repr(_in_order(each) if _is_collection(each) else each)


def _is_collection(value: object) -> bool:
    is_single = isinstance(value, str | bytes | bytearray) or getattr(value, "ndim", 1) == 0
    return isinstance(value, Iterable) and not is_single


def _in_order(labels: Any) -> tuple[Hashable, ...]:
    """A set's own order changes from one process to the next, and the result would change with it."""
    if isinstance(labels, set | frozenset):
        return tuple(sorted(labels, key=repr))
    return tuple(labels.tolist() if hasattr(labels, "tolist") else labels)  # numpy's integers are not JSON
