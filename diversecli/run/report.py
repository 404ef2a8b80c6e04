"""What a job has reached, as progress while it runs and as a result when it has ended."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from diversecli.model.clock import Clock
from diversecli.model.costs import Amount, as_amount
from diversecli.model.solutions import as_masks
from diversecli.results.findings import InstanceInfo, StopReason, limit_of
from diversecli.results.result import Result
from diversecli.results.text import amount
from diversecli.run import explain
from diversecli.run.job import Job
from diversecli.run.setting import Setting
from diversecli.run.terms import terms
from diversecli.search.choices import Names
from diversecli.search.minimum import Minimum
from diversecli.search.record import Search


@dataclass(frozen=True, kw_only=True)
class Progress:
    """A moment of a run. A field is None until it is known. With costs, `k` and `minimum` stay None."""

    phase: str
    seconds: float
    k: int | None = None
    minimum: int | None = None
    diversity: int | None = None
    upper_bound: int | None = None
    minimum_cost: Amount | None = None
    maximum: Amount | None = None


def progress(job: Job, seconds: float) -> Progress:
    now = Progress(phase="reading" if job.instance is None else "preparing", seconds=seconds, k=_k(job))
    if job.minimum is None or job.setting is None:
        return now
    now = replace(now, phase=f"finding {terms(job.setting).optimum}", **optimum(job.setting, job.minimum))
    if (search := job.search) is None:
        return now
    diversity = search.diversity if search.diversity >= 0 else None
    return replace(now, phase=search.phase, diversity=diversity, upper_bound=search.upper_bound)


def result(job: Job, path: str | None, stopped: StopReason, clock: Clock) -> Result:
    """`stopped` is the reason to give if the question is still open. `clock` limits the explanation."""
    search, plan, setting = job.open_search(), job.plan, job.setting
    outcome = Result(
        problem=plan.spec.name,
        k=_k(job),
        budget=job.limit if plan.options.has_costs and search else as_amount(plan.options.budget),
        r=plan.question.r,
        measure=plan.question.measure,
        status="unknown",
        message="stopped before a collection was found",
        instance=InstanceInfo(path=path),
        options=plan.options,
        engine=plan.engine.name,
        stopped=stopped,
        seconds=0.0,
        maximises=plan.spec.maximises,
    )
    if setting is None:
        return outcome
    outcome = _with_instance(outcome, setting, job)
    if job.unsolvable:
        return replace(outcome, status="infeasible", stopped="proved", message=job.unsolvable)
    if search is None:
        return outcome
    with search._lock:  # an engine that has not noticed the stop may still be writing
        outcome = _with_search(_with_minimum(outcome, search, setting), search, setting, clock)
    return outcome if job.cover_proved else _with_open_cover(outcome, stopped)


def optimum(setting: Setting, minimum: Minimum) -> dict[str, Any]:
    """The best size or cost that is known, under the name that results and counts have for it."""
    name = "maximum" if setting.maximises else "minimum_cost" if setting.options.has_costs else "minimum"
    return {name: setting.amount(minimum.cost)} if minimum.feasible else {}


def cover(setting: Setting) -> int | None:
    return None if setting.demands is None or setting.options.cover is None else setting.demands.cover


def none_within(setting: Setting, limit: Amount | None, minimum: Minimum) -> str:
    words = terms(setting)
    start = f"no solution has {words.within} {amount(limit)}"
    if not minimum.feasible:
        return f"{start} and keeps to the quotas"
    known = f"{words.optimum} is" if minimum.proved else words.found
    return f"{start}: {known} {amount(setting.amount(minimum.cost))}"


def instance_info(setting: Setting) -> InstanceInfo:
    instance = setting.instance
    sets = len(instance.sets if instance.arcs is None else instance.arcs)
    return InstanceInfo(
        path=instance.path, sha256=instance.sha256, format=instance.format, elements=instance.size, sets=sets
    )


def _k(job: Job) -> int | None:
    return job.plan.options.k if job.limit is None or job.plan.options.has_costs else int(job.limit)


def _noted(outcome: Result, *notes: str) -> Result:
    return replace(outcome, notes=[*outcome.notes, *notes])


def _with_instance(outcome: Result, setting: Setting, job: Job) -> Result:
    choices, asked, names = setting.choices, outcome.options, Names(setting.instance)
    given = choices.outward(as_masks(job.question.given, len(choices.free)))
    options = replace(
        asked,
        include=tuple(setting.names(names.in_lists(asked.include))),
        exclude=tuple(setting.names(names.in_lists(asked.exclude))),
        given=tuple(map(tuple, setting.labels(given))) or asked.given,
    )
    outcome = replace(outcome, instance=instance_info(setting), options=options, notes=job.all_notes)
    if job.minimum is None and asked.cover == "most":
        return outcome
    return replace(outcome, cover=cover(setting), cover_proved=asked.cover == "most" and job.cover_proved)


def _with_minimum(outcome: Result, search: Search, setting: Setting) -> Result:
    minimum, options, words = search.minimum, outcome.options, terms(setting)
    if not minimum.feasible:
        return outcome
    best, proved = amount(setting.amount(minimum.cost)), minimum.proved
    if options.k is None and options.budget is None and not proved:
        start = f"{words.limit} starts from the {words.best} found in time (now {best})"
        outcome = _noted(outcome, f"{words.optimum} is not proved: {start}")
    elif limit_of(outcome) != setting.limit(minimum.cost):
        proved = False  # scripts take a proved minimum to mean that k follows from it
        outcome = _noted(
            outcome, f"{words.limit} starts from {words.worse} {best}, which was found only later"
        )
    proof: dict[str, Any] = {"maximum_proved" if setting.maximises else "minimum_proved": proved}
    return replace(outcome, **optimum(setting, minimum), **proof)


def _with_open_cover(outcome: Result, stopped: StopReason) -> Result:
    """Solutions that meet more sets are among these, so a bound holds for them. A collection may not."""
    found = f"{outcome.cover:,} is the most found in time, and the solutions meet at least that many"
    outcome = _noted(outcome, f"the most sets that can be met is not proved: {found}")
    if outcome.status == "optimal":
        outcome = replace(
            outcome, status="feasible", stopped="time_limit" if stopped == "gave_up" else stopped
        )
    return replace(outcome, minimum_proved=False)


def _with_search(outcome: Result, search: Search, setting: Setting, clock: Clock) -> Result:
    if search.solution_count is not None:
        return replace(
            outcome, status="infeasible", stopped="proved", message=_too_few(outcome, search, setting)
        )
    target, bound = search.question.target, search.upper_bound
    if target is not None and bound < target:
        why = f"no collection reaches the target {target}: the diversity is at most {bound}"
        return replace(outcome, status="infeasible", stopped="proved", message=why, upper_bound=bound)
    if search.diversity < 0:
        return outcome
    optimal = search.diversity == bound
    return replace(
        _with_collection(outcome, search, setting, clock),
        status="optimal" if optimal else "feasible",
        stopped="proved" if optimal else "target" if search.answered else outcome.stopped,
        message=f"stopped short of the target {target}" if search.diversity < (target or 0) else None,
        diversity=search.diversity,
        upper_bound=bound,
    )


def _with_collection(outcome: Result, search: Search, setting: Setting, clock: Clock) -> Result:
    given, keys = len(search.question.given), [np.packbits(~mask).tobytes() for mask in search.masks]
    order = [*range(given), *sorted(range(given, len(keys)), key=keys.__getitem__)]
    masks, choices = search.masks[order], setting.choices
    spares, skipped = explain.padding(search, masks, clock)
    if skipped:
        outcome = _noted(outcome, f"the padding of {skipped} solutions was not looked for, so they list none")
    whole, free, labels = choices.outward(masks), choices.free, setting.instance.labels
    groups = explain.parts(search, masks, clock)
    counts, costs = whole.sum(axis=0), setting.costs
    return replace(
        outcome,
        solutions=setting.labels(whole),
        costs=[costs.amount(int(costs.units[mask].sum())) for mask in whole]
        if outcome.options.has_costs
        else None,
        distances=search._best.distances[np.ix_(order, order)].tolist(),
        shared=setting.labels((counts == len(whole))[None])[0],
        unique=setting.labels(whole & (counts == 1)),
        padding=setting.labels(choices.spread(spares & (not setting.maximises))),
        uncovered=list(map(setting.demands.left_out, whole))
        if setting.demands and outcome.cover is not None
        else [],
        parts=[[labels[free[v]] for v in part.tolist()] for part in groups],
        advice=None if outcome.stopped == "failed" else explain.advice(search, setting, masks, spares),
    )


def _too_few(outcome: Result, search: Search, setting: Setting) -> str:
    if not (count := search.solution_count):
        return none_within(setting, limit_of(outcome), search.minimum)
    kind = explain.kind_of_solution(search, setting)
    there = f"there is only 1 {kind}" if count == 1 else f"there are only {count} {kind}s"
    within = (
        f"{'with' if outcome.options.has_costs else 'of'} {terms(setting).within} {amount(limit_of(outcome))}"
    )
    return f"{there} {within}, and {outcome.r} distinct ones were asked for"
