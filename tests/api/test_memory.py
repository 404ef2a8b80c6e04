"""A process that solves again and again does not grow."""

import gc
import sys
import threading

import networkx as nx
import pytest

from diversecli import count, solve

CALLS = 50


def blocks_in_use():
    for thread in threading.enumerate():
        if thread.name.startswith("diverse"):
            thread.join()
    gc.collect()
    return sys.getallocatedblocks()


@pytest.mark.parametrize(("function", "problem"), [(solve, "vc"), (solve, "fvs"), (count, "vc")])
def test_calls_leave_nothing_behind(function, problem):
    """Each has labels of its own, so that a cache grows too. One job that is kept has about 300 blocks."""

    def blocks_after(numbers):
        for number in numbers:
            graph = nx.relabel_nodes(nx.circular_ladder_graph(5), f"{number}-{{}}".format)
            assert function(problem, graph, slack=1, threads=1).message is None
        return blocks_in_use()

    warm = blocks_after(range(-CALLS // 2, 0))
    assert blocks_after(range(CALLS)) - warm < 10 * CALLS
