"""One method on one case, timed as a whole process."""

from __future__ import annotations

import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass, field

METHODS = "auto", "joint", "greedy"


@dataclass(frozen=True)
class Case:
    problem: str
    file: str
    k: int
    r: int
    measure: str


@dataclass(frozen=True)
class Run:
    case: Case
    method: str
    diversity: int | None
    upper_bound: int | None
    seconds: float

    @property
    def proved(self) -> bool:
        return self.diversity is not None and self.diversity == self.upper_bound


def run(case: Case, method: str, time_limit: float) -> Run:
    program = ["diversecli"] if method == "auto" else ["benchmarks.baselines", method]
    flags = f"-k {case.k} -r {case.r} --measure {case.measure} --time-limit {time_limit}".split()
    began = time.monotonic()
    done = subprocess.run(
        [sys.executable, "-m", *program, case.problem, case.file, *flags], capture_output=True, text=True
    )
    seconds = round(time.monotonic() - began, 2)
    if not done.stdout:
        raise RuntimeError(f"{method} failed on {case}:\n{done.stderr}")
    result = json.loads(done.stdout)
    return Run(case, method, result["diversity"], result["upper_bound"], seconds)


@dataclass(frozen=True)
class Outcome:
    """Of one run of `diverse`. With costs, `size` is the least cost found and `limit` the budget."""

    size: float
    limit: float
    minimum_proved: bool
    diversity: int
    upper_bound: int
    repeats: bool
    seconds: float
    methods: dict[str, tuple[bool, float]] = field(repr=False)
    """For each `stage/name`, whether it gained anything, and its seconds."""

    @property
    def proved(self) -> bool:
        return self.minimum_proved and self.diversity == self.upper_bound

    @property
    def close(self) -> bool:
        return self.upper_bound - self.diversity <= max(2, self.upper_bound / 20)


def attempt(arguments: Sequence[str], without: str = "") -> Outcome:
    began, command = time.monotonic(), [sys.executable, "-m", "diversecli", *arguments, "--stats", "--quiet"]
    done = subprocess.run(
        command, capture_output=True, text=True, env=os.environ | {"DIVERSE_WITHOUT": without}
    )
    seconds = round(time.monotonic() - began, 2)
    if not done.stdout or (result := json.loads(done.stdout))["diversity"] is None:
        raise RuntimeError(f"no collection for {' '.join(arguments)}:\n{done.stderr}")
    rows = re.findall(r"^(\S.*?)  +(\S.*?)  +(\d+\.\d\d)(.*)", done.stderr, re.MULTILINE)
    size, limit = ("minimum", "k") if result.get("budget") is None else ("minimum_cost", "budget")
    value, bound = result["diversity"], result["upper_bound"]
    repeats = value < bound and len(set(map(tuple, result["solutions"]))) < result["r"]
    methods = {f"{stage}/{name}": (bool(gains), float(taken)) for stage, name, taken, gains in rows}
    return Outcome(
        result[size], result[limit], result["minimum_proved"], value, bound, repeats, seconds, methods
    )
