"""What a source is being read for."""

from __future__ import annotations

from functools import cached_property

from diversecli.model.clock import Clock
from diversecli.model.options import Options
from diversecli.model.problem import ProblemSpec
from diversecli.reading.where import Where


class Request:
    """`cost_attribute` is the attribute of a graph that the user named as its costs."""

    def __init__(self, spec: ProblemSpec, options: Options, clock: Clock, cost_attribute: str | None = None):
        self.spec, self.options, self.clock, self.cost_attribute = spec, options, clock, cost_attribute
        self.notes: dict[str, None] = {}
        """What to tell the user about the reading, in order and each once."""

    @property
    def graphs_only(self) -> bool:
        return self.spec.graphs_only or self.directed or self.spec.chooses == "edges"

    @property
    def directed(self) -> bool:
        return self.spec.directed or self.spec.chooses == "arcs"

    @property
    def lone_vertices(self) -> bool:
        """Whether a name on its own is a vertex without edges. Only in a largest set would that matter."""
        return self.graphs_only and self.spec.maximises

    @cached_property
    def where(self) -> Where:
        return Where(self.options.where, self.note)

    def note(self, text: str) -> None:
        self.notes[text] = None
