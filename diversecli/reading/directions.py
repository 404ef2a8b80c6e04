"""The arcs of a listing, and what a problem without directions loses of them."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from diversecli.model.family import Array
from diversecli.reading.listing import Listing
from diversecli.reading.request import Request
from diversecli.reading.unreadable import Unreadable

UNDIRECTED = (
    "it is an undirected graph, but this problem needs directions: "
    "use `diverse fvs` for its cycles, or give a plain list of arcs"
)
_COVERS = "since they cannot change a cover"
_DROPPED = {
    "fvs": "so any cycle counts: use `diverse dfvs` for the directed cycles only",
    "vc": _COVERS,
    "hs": _COVERS,
    "sc": _COVERS,
}


class Arcs(NamedTuple):
    distinct: Array
    """A row (tail, head) for each, in the order of their first listing."""
    sources: Array
    numbers: Array
    """The listing's set `sources[i]` gave the arc `numbers[i]`."""


def arc_label(labels: Sequence[Hashable], tail: int, head: int, undirected: bool = False) -> str:
    return f"{labels[tail]} {'--' if undirected else '->'} {labels[head]}"


def arcs_around(cycle: Sequence[Hashable]) -> Iterator[tuple[Hashable, Hashable]]:
    """A cycle may or may not end with its first vertex again."""
    return pairwise(cycle if len(cycle) > 1 and cycle[0] == cycle[-1] else [*cycle, *cycle[:1]])


def arcs_of(listing: Listing, request: Request) -> Arcs:
    for index in np.flatnonzero(listing.sizes > 2)[:1]:
        cause = f"an arc has a tail and a head, but {listing.sizes[index]} vertices are listed"
        raise Unreadable(f"{cause}: keep two, or use --format cycles", listing.line_of(index))
    pairs, sources = _pairs(listing), np.arange(len(listing.sizes))
    undirected = ~np.broadcast_to(True if listing.directed is None else listing.directed, len(pairs))
    if len(pairs) and undirected.all():
        raise Unreadable(UNDIRECTED)
    if undirected.any():
        request.note(f"the undirected edges, {undirected.sum():,} in all, were read as an arc each way")
        sources = np.append(sources, np.flatnonzero(undirected & (pairs[:, 0] != pairs[:, 1])))
        pairs = np.concatenate([pairs, pairs[sources[len(pairs) :], ::-1]])
    _, firsts, numbers = np.unique(_keys(pairs), return_index=True, return_inverse=True)
    request.clock.check()
    order = np.argsort(firsts)
    if request.spec.chooses == "arcs" and (repeats := len(pairs) - len(firsts)):
        outcome = "their weights were added up" if request.options.weighted else "each counts once"
        request.note(f"parallel arcs were merged, which left {repeats:,} fewer, and {outcome}")
    return Arcs(pairs[firsts[order]], sources, np.argsort(order)[numbers])


def edges_of(listing: Listing) -> Arcs:
    """An edge that is listed both ways is one edge, so only the listings like its first give it weight."""
    pairs = _pairs(listing)
    _, firsts, numbers = np.unique(_keys(np.sort(pairs)), return_index=True, return_inverse=True)
    order, sources = np.argsort(firsts), np.flatnonzero(pairs[:, 0] == pairs[firsts[numbers], 0])
    return Arcs(pairs[firsts[order]], sources, np.argsort(order)[numbers[sources]])


def note_losses(listing: Listing, repeats: int, request: Request) -> None:
    """For a problem without directions. `repeats` is the number of listed sets that equal an earlier one."""
    declared = listing.directed is not None and len(listing.sizes) > 0 and bool(np.any(listing.directed))
    if declared:
        request.note(
            f"the directions were dropped, {_DROPPED.get(request.spec.name, 'as the problem has none')}"
        )
    if not repeats or not request.spec.multigraph:
        return
    pairs = _pairs(listing)
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    arcs = np.unique(_keys(pairs))
    mirrored = int(np.isin(arcs, _keys(pairs[:, ::-1])).sum())
    parallel, symmetric = len(arcs) < len(pairs), 0 < mirrored == len(arcs)
    if request.options.multigraph:
        if symmetric:
            request.note(
                "each edge is listed both ways, and such mirrored entries count as two edges: "
                "drop --multigraph if they are one"
            )
        return
    if declared:
        return
    if parallel or (mirrored and (not symmetric or listing.directed is False)):
        request.note("an edge that is listed twice counts once: use --multigraph if it is a cycle of two")
    if mirrored and not symmetric and request.spec.name == "fvs":
        where = "" if listing.directed is None else " on a plain list of them"
        request.note(
            f"some pairs are listed both ways and were merged: if they are arcs, use `diverse dfvs`{where}"
        )


def _pairs(listing: Listing) -> Array:
    """The first and the last member of each set that has any."""
    sizes = listing.sizes[listing.sizes > 0]
    ends = np.cumsum(sizes)
    return np.column_stack([listing.members[ends - sizes], listing.members[ends - 1]]).astype(np.int64)


def _keys(pairs: Array) -> Array:
    keys: Array = pairs[:, 0] << 32 | pairs[:, 1]
    return keys
