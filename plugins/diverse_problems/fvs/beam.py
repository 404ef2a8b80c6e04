"""A cheap feedback vertex set of a long, thin graph, by a beam search along it. It proves nothing.

The vertices are decided in an order with a small frontier: the decided ones that have undecided neighbours.
A state says which of those stay, and which are connected. Keeping every state would be exact. The beam keeps
the most promising ones, so it costs O(n · beam · frontier). It finds the regular patterns of a mesh, which
annealing misses.
"""

import numpy as np

from diverse_problems.fvs.graph import Graph
from diversecli.plugin import Array, Clock, Solution, compiled

_MOST_STATES, _STATES_PER_STEP = 20_000_000, 5
_NEW_TREE = 62
"""The label of the tree that a kept vertex joins together. The frontier must be smaller than this."""


def beam_search(
    graph: Graph, order: Array, prices: Array, steps: float, caution: float, clock: Clock
) -> Solution:
    """`caution` is the share of the frontier's likely future cycles that a state pays for in advance."""
    beam = int(min(steps * _STATES_PER_STEP, _MOST_STATES) / len(order)) + 10
    near, undecided, frontier, history = graph.neighbours, graph.adjacency.sizes.copy(), list[int](), []
    labels, paid = np.zeros((1, 0), np.uint8), np.zeros(1)
    rate = caution * prices.mean() / max(undecided.mean() - 1, 1)
    for v in order.tolist():
        linked = np.array([u in near[v] for u in frontier], bool)
        undecided[list(near[v])] -= 1
        slots = np.flatnonzero(undecided[frontier := [*frontier, v]])
        frontier, count = [frontier[i] for i in slots], (1 + (v < graph.size)) * len(paid)
        new_labels = np.empty((count, len(slots)), np.uint8)
        table = np.zeros((2, 2 << count.bit_length()), np.int64)
        new = new_labels, np.empty(count), np.empty(count), np.empty(count, np.int32)
        price = prices[v] if v < graph.size else np.inf
        count = _extend(labels, paid, linked, slots, undecided[frontier], price, table, *new)
        clock.check(40 + len(paid) / _STATES_PER_STEP)
        labels, paid, risks, parents = (each[:count] for each in new)
        if count > beam:
            best = np.argpartition(paid + rate * risks, beam)[:beam]
            labels, paid, parents = labels.take(best, axis=0), paid[best], parents[best]
        history.append(parents)
    if not len(paid):  # permanent vertices have closed a cycle in each state
        return frozenset(range(graph.size))
    state, taken = 0, []
    for v, parents in zip(order[::-1].tolist(), reversed(history), strict=True):
        state, takes = divmod(int(parents[state]), 2)
        taken += [v] * takes
    return frozenset(taken)


@compiled
def _extend(
    labels: Array,
    paid: Array,
    linked: Array,
    slots: Array,
    undecided: Array,
    price: float,
    table: Array,
    new_labels: Array,
    new_paid: Array,
    risks: Array,
    parents: Array,
) -> int:
    """Keep or take a vertex that is `linked` to some slots. Returns the number of different new states.

    A label is 0 for a taken vertex, and else numbers its tree. A parent is twice the old state, plus 1 if
    the vertex is taken. The hash `table` holds the states' keys and their places plus 1.
    """
    (states, width), count, renamed = labels.shape, 0, np.zeros(_NEW_TREE + 1, np.uint8)
    for parent in range(0, 2 * states, 1 if price < np.inf else 2):
        old, takes, joined, acyclic = parent >> 1, parent & 1, 1 << _NEW_TREE, True
        for slot in range(width * (1 - takes)):
            if linked[slot] and labels[old, slot]:
                acyclic = acyclic and not joined >> labels[old, slot] & 1
                joined |= 1 << labels[old, slot]
        if not acyclic:
            continue
        for label in range(width + 1):
            renamed[label] = 0
        renamed[_NEW_TREE], trees, key, risk = 0, 0, 1, 0
        for i in range(len(slots)):
            label = int(labels[old, slots[i]]) if slots[i] < width else _NEW_TREE * (1 - takes)
            label = _NEW_TREE if joined >> label & 1 else label
            is_new = (label > 0) & (renamed[label] == 0)
            trees += is_new
            renamed[label] += trees * is_new
            new_labels[count, i], key = renamed[label], key * 1_000_003 + renamed[label]
            risk += undecided[i] * (label > 0)
        at, total = (
            (key * 0x2545F4914F6CDD1D >> 32) & (table.shape[1] - 1),
            paid[old] + (price if takes else 0.0),
        )
        while table[1, at] and table[0, at] != key:
            at = (at + 1) & (table.shape[1] - 1)
        if not table[1, at]:
            table[0, at], table[1, at], new_paid[count], risks[count] = key, count + 1, np.inf, risk - trees
            count += 1
        if total < new_paid[table[1, at] - 1]:
            new_paid[table[1, at] - 1], parents[table[1, at] - 1] = total, parent
    return count
