"""The four hooks. A plugin is a module in the entry-point group `diverse` that implements any of them."""

from __future__ import annotations

from collections.abc import Iterable

import pluggy

from diversecli.model.problem import ProblemSpec
from diversecli.reading.format import Format
from diversecli.search.augmenter import Augmenter
from diversecli.search.protocols import Engine

hookspec = pluggy.HookspecMarker("diverse")
hookimpl = pluggy.HookimplMarker("diverse")


@hookspec
def diverse_problems() -> Iterable[ProblemSpec]:
    """The problems that this plugin adds. Each becomes a subcommand."""
    return ()


@hookspec
def diverse_engines() -> Iterable[Engine]:
    """The engines that this plugin adds to `--engine`."""
    return ()


@hookspec
def diverse_augmenters() -> Iterable[Augmenter]:
    """The augmenters that this plugin adds to `--augment`."""
    return ()


@hookspec
def diverse_formats() -> Iterable[Format]:
    """The file formats that this plugin adds to detection and to `--format`."""
    return ()
