"""From a user's options to the plugins and the question that they mean."""

from __future__ import annotations

from dataclasses import dataclass, replace

from diversecli.model.conditions import Conditioned
from diversecli.model.errors import Declined, UsageError
from diversecli.model.options import Options
from diversecli.model.problem import Problem, ProblemSpec
from diversecli.model.solutions import Measure
from diversecli.registry import Registry
from diversecli.run import parameters
from diversecli.search.minimum import Minimum
from diversecli.search.protocols import Engine, Minimizer
from diversecli.search.question import Question

DEFAULT_ENGINE = "auto"
AUGMENTING_ENGINE = "fpt"


@dataclass(frozen=True)
class Plan:
    """All that is settled before the instance is read."""

    registry: Registry
    options: Options
    spec: ProblemSpec
    engine: Engine
    question: Question

    @classmethod
    def make(cls, registry: Registry, problem: str | ProblemSpec, options: Options) -> Plan:
        """Raises `UsageError` for all that is wrong whatever the instance."""
        if isinstance(problem, ProblemSpec):
            registry, problem = registry.including(problem=problem), problem.name
        spec = registry.problems.get(problem)
        options = parameters.checked(spec, options)
        for name in foreign_options(spec):
            if getattr(options, name) != getattr(Options, name):
                raise UsageError(f"{problem} has no use for {name}: {foreign_options(spec)[name]}")
        if options.format is not None:
            registry.formats.get(options.format)
        measure: Measure = "min" if options.measure == "min" else "sum"
        serving = tuple(each for each in registry.augmenters.items.values() if each.measure == measure)
        question = Question(
            r=options.r,
            measure=measure,
            distinct=options.distinct,
            minimal=options.minimal or options.maximal,
            target=options.target,
            augmenters=serving,
        )
        if options.augment is None:
            return cls(
                registry, options, spec, registry.engines.get(options.engine or DEFAULT_ENGINE), question
            )
        named = registry.augmenters.get(options.augment)
        if options.measure is not None and named.measure != measure:
            others = " or ".join(each.name for each in serving)
            raise Declined(
                f"the augmenter {named.name} maximises {named.measure}, not {measure}: use {others}"
            )
        question = replace(question, measure=named.measure, augmenters=(named,))
        return cls(registry, options, spec, registry.engines.get(AUGMENTING_ENGINE), question)

    def minimizer(self, problem: Problem) -> Minimizer | None:
        engines: tuple[object, ...] = self.engine, self.registry.engines.items.get(DEFAULT_ENGINE)
        able = (each for each in engines if not _is_capped(problem) or _honours(each, "at_most"))
        return next((engine for engine in able if isinstance(engine, Minimizer)), None)

    def require_consent(self, minimum: Minimum, question: Question) -> None:
        if (reason := self._refusal(self.engine, minimum, question)) is None:
            return
        engines = self.registry.engines.items
        willing = [name for name, each in engines.items() if self._refusal(each, minimum, question) is None]
        way_out = f" (these engines would serve: {', '.join(willing)})" if willing else ""
        raise Declined(f"the engine {self.engine.name} declines: {reason}{way_out}")

    def _refusal(self, engine: Engine, minimum: Minimum, question: Question) -> str | None:
        """An engine that was written before one of these would ignore it, so it must opt in."""
        for feature, is_asked, words in (
            ("costs", minimum.weighted, "costs"),
            ("given", question.given, "given solutions"),
            ("at_most", _is_capped(minimum.problem), "--at-least" if self.spec.maximises else "--at-most"),
            ("among", question.among is not None, "--among"),
        ):
            if is_asked and not _honours(engine, feature):
                return f"it cannot honour {words}"
        return engine.declines(minimum.problem, question)


def foreign_options(spec: ProblemSpec) -> dict[str, str]:
    """Those that mean nothing for this problem, each with the reason."""
    foreign = {} if spec.multigraph else {"multigraph": "a repeated edge changes nothing"}
    if spec.maximises:
        foreign["minimal"] = "it looks for the largest sets, so use --maximal"
    else:
        foreign["maximal"] = "it looks for the smallest sets, so use --minimal"
    if spec.maximises or spec.directed:
        foreign |= dict.fromkeys(["demand", "demands", "cover"], "it has no sets to meet")
    return foreign


def _honours(engine: object, feature: str) -> bool:
    return feature in getattr(engine, "honours", ())


def _is_capped(problem: Problem) -> bool:
    return isinstance(problem, Conditioned) and len(problem.at_most) > 0
