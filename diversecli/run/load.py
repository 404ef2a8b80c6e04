"""From any source to an instance."""

from __future__ import annotations

import codecs
import os
from collections.abc import Hashable, Iterable, Mapping
from contextlib import ExitStack
from dataclasses import replace
from typing import Any, Protocol, TypeAlias

import numpy as np

from diversecli.model.clock import Clock
from diversecli.model.errors import UsageError
from diversecli.model.instance import Instance, positions
from diversecli.model.options import Options
from diversecli.model.problem import ProblemSpec
from diversecli.reading.building import build, with_arcs_as_elements, with_sets_as_elements
from diversecli.reading.containers import contents
from diversecli.reading.costs import costs_for
from diversecli.reading.directions import UNDIRECTED
from diversecli.reading.format import Format
from diversecli.reading.given import labels_in, solutions_in
from diversecli.reading.listing import require_graph
from diversecli.reading.request import Request
from diversecli.reading.stored import STANDARD_INPUT, FileContent, opened
from diversecli.reading.text_file import (
    TextFile,
    digest_of,
    naming,
    require_columns_used,
    shown_path,
    side_file,
)
from diversecli.reading.unreadable import Unreadable
from diversecli.registry import Catalogue, Registry
from diversecli.results.result import Result
from diversecli.search.choices import Names
from diversecli.search.faults import blaming


class NetworkxGraph(Protocol):
    @property
    def nodes(self) -> Any: ...

    @property
    def edges(self) -> Any: ...

    def is_directed(self) -> bool: ...


class SparseMatrix(Protocol):
    def tocoo(self) -> Any: ...


Source: TypeAlias = (
    str
    | os.PathLike[str]
    | FileContent
    | NetworkxGraph
    | SparseMatrix
    | Mapping[Any, Iterable[Hashable]]
    | Iterable[Iterable[Hashable]]
    | Instance
)
"""The text "-" is standard input. Any other text is a path. An `Instance` is taken as the problem's own."""


def load(source: Source, spec: ProblemSpec, options: Options, registry: Registry, clock: Clock) -> Instance:
    """Raises `InputError` if the source is faulty or does not suit the problem."""
    source = _path(source) if isinstance(source, os.PathLike) else source
    _check_options(source, options)
    attribute = None if isinstance(source, str) else _cost_attribute(source, spec, options)
    if attribute is not None:
        options = replace(options, costs=None, weighted=True)
    request = Request(spec, options, clock, attribute)
    with naming(_name(source), request.notes):
        instance = _for_problem(_as_listed(source, request, registry.formats), source, request)
        if options.weighted and instance.costs is None:
            raise Unreadable(
                f"it has no costs for its {spec.chooses}: drop --weighted, and give a table with --costs"
            )
        if options.amounts is not None and instance.amounts is None:
            raise Unreadable("only a table of pairs has amounts: use --format pairs, or drop --amounts")
    if options.costs is not None:
        instance = _with_costs(instance, options.costs, request)
    elif options.default_cost is not None and instance.costs is None:
        raise UsageError("--default-cost completes other costs: add --costs or --weighted")
    for name, path in ("included", options.include_file), ("excluded", options.exclude_file):
        if path is not None:
            instance = replace(instance, **{name: getattr(instance, name) | _listed(path, instance, request)})
    return replace(instance, notes=(*request.notes, *instance.notes)) if request.notes else instance


def given_labels(spec: ProblemSpec, options: Options, clock: Clock) -> list[list[Hashable]]:
    """The solutions in `options.given`. A label from a file may be only the text of an element's label."""
    if not isinstance(options.given, str | os.PathLike):
        return [list(solution) for solution in options.given]
    with side_file(_path(options.given), Request(spec, options, clock)) as file:
        return solutions_in(file)


def reload(result: Result, path: str, registry: Registry) -> Instance:
    """Read the file as the run did, whatever it is called now."""
    options = result.options
    if result.instance.format in registry.formats.items:
        options = replace(options, format=result.instance.format)
    return load(path, registry.problems.get(result.problem), options, registry, Clock())


def _name(source: Source) -> str:
    path = source.path if isinstance(source, FileContent | Instance) else source
    return path if isinstance(path, str) else "the instance"


def _path(path: str | os.PathLike[str]) -> str:
    """Only the text "-" means standard input."""
    text = os.fsdecode(path)
    return os.curdir + os.sep + text if text == STANDARD_INPUT and not isinstance(path, str) else text


def _check_options(source: Source, options: Options) -> None:
    columns = options.columns
    if columns is not None and (len(columns) != 2 or not all(str(each).strip() for each in columns)):
        raise UsageError(f"--columns takes two names or numbers, such as 1,2, not {list(columns)!r}")
    if options.labels is not None and not isinstance(options.labels, str):
        raise UsageError(f"--labels takes the name of a node attribute, not {options.labels!r}")
    if options.encoding is not None:
        try:
            codecs.getincrementaldecoder(options.encoding)
            b"\n\n\n\n".decode(options.encoding, "replace")
        except (LookupError, TypeError, ValueError):
            raise UsageError(
                f"there is no encoding {options.encoding!r}: name one such as cp1251 or gbk with --encoding"
            ) from None
    named = source, *(getattr(options, name) for name in options.files)
    if sum(isinstance(each, str) and each == STANDARD_INPUT for each in named) > 1:
        raise UsageError("standard input can hold only one thing: name a file for the others")


def _cost_attribute(source: Any, spec: ProblemSpec, options: Options) -> str | None:
    """For a graph, text names an attribute. It is a path only if the graph has no such attribute."""
    from diversecli.reading.objects import is_networkx

    if not isinstance(name := options.costs, str) or not is_networkx(source):
        return None
    of_nodes = spec.chooses == "elements"
    if any(name in data for *_, data in (source.nodes if of_nodes else source.edges)(data=True)):
        return name
    if os.path.exists(name):  # noqa: PTH110 (Path would take "" for the current folder)
        return None
    cause = f"no {'node' if of_nodes else 'edge'} has the attribute {name!r}, and there is no such file"
    raise Unreadable(f"{cause}: check --costs").within(shown_path(_name(source)))


def _as_listed(source: Source, request: Request, formats: Catalogue[Format]) -> Instance:
    if isinstance(source, Instance):
        instance = source
    elif isinstance(source, str | FileContent):
        instance = _read(source, request, formats)
    else:
        instance = _from_object(source, request, formats)
    if request.where and not request.where.used:
        raise Unreadable("it has no columns, cells or weights for --where to compare: drop it")
    return instance


def _from_object(source: Any, request: Request, formats: Catalogue[Format]) -> Instance:
    from diversecli.reading.frames import FrameText, is_frame
    from diversecli.reading.objects import listing_of

    if not is_frame(source):
        return build(listing_of(source, request), request)
    frame = FrameText(source, request)
    try:
        return frame.restored(_read(frame.content, request, formats))
    except Unreadable as error:
        raise frame.placed(error) from None


def _for_problem(instance: Instance, source: Source, request: Request) -> Instance:
    """With the problem's own elements."""
    if request.graphs_only:
        require_graph(instance.labels, instance.sets)
    if request.directed and instance.arcs is None:
        raise Unreadable(UNDIRECTED)
    if request.spec.chooses == "edges" and instance.arcs is None:  # an `Instance` that no reader built
        edges = np.array([(edge[0], edge[-1]) for edge in instance.sets], np.int64).reshape(-1, 2)
        instance = replace(instance, arcs=edges, undirected=True)
    if request.spec.chooses in ("arcs", "edges") and instance.vertices is None:
        return with_arcs_as_elements(instance)
    if request.spec.chooses == "sets" and instance is not source:
        return with_sets_as_elements(instance)
    return instance


def _with_costs(instance: Instance, costs: Any, request: Request) -> Instance:
    if isinstance(costs, str | os.PathLike):
        from diversecli.reading.cost_tables import cost_entries

        with side_file(_path(costs), request) as file:
            entries = cost_entries(file, positions(instance))
            return replace(instance, costs=costs_for(instance, entries, request))
    if not hasattr(costs, "items") or getattr(costs, "ndim", 1) != 1:
        raise UsageError(f"--costs takes a path or a mapping from labels, not a {type(costs).__name__}")
    with naming("the costs"):
        entries = ((label, cost, None) for label, cost in costs.items())
        return replace(instance, costs=costs_for(instance, entries, request))


def _listed(path: str | os.PathLike[str], instance: Instance, request: Request) -> set[int]:
    """The elements that a file names."""
    names, elements = Names(instance), set[int]()
    with side_file(_path(path), request) as file:
        for line, label in labels_in(file, positions(instance)):
            try:
                elements.add(names.element(label))
            except UsageError as error:
                raise Unreadable(str(error), line) from None
    return elements


def _read(source: str | FileContent, request: Request, formats: Catalogue[Format]) -> Instance:
    named = None if request.options.format is None else formats.get(request.options.format)
    path = source if isinstance(source, str) else source.path
    with opened(source, request.clock) as stream, ExitStack() as stack:
        file = TextFile(*contents(stream, path, request, stack), request)
        chosen = named or _detect(file, formats)
        with blaming(formats.describe(chosen.name)):
            instance = chosen.read(file)
            if not isinstance(instance, Instance):
                raise TypeError(f"read() returned a {type(instance).__name__}, not an Instance")
        require_columns_used(file, chosen.name)
        return replace(instance, format=chosen.name, path=path, sha256=digest_of(file, stream))


def _detect(file: TextFile, formats: Catalogue[Format]) -> Format:
    ranks = {}
    for name, candidate in formats.items.items():
        with blaming(formats.describe(name)):
            if (confidence := float(candidate.detect(file) or 0)) > 0:
                ranks[name] = confidence, file.extension in tuple(candidate.extensions)
    best = [name for name, rank in ranks.items() if rank == max(ranks.values())]
    if not best:
        raise file.error("no installed format recognises it: see `diverse plugins`")
    if len(best) > 1:
        raise file.error(f"it could be {' or '.join(best)}: choose with --format")
    return formats.get(best[0])
