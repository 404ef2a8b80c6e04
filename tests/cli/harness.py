"""Runs `diverse` as a user does, in a process of its own."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

EXAMPLES = Path(__file__).parents[2] / "examples"
PATH10, GRAPH, PANEL = (str(EXAMPLES / name) for name in ("path.gr", "graph.gr", "panel.csv"))


def installing(folder):
    """The environment in which the distributions in this folder are installed too."""
    return {"PYTHONPATH": os.pathsep.join(filter(None, [str(folder), os.environ.get("PYTHONPATH")]))}


FAKES = installing(Path(__file__).with_name("site"))
"""The environment in which the plugins of site/fakes.py are installed."""
PATIENCE_SECONDS = 40


def _popen_arguments(arguments, env, options):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    command = [sys.executable, "-m", "diversecli", *map(str, arguments)]
    return {"args": command, "env": os.environ | (env or {}), **streams, **options}


def diverse(*arguments, env=None, **options):
    return subprocess.run(**_popen_arguments(arguments, env, options), timeout=PATIENCE_SECONDS)


@contextmanager
def started(*arguments, env=None, **options):
    with subprocess.Popen(**_popen_arguments(arguments, env, options)) as process:
        try:
            yield process
        finally:
            process.kill()


def on_terminal(*arguments, env=None, stream="stderr", watch=lambda screen: None):
    """The finished process, and all that it wrote to a terminal on this stream. `watch` sees that grow."""
    ours, theirs = os.openpty()
    env = {"TERM": "xterm", "COLUMNS": "100", "PYTHONUTF8": "1"} | (env or {})
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, stream: theirs}
    with started(*arguments, env=env, **streams) as process:
        os.close(theirs)
        screen, deadline = b"", time.monotonic() + PATIENCE_SECONDS
        with suppress(OSError):  # how Linux says that the other side is closed
            while chunk := os.read(ours, 4096):
                screen += chunk
                watch(screen.decode(errors="replace"))
                assert time.monotonic() < deadline, "waited in vain"
        os.close(ours)
        process.wait(PATIENCE_SECONDS)
    return process, screen.decode()


def eventually(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


def marking(folder):
    """The environment in which the fakes leave marks, and a function that lists the marked processes."""
    marks = folder / "marks"
    marks.mkdir()
    return FAKES | {"FAKE_MARKS": str(marks)}, lambda: [int(mark.name) for mark in marks.iterdir()]


def has_ended(pid):
    with suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    return True
