"""What a collection consists of, and what to try when it disappoints."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from diversecli.model.clock import Clock, Stopped
from diversecli.model.costs import total
from diversecli.model.family import Array
from diversecli.model.solutions import as_mask, as_solution
from diversecli.run.setting import Setting
from diversecli.search.minimum import Minimum
from diversecli.search.record import Search

_SECONDS_PER_ELEMENT = 3e-6
_MOST_TRIES, _STEPS_FOR_LARGER = 50, 5_000


def padding(search: Search, masks: Array, clock: Clock) -> tuple[Array, int]:
    """For each solution, elements that it can drop together, and how many the clock left without.

    The rarest go first, because they add the most distance.
    """
    spares, skipped, known = np.zeros(masks.shape, bool), 0, dict[bytes, Array]()
    counts, costs = masks.sum(axis=0), search.minimum.costs
    least_extra = int(costs.min(initial=1))
    for mask, spare in zip(masks, spares, strict=True):
        if search.question.minimal or costs @ mask - least_extra < _least_cost(search):
            continue
        if (key := np.packbits(mask).tobytes()) in known:
            spare[:] = known[key]
        elif not _has_time(masks, clock):
            skipped += 1
        else:
            members = np.flatnonzero(mask)
            kept = search.problem.trim(members[np.argsort(counts[members], kind="stable")].tolist())
            spare[:] = known[key] = mask & ~as_mask(kept, len(mask))
    return spares, skipped


def parts(search: Search, masks: Array, clock: Clock) -> list[Array]:
    """The elements in which the solutions differ, in groups that may each come from any solution.

    Groups whose cost varies share the slack, so they count as one. Where solutions must be minimal, so do
    groups that take turns at needing a shared element.
    """
    if search.question.among is not None or not _has_time(masks, clock):
        return []
    shared = np.logical_and.reduce(masks)
    taken = shared & ~_at_risk(search, masks, clock) if search.question.minimal else shared
    free = np.flatnonzero(masks.any(axis=0) & ~taken)
    rest = search.problem.restrict(as_solution(taken), free.tolist())
    differing, labels = free[~shared[free]], rest.couplings().components(rest.size)[~shared[free]]
    costs = np.zeros((len(masks), rest.size), np.int64)
    for own, mask in zip(costs, masks, strict=True):
        np.add.at(own, labels, mask[differing] * search.minimum.costs[differing])
    labels[(costs != costs[0]).any(axis=0)[labels]] = -1
    order = np.argsort(labels, kind="stable")
    groups = np.split(differing[order], np.flatnonzero(np.diff(labels[order])) + 1)
    return sorted(groups, key=len, reverse=True) if len(groups) > 1 else []


def advice(search: Search, setting: Setting, masks: Array, spares: Array) -> str | None:
    """Following it changes the outcome."""
    question, given = search.question, len(search.question.given)
    proved, different = search.diversity == search.upper_bound, search._merit[1]
    if different < question.r - given + len(set(question.given)):
        if not proved and question.measure == "min":
            return "the collection repeats a solution: try a longer --time-limit, or --distinct"
        if question.measure == "sum" and search.upper_bound > 0:
            return "the collection repeats a solution: try --distinct"
        if len(set(question.given)) < given:
            return None
        kind = kind_of_solution(search, setting)
        within = "within this budget" if setting.options.has_costs else "of this size"
        if question.measure == "sum" or question.r == 2:
            cause = f"there is only one {kind} {within}"
        else:
            cause = (
                f"the collection repeats a solution, as there are fewer than {question.r} {kind}s {within}"
            )
        way_out = _way_to_more(search, setting, masks)
        return f"{cause}: try {way_out}" if way_out else cause
    if (
        setting.options.among is not None
        or spares[:given].any()
        or 2 * _spread(masks & ~spares) >= _spread(masks)
    ):
        return None
    if setting.maximises:
        return "most of the distance comes from elements that are left out needlessly: try --maximal"
    return "most of the distance comes from padding: try --minimal"


def kind_of_solution(search: Search, setting: Setting) -> str:
    listed = "listed " if setting.options.among is not None else ""
    return f"{listed}{_extreme(setting)} solution" if search.question.minimal else f"{listed}solution"


def larger_minimal(minimum: Minimum, setting: Setting, clock: Clock) -> str | None:
    """A note for a list without slack, if a few tries find a minimal solution that it leaves out."""
    problem, rng, lateness = (
        minimum.problem,
        np.random.default_rng(0),
        ~as_mask(minimum.solution, minimum.problem.size),
    )
    with clock.within(steps=_STEPS_FOR_LARGER) as brief:
        for turn in range(_MOST_TRIES):
            other = problem.trim(np.argsort(rng.random(problem.size) + lateness * (turn % 2 == 0)).tolist())
            if (cost := total(minimum.costs, other)) > minimum.cost and minimum._fits(other):
                words = ("larger", "dearer", "smaller", "less valuable")
                kind = f"{words[2 * setting.maximises + setting.options.has_costs]} {_extreme(setting)}"
                flag = setting.slack_for(cost, minimum.cost)
                return f"there are {kind} solutions too, which need slack: try {flag}"
            brief.check(problem.size)
    return None


def _extreme(setting: Setting) -> str:
    return "maximal" if setting.maximises else "minimal"


def _least_cost(search: Search) -> int:
    """Of any solution, also one that is not listed."""
    return search.minimum.lower_bound if search.question.among is None else 0


def _at_risk(search: Search, masks: Array, clock: Clock) -> Array:
    """The mask of the shared elements that some mix of the solutions may not need."""
    problem, costs = search.problem, search.minimum.costs
    slack = max(int(costs[mask].sum()) for mask in masks) - _least_cost(search)
    at_risk, held = np.logical_and.reduce(masks) & (costs <= slack), np.logical_or.reduce(masks)
    if (sets := problem.sets) is not None:
        at_risk[sets.select(sets.count(held) == 1).members] = False
    elif at_risk.any():
        doubted = np.flatnonzero(at_risk).tolist()
        rest, every = problem.restrict(as_solution(held & ~at_risk), doubted), frozenset(range(len(doubted)))
        with suppress(Stopped):
            half = Clock(clock.seconds_left / 2)
            for place, v in enumerate(doubted):
                half.check()
                at_risk[v] = rest.is_solution(every - {place})
    return np.asarray(at_risk)


def _has_time(masks: Array, clock: Clock) -> bool:
    """For a pass over the problem, which cannot be cut short."""
    return bool(clock.seconds_left > _SECONDS_PER_ELEMENT * masks.shape[1])


def _spread(masks: Array) -> int:
    counts = masks.sum(axis=0)
    return int((counts * (len(masks) - counts)).sum())


def _way_to_more(search: Search, setting: Setting, masks: Array) -> str | None:
    """An option under which a further solution is known to exist."""
    minimum, costs, question = search.minimum, search.minimum.costs, search.question
    if setting.options.cover == "most":  # another limit is another question
        return None
    if question.among is not None and setting.options.among is not None:
        dearer = [cost for each in question.among if (cost := total(costs, each)) > search.k]
        return setting.flag_for(min(dearer), minimum.cost) if dearer else None
    if question.minimal:
        other = search.problem.trim(np.argsort(-masks.sum(axis=0), kind="stable").tolist())
        if (cost := total(costs, other)) > search.k and minimum._fits(other):
            return setting.flag_for(cost, minimum.cost)
    extras = np.flatnonzero(~as_mask(minimum.solution, len(costs)))
    extras = extras[np.argsort(costs[extras], kind="stable")]
    padded = minimum.cost + costs[extras].cumsum()
    last = 0 if question.minimal else int((padded <= search.k).sum())
    if last == len(extras) or not minimum._fits(minimum.solution.union(extras[: last + 1])):
        return None
    flag = setting.flag_for(int(padded[last]), minimum.cost)
    if not question.minimal:
        return flag
    return f"it without --{_extreme(setting)}{f' and with {flag}' if padded[last] > search.k else ''}"
