"""Plugins that misbehave on purpose. Tests install them by putting this folder on PYTHONPATH.

One that is about to block leaves a file, named after its process, in the folder $FAKE_MARKS.
"""

import ctypes
import hashlib
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace

from diversecli.model import clock
from diversecli.plugin import ProblemSpec, SetProblem, hookimpl

print("chatter on import")


@dataclass
class Fake:
    run: Callable
    summary: str = "A [red]fake[/red]."
    honours = "costs", "given"

    @property
    def name(self):
        return self.run.__name__

    def declines(self, problem, question):
        return None


if "FAKE_CLOCK" in os.environ:  # time stands still until this file exists, and is then a day later
    clock.time = SimpleNamespace(monotonic=lambda: 86_400 * Path(os.environ["FAKE_CLOCK"]).exists())


def mark(pid):
    if "FAKE_MARKS" in os.environ:
        Path(os.environ["FAKE_MARKS"], str(pid)).touch()


def idle(search):
    pass


def stuck(search):
    """In native code, which never looks at the clock."""
    mark(os.getpid())
    hashlib.pbkdf2_hmac("sha256", b"", b"", 2**31 - 1)


def parent(search):
    mark(subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"]).pid)
    time.sleep(60)


def noisy(search):
    print("from Python")
    print("from the original stream", file=sys.__stdout__, flush=True)
    os.write(1, b"from native code\n")


def raising(search):
    raise RuntimeError("bad \x1b[31mluck")


def cheating(search):
    search.offer([[]] * search.question.r)


def boasting(search):
    search.bound(-1)


def moody(instance):
    """Vertex Cover, except that a vertex's name can say how to go wrong."""
    if "crash" in instance.labels:
        os.kill(os.getpid(), signal.SIGKILL)
    if "hang" in instance.labels:
        mark(os.getpid())
        ctypes.PyDLL(None).sleep(60)  # it keeps the interpreter's lock, so nothing in the process can react
    if "hog" in instance.labels:
        hoard = b"x" * 400_000_000
        time.sleep(60 + len(hoard[:0]))
    if "wait" in instance.labels:
        mark(os.getpid())
        deadline = time.monotonic() + 60
        while not Path(os.environ["FAKE_MARKS"]).with_name("go").exists() and time.monotonic() < deadline:
            time.sleep(0.02)
    return SetProblem(instance.size, instance.sets)


@hookimpl
def diverse_engines():
    return [Fake(run) for run in (idle, stuck, parent, noisy, raising, cheating, boasting)]


@hookimpl
def diverse_problems():
    return [ProblemSpec(name="moody", summary="Vertex Cover with moods.", build=moody, graphs_only=True)]
