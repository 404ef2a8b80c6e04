"""Finds the installed plugins, and knows which distribution each comes from."""

from __future__ import annotations

import re
import sys
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from types import ModuleType
from typing import Any, Generic, TypeVar

import pluggy

from diversecli import hooks
from diversecli.model.errors import UsageError
from diversecli.model.options import Options
from diversecli.model.problem import ProblemSpec
from diversecli.reading.format import Format
from diversecli.search.augmenter import Augmenter
from diversecli.search.protocols import Engine

T = TypeVar("T")
OWN_DISTRIBUTION = "diversecli"
FIRST_BUILT_INS = {
    "problem": {"hs", "vc", "fvs"},
    "engine": {"auto", "fpt", "diagram", "columns", "joint"},
    "augmenter": {"flow", "b-matching", "divmin-greedy"},
    "format": {"pace", "dimacs", "cnf", "edgelist", "csv", "metis", "hmetis", "mtx", "graphml", "gml"},
}
"""Those of release 0.1.0. Any other name may have been a plugin's first, so this never grows."""
_RESERVED = {*Options.__dataclass_fields__, "problem", "source", "progress", "stop", "limit", "sample"}
_RESERVED |= {"output", "quiet", "debug", "help", "plugin", "jobs", "memory_limit", "scheduler", "resume"}


class Catalogue(Generic[T]):
    """The plugins of one kind, by name."""

    def __init__(self, kind: str):
        self.kind, self.items = kind, dict[str, T]()
        self.origins: dict[str, str] = {}
        """The distribution that each name comes from."""

    def get(self, name: str) -> T:
        if name not in self.items:
            raise UsageError(f"there is no {self.kind} {name!r}: choose from {', '.join(self.items)}")
        return self.items[name]

    def is_open(self, name: str) -> bool:
        """Whether a plugin may take the name: it is free, or that of a built-in that came later."""
        later = self.origins.get(name) == OWN_DISTRIBUTION and name not in FIRST_BUILT_INS[self.kind]
        return later or name not in self.items

    def describe(self, name: str) -> str:
        return f"the {self.kind} {name!r} from {self.origins[name]}"


class Registry:
    def __init__(self) -> None:
        self.problems = Catalogue[ProblemSpec]("problem")
        self.engines = Catalogue[Engine]("engine")
        self.augmenters = Catalogue[Augmenter]("augmenter")
        self.formats = Catalogue[Format]("format")
        self.warnings: list[str] = []
        """About plugins that failed to load, or whose name was taken."""
        self.files: list[str] = []
        """The plugins that came from a file, and are not installed."""

    @property
    def catalogues(self) -> tuple[Catalogue[Any], ...]:
        return self.problems, self.engines, self.augmenters, self.formats

    def add(self, plugin: object, origin: str) -> None:
        """Register all that the plugin's hooks return."""
        manager = pluggy.PluginManager("diverse")
        manager.add_hookspecs(hooks)
        manager.register(plugin)
        manager.check_pending()
        for catalogue in self.catalogues:
            for items in getattr(manager.hook, f"diverse_{catalogue.kind}s")():
                for item in items:
                    self._enter(catalogue, item, origin)

    def add_file(self, path: str) -> None:
        """Run a Python file, and register what its hooks return."""
        name = f"diverse_plugin_{len(self.files)}"
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = str(Path(path).resolve())
        try:
            exec(compile(Path(path).read_bytes(), module.__file__, "exec"), vars(module))
            if not any(hasattr(module, f"diverse_{catalogue.kind}s") for catalogue in self.catalogues):
                raise TypeError("it has no hook, such as diverse_problems")
            self.add(module, path)
        except (Exception, SystemExit) as error:
            raise UsageError(f"the plugin {path} failed to load: {type(error).__name__}: {error}") from error
        self.files.append(module.__file__)

    def including(self, **items: Any) -> Registry:
        """A copy that also has these objects, by their kind. They hide any others of their names."""
        copy = Registry()
        for own, known in zip(copy.catalogues, self.catalogues, strict=True):
            own.items, own.origins = dict(known.items), dict(known.origins)
            if (item := items.get(own.kind)) is not None and item is not own.items.get(item.name):
                own.items[item.name], own.origins[item.name] = item, "the caller"
        return copy

    def _enter(self, catalogue: Catalogue[Any], item: Any, origin: str) -> None:
        if not isinstance(item.name, str) or not isinstance(item.summary, str):
            raise TypeError(f"a {catalogue.kind}'s name and summary must be text")
        for name in (each.name for each in item.parameters) if catalogue is self.problems else ():
            if not re.fullmatch(r"[a-z]+(_[a-z]+)*", name) or name in _RESERVED:
                raise TypeError(f"a parameter needs a free name in lower case, not {name!r}")
        if catalogue.is_open(item.name):
            catalogue.items[item.name], catalogue.origins[item.name] = item, origin
        else:
            self.warnings.append(f"{catalogue.describe(item.name)} hides one of the same name from {origin}")


@cache
def installed() -> Registry:
    """All installed plugins. The built-in ones load first."""
    registry = Registry()
    name_of = cache(lambda distribution: distribution.name if distribution else "")  # it parses a file
    points = [(name_of(point.dist), point) for point in entry_points(group="diverse")]
    for distribution, point in sorted(points, key=lambda pair: (pair[0] != OWN_DISTRIBUTION, pair[0])):
        try:
            registry.add(point.load(), distribution)
        except (Exception, SystemExit) as error:
            cause = f"{type(error).__name__}: {error}"
            registry.warnings.append(
                f"the plugin {point.value!r} from {distribution} failed to load: {cause}"
            )
    return registry
