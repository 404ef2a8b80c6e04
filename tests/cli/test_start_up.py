"""The README's example loads only what it needs, since imports are most of its time."""

import re

from cli.harness import GRAPH, diverse

NEEDLESS = (
    r"(rich|numba|ortools|pysat|networkx|jsonschema|psutil|diverse_formats\.(networks|tables|matrices))\b"
    r"|diversecli\.(results\.(count|reader|comparison)|reading\.(objects|frames|workbooks|cost_tables))"
)


def test_a_small_run_loads_no_solver_and_no_other_reader():
    done = diverse("fvs", GRAPH, "-k", 5, "-r", 3, "--measure", "min", env={"PYTHONVERBOSE": "1"})
    loaded = re.findall(r"(?m)^import '([\w.]+)'", done.stderr)
    assert done.returncode == 0
    assert "diverse_formats.numbered.pace" in loaded
    assert [name for name in loaded if re.match(NEEDLESS, name)] == []
