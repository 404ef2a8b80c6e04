import pytest

import diverse_formats
from diversecli import InputError
from diversecli.model.options import Options
from diversecli.plugin import Clock, ProblemSpec, SetProblem
from diversecli.reading.stored import FileContent
from diversecli.registry import Registry
from diversecli.run.load import load

TRAITS = {
    "hs": {},
    "sc": {"chooses": "sets"},
    "vc": {"graphs_only": True},
    "ds": {"graphs_only": True},
    "mis": {"graphs_only": True, "maximises": True},
    "fvs": {"graphs_only": True, "multigraph": True},
    "dfvs": {"graphs_only": True, "directed": True},
    "fas": {"graphs_only": True, "directed": True, "chooses": "arcs"},
    "multicut": {"chooses": "edges"},
}


class Reader:
    """Loads sources with the built-in formats, and with any others that a test adds."""

    def __init__(self):
        self.registry = Registry()
        self.registry.add(diverse_formats, "diversecli")

    @staticmethod
    def spec(problem):
        return ProblemSpec(
            name=problem,
            summary="",
            build=lambda instance: SetProblem(instance.size, instance.sets),
            **TRAITS[problem],
        )

    def load(self, source, problem="vc", clock=None, **options):
        return load(source, self.spec(problem), Options(**options), self.registry, clock or Clock())

    def __call__(self, content, problem="vc", name="input", **options):
        data = content.encode() if isinstance(content, str) else content
        return self.load(FileContent(name, data), problem, **options)

    def refusal(self, *arguments, **options):
        with pytest.raises(InputError) as caught:
            self(*arguments, **options)
        return str(caught.value)

    def told(self, *arguments, **options):
        """The notes, or else the refusal."""
        try:
            return "\n".join(self(*arguments, **options).notes)
        except InputError as error:
            return str(error)

    @staticmethod
    def sets(instance, family=None):
        """The sets in their labels. Each must be there once, and ascend."""
        family = list(instance.sets if family is None else family)
        assert len(set(family)) == len(family)
        assert all(list(members) == sorted(set(members)) for members in family)
        return {frozenset(instance.labels[v] for v in members) for members in family}

    def spelled(self, instance, family=None):
        """The sets as text such as "1-2 2-3", or the arcs as "1>2 2>3"."""
        if instance.arcs is not None:
            ends = instance.vertices or instance.labels
            return " ".join(sorted(f"{ends[u]}>{ends[v]}" for u, v in instance.arcs.tolist()))
        return " ".join(sorted("-".join(map(str, sorted(each))) for each in self.sets(instance, family)))

    @staticmethod
    def costs(instance):
        """By label, as text."""
        return {label: str(instance.costs.amount_of([v])) for v, label in enumerate(instance.labels)}

    @staticmethod
    def has_note(instance, part):
        return any(part in note for note in instance.notes)


@pytest.fixture(scope="session")
def read():
    return Reader()


@pytest.fixture
def extensible():
    return Reader()
