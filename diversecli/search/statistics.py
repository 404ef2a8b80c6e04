"""What each method took, and what it gained."""

from __future__ import annotations

import threading
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager


class Account:
    def __init__(self) -> None:
        self.seconds = 0.0
        self.gains = Counter[str]()
        """By how much it improved each figure, such as the diversity."""


class Statistics:
    """A record credits each improvement to the method that is running on the calling thread."""

    def __init__(self) -> None:
        self.accounts: dict[tuple[str, str], Account] = {}
        """By stage and method."""
        self._running = threading.local()

    @contextmanager
    def running(self, stage: str, method: str) -> Iterator[Account]:
        outer, began = getattr(self._running, "account", None), time.perf_counter()
        self._running.account = account = self.accounts.setdefault((stage, method), Account())
        try:
            yield account
        finally:
            self._running.account = outer
            account.seconds += time.perf_counter() - began

    def credit(self, figure: str, amount: int) -> None:
        if amount > 0 and (account := getattr(self._running, "account", None)) is not None:
            account.gains[figure] += amount

    def table(self) -> str:
        rows = [("stage", "method", "seconds", "gains")]
        for (stage, method), account in list(self.accounts.items()):
            gains = ", ".join(f"{figure} {amount:,}" for figure, amount in sorted(account.gains.items()))
            rows.append((stage, method, f"{account.seconds:.2f}", gains))
        a, b = (max(len(row[column]) for row in rows) for column in (0, 1))
        return "\n".join(f"{row[0]:<{a}}  {row[1]:<{b}}  {row[2]:>7}  {row[3]}".rstrip() for row in rows)
