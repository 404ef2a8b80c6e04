"""Many results as people read them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

from rich.console import Group
from rich.table import Table

from diversecli.cli.consoles import STATUS_STYLES, plain_table
from diversecli.results.findings import limit_of
from diversecli.results.result import Failure, Result
from diversecli.results.text import amount, printable


def overview(results: Sequence[Result | Failure]) -> Group:
    """A row for each result, the causes of the errors, and the counts."""
    paths = [result.instance.path or "-" for result in results]
    folders = {path[: path.rfind("/") + 1] for path in paths}
    folder = folders.pop() if len(folders) == 1 else ""
    heading = printable(f"in {folder}") if folder else "instance"
    limit = "/".join(sorted({"budget" if each.options.has_costs else "k" for each in results}))
    numbers = limit, "diversity", "bound", "seconds"
    table = plain_table(heading, "status", *numbers, numbers=numbers)
    for path, result in sorted(zip(paths, results, strict=True), key=lambda row: row[0]):
        table.add_row(printable(path.removeprefix(folder)), result.status, *_numbers(result))
    causes = [f"error: {printable(result.message)}" for result in results if isinstance(result, Failure)]
    causes += (
        printable(f"failed: {path}: {'; '.join(result.notes)}")
        for path, result in zip(paths, results, strict=True)
        if isinstance(result, Result) and result.stopped == "failed"
    )
    return Group(table, *causes, "", status_counts(Counter(result.status for result in results)))


def status_counts(counts: Mapping[str, int]) -> Table:
    table = plain_table("status", "instances", numbers=("instances",))
    for status, style in STATUS_STYLES.items():
        count = counts.get(status, 0)
        table.add_row(status, str(count), style=style if count else "dim")
    table.add_row("total", str(sum(counts.values())), style="bold")
    return table


def _numbers(result: Result | Failure) -> list[str]:
    if isinstance(result, Failure):
        return []
    values = amount(limit_of(result)), result.diversity, result.upper_bound, f"{result.seconds:.2f}"
    return ["" if value is None else str(value) for value in values]
