"""The cache of compiled code may be damaged, full or unfinished, and runs go on."""

import os
import subprocess
import sys

import pytest

from cli.harness import eventually

KERNEL = """
from diversecli.plugin import compiled

@compiled
def double(number):
    return 2 * number
"""
USE = "import kernel; print(kernel.double(21), sum(kernel.double.stats.cache_hits.values()))"


@pytest.fixture
def start(tmp_path):
    (tmp_path / "kernel.py").write_text(KERNEL)
    env = os.environ | {"PYTHONPATH": str(tmp_path), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    return lambda code: subprocess.Popen(
        [sys.executable, "-c", code], env=env, stdout=subprocess.PIPE, text=True
    )


def test_two_first_runs_at_once_and_then_damage(start, tmp_path):
    assert [each.communicate()[0][:2] for each in [start(USE), start(USE)]] == ["42", "42"]
    for pattern in "*.nbi", "*.nbc":
        [file] = tmp_path.rglob(pattern)
        file.write_bytes(b"")
        assert start(USE).communicate()[0] == "42 1\n"
        assert file.read_bytes()


def test_a_cache_that_cannot_be_saved(start):
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)); "
    assert start(full + USE).communicate()[0] == "42 0\n"


def test_a_run_that_ends_while_compiling_leaves_a_warm_cache(start, tmp_path):
    leaving = (
        "import kernel, subprocess; from diversecli.run.process import leave;"
        "subprocess.Popen.communicate = lambda p, x: (p.stdin.write(x), p.stdin.close(), leave(0, set()));"
        "kernel.double(21)"
    )
    assert start(leaving).communicate()[0] == ""
    eventually(lambda: list(tmp_path.rglob("*.nbc")))
    assert start(USE).communicate()[0] == "42 1\n"


def test_the_annealing_loop_is_compiled_once_and_in_another_process(start):
    first_run = (
        "from diversecli.plugin import *; from diverse_engines.heuristics import annealing as a;"
        "record = Minimum(SetProblem(4, [(0, 1), (2, 3)]), Clock(), 1, 0);"
        "next(a.diversify(Search(record, Question(r=3, measure='min'), 2, Clock()), Clock()));"
        "loop = a.loops.take_turns; print(len(loop.overloads), sum(loop.stats.cache_misses.values()))"
    )
    assert start(first_run).communicate()[0] == "1 0\n"
