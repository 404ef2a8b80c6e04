"""For `min` among few solutions: r that are pairwise far apart are a clique in a graph on the solutions."""

from __future__ import annotations

import numpy as np

from diversecli.plugin import Array, Clock

_BLOCK = 256


def far_apart(masks: Array, given: Array, count: int, distance: int, clock: Clock) -> Array | None:
    """`count` of the masks that are at least `distance` ≥ 1 from each other and from the given ones, or None.

    It is exact: a depth-first search over bit sets, which costs up to len(masks) ** count.
    """
    for mask in given:
        masks = masks[(masks != mask).sum(axis=1) >= distance]
    rows = masks[:, masks.any(axis=0) & ~masks.all(axis=0)].astype(np.float32)
    sizes, neighbours = rows.sum(axis=1), list[int]()
    for block in np.array_split(rows, len(rows) // _BLOCK + 1):
        clock.check(50 + len(block) * len(rows) * (1 + rows.shape[1] / 200) / 100)
        far = block.sum(axis=1)[:, None] + sizes - 2 * (block @ rows.T) >= distance
        neighbours += (int.from_bytes(row, "little") for row in np.packbits(far, axis=1, bitorder="little"))
    chosen, everything = list[int](), (1 << len(masks)) - 1
    levels = [[everything, _branches(everything, count, neighbours, clock)]]
    while levels and len(chosen) < count:
        candidates, branches = levels[-1]
        if not branches:
            levels.pop()
            del chosen[-1:]
            continue
        chosen.append(last := branches.bit_length() - 1)
        levels[-1] = [candidates ^ 1 << last, branches ^ 1 << last]
        candidates &= neighbours[last]
        levels.append([candidates, _branches(candidates, count - len(chosen), neighbours, clock)])
    return masks[chosen] if levels else None


def _branches(candidates: int, needed: int, neighbours: list[int], clock: Clock) -> int:
    """Those that `needed` − 1 colours leave over. Each such clique has one (Tomita and Seki, 2003)."""
    clock.check(3 + candidates.bit_count() * (needed > 1))
    for _ in range(needed - 1):
        open_ = candidates
        while open_:
            bit = 1 << (last := open_.bit_length() - 1)
            candidates, open_ = candidates ^ bit, open_ & ~(neighbours[last] | bit)
    return candidates
