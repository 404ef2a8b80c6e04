"""Whole runs of an engine, held against brute force."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from random import Random
from typing import Any

from diversecli.model.errors import Declined
from diversecli.model.instance import Instance
from diversecli.model.options import Options
from diversecli.model.problem import ProblemSpec
from diversecli.registry import installed
from diversecli.results.result import Result
from diversecli.run.load import load
from diversecli.run.plan import Plan
from diversecli.run.supervisor import supervise
from diversecli.search.protocols import Engine
from diversecli.testing.cases import showing
from diversecli.testing.judging import judge
from diversecli.testing.questions import DrawParameters, random_case
from diversecli.testing.reference import require

DEFAULTS: dict[str, Any] = {"time_limit": 30, "threads": 1}


def check_engine(
    engine: Engine | str,
    problems: Sequence[ProblemSpec | str] = ("hs", "vc", "fvs"),
    *,
    cases: int = 200,
    seed: int = 0,
    exact: bool = True,
    parameters: DrawParameters | None = None,
    **options: Any,
) -> None:
    """Run `check_case` on random instances and questions. The engine may decline some, but not all.

    `options` are keywords of `solve` to hold fixed, such as `measure="min"`. The rest vary. Some cases have
    costs, given solutions or conditions, if the engine honours them. `parameters(rng, instance)` draws the
    problem's own keywords.
    """
    rng, served = Random(seed), 0
    honoured = getattr(installed().engines.get(engine) if isinstance(engine, str) else engine, "honours", ())
    for number in range(cases):
        problem = problems[number % len(problems)]
        spec = installed().problems.get(problem) if isinstance(problem, str) else problem
        instance, question = random_case(rng, spec, options, honoured, parameters)
        served += check_case(engine, spec, instance, exact=exact, **question) is not None
    require(served, "the engine declined every case")


def check_case(
    engine: Engine | str,
    problem: ProblemSpec | str,
    instance: Instance,
    *,
    exact: bool = True,
    **options: Any,
) -> Result | None:
    """Run one question, check all that the result claims, and return it, or None if the engine declines.

    The engine and the problem are objects, which need not be installed, or names. `options` are keywords
    of `solve`. Unless `exact` is false, the engine must also settle the question.
    """
    known = installed()
    engine = known.engines.get(engine) if isinstance(engine, str) else engine
    spec = known.problems.get(problem) if isinstance(problem, str) else problem
    with showing(engine=engine.name, problem=spec.name, instance=instance, options=options):
        try:
            asked = Options.from_keywords(engine=engine.name, **DEFAULTS | options)
            plan = Plan.make(known.including(engine=engine), spec, asked)
            result = supervise(plan, partial(load, instance, spec, plan.options, plan.registry), None)
        except Declined:
            return None
        judge(result, plan, instance, exact)
    return result
