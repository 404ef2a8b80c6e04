"""The solutions that `--among` lists, as far as the rest of the question allows them."""

from __future__ import annotations

from collections.abc import Sequence

from diversecli.model.clock import Clock
from diversecli.model.errors import UsageError
from diversecli.model.family import Array
from diversecli.model.solutions import Solution
from diversecli.results.text import counted
from diversecli.run.setting import Setting


def allowed(setting: Setting, clock: Clock) -> tuple[list[Solution], str | None]:
    """Each once, as solutions of the engines' problem, and a sentence on those that were left out.

    The options narrow the list. But a set that does not even solve the plain problem is a mistake.
    """
    kept, faults = dict[Solution, None](), []
    for number, candidate in enumerate(setting.lists.among or (), 1):
        clock.check(setting.instance.size)
        if (fault := setting.fault(candidate)) is None:
            kept[setting.choices.inward(candidate)] = None
        elif setting.demands is None and setting.invalid(candidate):
            raise UsageError(f"listed solution {number} {fault}")
        else:
            faults.append(f"number {number} {fault}")
    remark = f"the question rules out {counted(len(faults), 'listed solution')}"
    return list(kept), f"{remark}: {faults[0]}" if faults else None


class Listed:
    """A list of solutions as the only factor of a survey."""

    def __init__(self, rows: Array):
        self.rows, self.count = rows, len(rows)

    def uses(self) -> list[int]:
        return list(self.rows.sum(axis=0).tolist())

    def masks(self, numbers: Sequence[int]) -> Array:
        return self.rows[list(numbers)]
