"""The compiled loops of `annealing`."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from diversecli.plugin import Array, Sweep, compiled

_FREEZING = 0.11
"""Below this temperature, as a share of an element's price, a walk no longer finds ways to get cheaper."""


class Population(NamedTuple):
    """A row for each solution. The first `given` stay as they are."""

    current: Array
    kept: Array
    """The last state of each walk that was within all limits."""
    best: Array
    distances: Array
    """Among `kept`, and in a second matrix among `current`."""
    urgency: Array
    """For each pair, the logarithm of its weight."""
    away: Array
    """For each walk, its sweeps since it was last within all limits."""
    given: int
    by_minimum: bool
    distinct: bool
    minimal: bool


class Limits(NamedTuple):
    """Rows that no walker knows, each with a multiplier that enters the prices. The first is the cost."""

    starts: Array
    members: Array
    amounts: Array
    limits: Array
    units: Array
    """A typical amount of each row."""
    multipliers: Array
    """A row for each walk."""


class Schedule(NamedTuple):
    temperature: float
    moves: int
    pace: float
    """How fast the multipliers change."""
    shared: bool
    """Whether all walks have the same multipliers."""
    patience: int
    """After so many sweeps `away`, a walk goes back to what it has kept."""
    curvature: float
    memory: float
    """How fast a pair's weight falls with its distance, and how much of that it remembers."""
    penalties: tuple[float, float]
    """For the cost beyond k, of a walk that was within all limits and of one that was not."""
    margin: float
    """With less room than this below k, the cost's multiplier rises. All three are for a typical element."""
    loose: int
    """So many sweeps that need not stay minimal precede each one that must."""
    surcharge: int
    """A collection that repeats a solution must beat the record by so much more."""


@compiled
def _set_prices(population: Population, limits: Limits, schedule: Schedule, i: int, prices: Array) -> None:
    """An element costs its share of the limits, and twice the weight of the others that hold it, less 1."""
    current, distances, r = population.current, population.distances[1, i], len(population.current)
    weights, top, total = np.zeros(r), -math.inf, 0.0
    for j in range(r):
        if population.by_minimum:
            weights[j] = population.urgency[i, j] - schedule.curvature * distances[j]
        else:
            weights[j] = math.log(r) * (population.distinct and distances[j] == 0)
        top = top if j == i else max(top, weights[j])
    for j in range(r):
        weights[j] = math.exp(min(weights[j] - top, 0.0)) * (j != i)
        total += weights[j]
    for v in range(len(prices)):
        prices[v] = -1.0
    for j in range(r):
        share, held = 2 * weights[j] / total, current[j]
        for v in range(len(prices) * (share > 1e-2 / r)):
            prices[v] += share * held[v]
    for row in range(len(limits.limits)):
        multiplier = limits.multipliers[i, row] / limits.units[row]
        for at in range(limits.starts[row], limits.starts[row + 1]):
            prices[limits.members[at]] += multiplier * limits.amounts[at]


@compiled
def _settle(population: Population, limits: Limits, schedule: Schedule, i: int) -> bool:
    """Adapt the multipliers and the weights to walk i's new state, and keep it if it is within all limits."""
    own, kept, r, within = population.current[i], population.kept, len(population.kept), True
    for row in range(len(limits.limits)):
        excess = -limits.limits[row]
        for at in range(limits.starts[row], limits.starts[row + 1]):
            excess += limits.amounts[at] * own[limits.members[at]]
        change = schedule.pace * (
            1.0 if excess > -schedule.margin * limits.units[row] * (row == 0) else -1.0 / len(limits.limits)
        )
        multiplier = limits.multipliers[i, row]
        for j in range(r):
            if j == i or schedule.shared:
                limits.multipliers[j, row] = min(max(multiplier + change * (multiplier + 0.1), 0.0), 100.0)
        within = within and excess <= 0
    population.away[i] = 0 if within else population.away[i] + 1
    if within or population.away[i] > schedule.patience:
        source, target = (own, kept[i]) if within else (kept[i], own)
        for v in range(len(own)):
            target[v] = source[v]
        population.away[i] = 0
    for which in range(1 - within, 2):
        distances, masks, total = population.distances[which], population.current if which else kept, 0
        for j in range(r):
            other, distance = masks[j], 0
            for v in range(len(own)):
                distance += own[v] != other[v]
            distances[i, j] = distances[j, i] = distance
            total += distance
    for j in range(r * population.by_minimum):
        lag = schedule.memory * schedule.curvature * (total / (r - 1) - distances[i, j])
        urgency = 0.98 * population.urgency[i, j] + min(max(lag, -0.5), 0.5)
        population.urgency[i, j] = population.urgency[j, i] = urgency
    return within


@compiled
def _record(population: Population, record: int, surcharge: int) -> int:
    """The better of `record` and the kept collection's diversity. A better collection is copied to `best`."""
    distances, least, total = population.distances[0], 2**62, 0
    for i in range(len(distances)):
        for j in range(i):
            least, total = min(least, distances[i, j]), total + distances[i, j]
    value = least if population.by_minimum else total
    if value <= record + surcharge * (least == 0):
        return record
    for i in range(len(distances)):
        best, kept = population.best[i], population.kept[i]
        for v in range(len(best)):
            best[v] = kept[v]
    return value


@compiled
def take_turns(
    walk: Callable[[Any, Sweep], int],
    data: Any,
    population: Population,
    limits: Limits,
    schedule: Schedule,
    first: int,
    count: int,
    record: int,
    seed: int,
) -> tuple[int, int]:
    """Let the walks make the sweeps numbered from `first`. Returns the new record, and the work."""
    r, size = population.current.shape
    prices, costs, work = np.zeros(size), limits.amounts[:size], 0
    for turn in range(first, first + count):
        i = population.given + turn % (r - population.given)
        _set_prices(population, limits, schedule, i, prices)
        taken, limit, heat = population.current[i], limits.limits[0], schedule.temperature
        penalty = schedule.penalties[int(population.away[i] > 0)] / limits.units[0]
        moves, minimal = schedule.moves, population.minimal
        if penalty == 0:
            heat = max(heat, _FREEZING * limits.multipliers[i, 0])
        loose = minimal * schedule.loose * moves
        if loose:
            work += walk(
                data, Sweep(taken, prices, costs, limit, penalty, heat, loose, 0, False, seed + turn + 1)
            )
        work += walk(data, Sweep(taken, prices, costs, limit, penalty, heat, moves, 0, minimal, seed + turn))
        work += 5000 + r * size // 2
        if _settle(population, limits, schedule, i) and (r * r < 10 * moves or turn % (r // 4 + 1) == 0):
            record = _record(population, record, schedule.surcharge)
    return record, work
