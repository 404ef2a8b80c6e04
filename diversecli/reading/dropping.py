"""The listed sets that are not to count: those that fail `--where`, loops, and names that stand alone."""

from __future__ import annotations

from itertools import compress

import numpy as np

from diversecli.model.family import Array
from diversecli.reading.listing import Listing, of_kept
from diversecli.reading.request import Request


def wanted(listing: Listing, request: Request) -> Listing:
    """All elements stay."""
    if request.where and not request.where.used and (weights := list(listing.weights)):
        values, lines = list[object]([""] * len(listing.sizes)), list[int | None]([None] * len(listing.sizes))
        for index, value, line in weights:
            values[index], lines[index] = value, line
        listing = listing._replace(weights=weights, kept=request.where.values(values, lines))
    kept = np.ones(len(listing.sizes), bool) if listing.kept is None else listing.kept
    if request.lone_vertices and (lone := listing.sizes == 1).any():
        request.note(f"a name on its own was read as a vertex, and not as a loop: {lone.sum():,} in all")
        kept = kept & ~lone
    loops = _loops(listing, request) & kept
    if request.options.no_loops:
        kept = kept & ~loops
    elif loops.any():
        request.note(
            f"pairs of a thing with itself were read as loops, {loops.sum():,} in all: --no-loops drops them"
        )
    return listing if kept.all() else _selected(listing, kept, request)


def _loops(listing: Listing, request: Request) -> Array:
    sizes, members = listing.sizes, listing.members
    if not request.graphs_only and (listing.names is not None or (sizes != 2).any()):
        return np.zeros(len(sizes), bool)
    loops: Array = sizes == 1
    pairs = sizes == 2
    ends = members if pairs.all() else members[np.repeat(pairs, sizes)]
    loops[pairs] = ends[::2] == ends[1::2]
    return loops


def _selected(listing: Listing, kept: Array, request: Request) -> Listing:
    names, stays = listing.names, np.repeat(kept, listing.sizes)
    if names is None and request.spec.chooses == "sets":  # they keep the numbers that they have in the file
        names = range(1, len(kept) + 1)
    return listing._replace(
        sizes=listing.sizes[kept],
        members=listing.members[stays],
        lines=None if listing.lines is None else listing.lines[kept],
        directed=listing.directed[kept] if isinstance(listing.directed, np.ndarray) else listing.directed,
        names=None if names is None else [names[i] for i in np.flatnonzero(kept).tolist()],
        weights=of_kept(listing.weights, kept),
        amounts=None if listing.amounts is None else compress(listing.amounts, stays),
        kept=None,
    )
