"""What a result asked and found, in the words that the terminal, the pictures and the page share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING

from diversecli.model.options import Options, quota
from diversecli.registry import installed
from diversecli.results.findings import Findings, Labels
from diversecli.results.text import amount, counted, listing, shown

if TYPE_CHECKING:
    from diversecli.results.count import Count

MEASURES = {"sum": "the sum of the distances", "min": "the smallest distance"}
STOPS = {
    "time_limit": "the time limit ended the search",
    "interrupted": "the search was interrupted",
    "target": "the search stopped at its --target (-t), which is a diversity and not a time limit",
    "gave_up": "the engine had nothing left to try",
    "failed": "a failure ended the search",
}
PADDING = "elements that a solution holds but does not need; --minimal forbids them"
_MOST_WAYS, _LONGEST_WAY, _MOST_NAMES = 4, 5, 12


def source_name(result: Findings) -> str:
    path = result.instance.path
    return "standard input" if path == "-" else path or "an instance"


def headline(result: Findings, room: int | None) -> str:
    name = source_name(result)
    if result.instance.elements is not None:
        name += f" ({counted(result.instance.elements, 'element')})"
    return f"{result.problem} on {name}: {', '.join(terms(result, room))}, {result.seconds:.2f} s"


def meaning(outcome: Findings | Count) -> str | None:
    """What a solution is, if the problem is installed."""
    if (spec := installed().problems.items.get(outcome.problem)) is None:
        return None
    words = f"Each solution is {spec.solution}." if spec.solution else spec.summary.partition("\n")[0]
    if outcome.cover is None:
        return words
    return f"{words.removesuffix('.')}, except for what it leaves out: it covers at least {outcome.cover:,}."


def cost_word(result: Findings) -> str:
    return "value" if result.maximises else "cost"


def in_all(result: Findings) -> str:
    """Only `count` knows what is in every possible solution."""
    return "in both of these" if result.r == 2 else f"in all {result.r} of these"


def in_words(elements: Labels, count: int, ways: Iterable[Labels]) -> str | None:
    """A choice among these elements that has so many ways, unless that would be too long to read."""
    ways = sorted(islice(ways, _MOST_NAMES), key=len)
    sizes = set(map(len, ways))
    if len(ways) == count == len(elements) > 2 and sizes in ({1}, {count - 1}):
        with suppress(TypeError):
            elements = sorted(elements)  # type: ignore[type-var]
        return f"{'one' if sizes == {1} else 'all but one'} of {listing(elements, 400)}"
    if len(ways) == count <= _MOST_WAYS and max(sizes, default=0) <= _LONGEST_WAY:
        return ", or ".join(" and ".join(listing([each], 0) for each in way) or "nothing" for way in ways)
    return None


def terms(result: Findings, room: int | None) -> Iterator[str]:
    """The options that shape the question. A list of labels gets about `room` characters."""
    options = result.options
    yield from _limit(result)
    yield f"r={result.r}"
    yield from (flag for flag in ("distinct", "minimal", "maximal", "multigraph") if getattr(options, flag))
    yield from _conditions(options, room)
    if options.solutions_in_hand:
        yield f"{len(options.solutions_in_hand)} given"
    for word, labels in ("with", options.include), ("without", options.exclude):
        if labels:
            yield f"{word} [{listing(labels, room)}]"
    if options.target is not None:
        yield f"target {options.target}"


def _limit(result: Findings) -> Iterator[str]:
    if (limit := result.k if result.budget is None else result.budget) is None:
        return
    priced = result.budget is not None
    if result.maximises:
        text, best = f"{'value' if priced else 'size'} at least ", result.maximum
        known = "maximum" if result.maximum_proved else "most valuable found" if priced else "largest found"
    elif priced:
        text, best = "budget ", result.minimum_cost
        known = "least cost" if result.minimum_proved else "cheapest found"
    else:
        text, best, known = "k=", result.minimum, "minimum" if result.minimum_proved else "smallest found"
    yield text + amount(limit) + ("" if best is None else f" ({known} {amount(best)})")


def _conditions(options: Options, room: int | None) -> Iterator[str]:
    for name, value in options.parameters.items():
        text = value if isinstance(value, str) else " ".join(f"[{listing(each, room)}]" for each in value)
        yield f"{name} {text if room is None else shown(text, room)}"
    yield from (f"where {each}" for each in options.where)
    for name in "demand", "amounts", "cover":
        if (value := getattr(options, name)) is not None:
            yield f"{name} {value}"
    if options.demands is not None:
        yield f"demands from {options.files.get('demands', 'a table')}"
    for word, quotas in ("at least", options.at_least), ("at most", options.at_most):
        for group, number in map(quota, quotas):
            yield f"{word} {number} of {'each group' if group is None else group}"
    if options.among is not None:
        yield f"among {options.files.get('among', 'a list')}"


def verdict(result: Findings) -> str:
    """How good the collection is, or why there is none."""
    if result.diversity is None:
        return result.message or "there is no collection"
    value = f"{MEASURES[result.measure]} is {result.diversity}"
    if result.status == "optimal":
        return f"{value}, which is proved best"
    if result.diversity == result.upper_bound and result.cover is not None:
        return f"{value}, which is proved best only if no solution covers more than {result.cover:,}"
    why = STOPS.get(result.stopped, "the search stopped")
    return f"{value}, not proved best (the bound is {result.upper_bound}): {why}"


def remarks(result: Findings) -> list[tuple[str, str]]:
    """All that there is to say besides the solutions, as pairs of a kind and a text."""
    said = [*(("note", note) for note in result.notes), (result.status, verdict(result))]
    if result.solutions and result.message:
        said.append(("note", result.message))
    if result.advice:
        said.append(("advice", result.advice))
    return said
