"""What each method earns: the cases that it took most part in are run again without it."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from statistics import geometric_mean

from benchmarks.report import table
from benchmarks.runs import Outcome, attempt
from diverse_engines.portfolio.table import METHODS


def table_of(cases: Iterable[Sequence[str]], most: int) -> str:
    """A method gets so many proved cases, and as many open ones: first where it gained, and ran longest."""
    wholes = [(arguments, _shown(arguments)) for arguments in cases]
    rows = []
    for method in dict.fromkeys(f"{each.stage}/{each.name}" for each in METHODS):
        own = [(arguments, whole) for arguments, whole in wholes if method in whole.methods]
        own.sort(key=lambda pair: pair[1].methods[method], reverse=True)
        proved, open_ = ([pair for pair in own if pair[1].proved is each][:most] for each in (True, False))
        if pairs := [(whole, _shown(arguments, method)) for arguments, whole in proved + open_]:
            rows.append([*method.split("/"), len(pairs), *_losses(pairs)])
    heads = "proofs lost", "larger minimum", "worst diversity", "worst bound", "time"
    return table(("stage", "method", "cases", *heads), rows)


def _shown(arguments: Sequence[str], without: str = "") -> Outcome:
    print(f"without {without or 'nothing'}:", *arguments, run := attempt(arguments, without), file=sys.stderr)
    return run


def _losses(pairs: list[tuple[Outcome, Outcome]]) -> list[object]:
    """Diversities and bounds are compared only at the same k."""
    alike = [(a, b) for a, b in pairs if a.limit == b.limit]
    return [
        sum(a.proved + a.minimum_proved - b.proved - b.minimum_proved for a, b in pairs),
        sum(b.size > a.size for a, b in pairs),
        f"{min((b.diversity / max(a.diversity, 1) - 1 for a, b in alike if a.diversity), default=0):+.0%}",
        f"{max((b.upper_bound / max(a.upper_bound, 1) - 1 for a, b in alike), default=0):+.0%}",
        f"{geometric_mean(b.seconds / a.seconds for a, b in pairs):.2f}×",
    ]
