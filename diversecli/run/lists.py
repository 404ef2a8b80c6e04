"""The groups, demands and solutions that options list, from a file or from Python."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from diversecli.model.clock import Clock
from diversecli.model.errors import UsageError
from diversecli.model.options import Options, Share
from diversecli.model.problem import ProblemSpec
from diversecli.model.solutions import Solution
from diversecli.reading.listing import Entry
from diversecli.reading.request import Request
from diversecli.reading.side_tables import demand_entries, group_entries
from diversecli.reading.text_file import side_file
from diversecli.run.load import given_labels
from diversecli.search.choices import Names


class Lists(NamedTuple):
    groups: Mapping[str, Solution] | None
    demands: Mapping[str, Share]
    among: tuple[Solution, ...] | None
    notes: tuple[str, ...]

    @classmethod
    def read(cls, names: Names, spec: ProblemSpec, options: Options, clock: Clock) -> Lists:
        request, files = Request(spec, options, clock), options.files
        groups, demands, among = None, {}, None
        if "groups" in files:
            with side_file(files["groups"], request) as file:
                groups = _groups(group_entries(file, names), names, files["groups"])
        elif isinstance(options.groups, Mapping):
            entries = ((v, name, None) for name, members in options.groups.items() for v in [None, *members])
            groups = _groups(entries, names, "the groups")
        if "demands" in files:
            with side_file(files["demands"], request) as file:
                demands = _demands(demand_entries(file), files["demands"])
        elif isinstance(options.demands, Mapping):
            demands = _demands(((name, each, None) for name, each in options.demands.items()), "the demands")
        if options.among is not None:
            listed = given_labels(spec, replace(options, given=options.among), clock)
            with _at(files.get("among", "the solutions to choose among")):
                among = tuple(_solutions(listed, names, clock))
        return cls(groups, demands, among, tuple(request.notes))


@contextmanager
def _at(source: str, line: int | None = None) -> Iterator[None]:
    try:
        yield
    except UsageError as error:
        raise UsageError(f"{source}{'' if line is None else f', line {line}'}: {error}") from None


def _groups(entries: Iterable[Entry], names: Names, source: str) -> dict[str, Solution]:
    groups = defaultdict[str, list[int]](list)
    for label, group, line in entries:
        with _at(source, line):
            groups[str(group)] += [] if label is None else [names.element(label)]
    return {name: frozenset(members) for name, members in groups.items()}


def _demands(entries: Iterable[Entry], source: str) -> dict[str, Share]:
    demands: dict[str, Share] = {}
    for name, demand, line in entries:
        with _at(source, line):
            if str(name) in demands:
                raise UsageError(f"{name!r} has a second demand: keep one")
            demands[str(name)] = Share.read(demand, f"the demand of {name!r}")
    return demands


def _solutions(listed: Iterable[list[Hashable]], names: Names, clock: Clock) -> Iterator[Solution]:
    for labels in listed:
        clock.check(len(labels))
        yield frozenset(map(names.element, labels))
