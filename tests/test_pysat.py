"""What the SAT wrapper takes for granted of python-sat, whose manual promises little of it."""

import subprocess
import sys

from pysat.examples.genhard import PHP

from cli.harness import PATIENCE_SECONDS
from diverse_engines.backends.sat import Sat
from diversecli.plugin import Clock

INTERRUPTED_FROM_A_THREAD = """
import signal, threading, time
from pysat.examples.genhard import PHP
from diverse_engines.backends.sat import Sat
from diversecli.plugin import Clock

sat, handled = Sat(0), []
sat._solver.append_formula(PHP(20).clauses)
signal.signal(signal.SIGINT, lambda *_: handled.append(True))

def interrupt():
    while not sat._solver.accum_stats()["conflicts"]:
        time.sleep(0.01)
    signal.raise_signal(signal.SIGINT)
    sat._solver.interrupt()

threading.Thread(target=interrupt).start()
print(sat._run([], Clock()), handled)
"""


def test_a_search_lets_other_threads_run_and_leaves_ctrl_c_alone():
    command = [sys.executable, "-c", INTERRUPTED_FROM_A_THREAD]
    assert subprocess.check_output(command, text=True, timeout=PATIENCE_SECONDS) == "None [True]\n"


def test_each_call_has_its_own_budget():
    pigeons, clock = PHP(12), Clock()
    sat = Sat(pigeons.nv)
    for clause in pigeons.clauses:
        sat.add(clause)
    assert not sat.refutes([], clock)
    brief = clock.steps_spent
    next(sat.solve([], clock))
    assert 0 < 10 * brief < clock.steps_spent < 100_000


def test_phases_propagation_and_cores():
    sat, clock = Sat(4), Clock()
    sat.add([-1, 2])
    sat.add([-2, 3])
    sat.prefer([-1, -2, 3, 4])
    assert not sat.refutes([], clock)
    assert sat.model(4).tolist() == [False, False, True, True]
    assert set(sat.implied([1]).tolist()) == {1, 2, 3}
    assert sat.refutes([4, 1, -3], clock)
    assert sorted(sat.core()) == [-3, 1]
