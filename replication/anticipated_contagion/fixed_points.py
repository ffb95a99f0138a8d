"""Two ways to a symmetric choice that is a best response to itself.

The first iterates replies, as the paper does, but with damping. Where that circles, the second
minimises what the best reply gains, which is zero exactly at a fixed point.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from replication.anticipated_contagion.best_response import (
    FINE_SLABS,
    FINE_TOLERANCE,
    respond_within,
)
from replication.anticipated_contagion.compiling import called, compiled_in_sweeps, inlined
from replication.anticipated_contagion.ellipsoid import moved
from replication.anticipated_contagion.parameters import Economy
from replication.anticipated_contagion.settlement import Choice, payoff

CONVERGED = 1e-6  # the most that a reply may gain, as a share of consumption, and any violation
ROUGH_SLABS = 2  # for steps on the way; every answer is confirmed with the finer search
_MAX_STEPS, _BLOCK, _SHORTEST_STEP = 128, 6, 1 / 16
_MEMBERS, _GENERATIONS = 20, 60

Member = tuple[float, float, float, float]  # a residual, and its choice


@called
def _examine(
    e: Economy, pattern: int, here: Choice, slabs: int, tolerance: float, reach: float
) -> tuple[Choice, float]:
    """The reply to a symmetric choice, and the larger of its gain and that choice's violation."""
    best, (_, value, violation) = respond_within(e, pattern, here, slabs, tolerance, reach)
    return best[0], max(1 - value / best[1] if best[1] > 0 else 1.0, violation, 0.0)


@inlined
def distance(a: Choice, b: Choice) -> float:
    """The norm of Step 4."""
    return abs(a[0] - b[0]) + abs(a[1] - b[1]) + abs(a[2] - b[2])


@compiled_in_sweeps
def _iterate(
    e: Economy, pattern: int, here: Choice, share: float, slabs: int, hasty: bool
) -> tuple[Choice, float]:
    """Move a ``share`` of the way to the reply, repeatedly. Returns the least-residual iterate.

    The share is halved after a block of steps that circles without closing in. If ``hasty``, each
    reply is sought within twice the distance to the one before.
    """
    best, least, gap = here, math.inf, math.inf
    anchor, travelled, earlier = here, 0.0, math.inf
    for step in range(1, _MAX_STEPS + 1):
        # Far from a fixed point, a reply need only be accurate beside what it gains.
        tolerance = max(min(least * 1e-4, 1e-7), FINE_TOLERANCE) if hasty else FINE_TOLERANCE
        reach = 2 * max(gap, 1e-5) if hasty else math.inf
        reply, residual = _examine(e, pattern, here, slabs, tolerance, reach)
        gap = distance(here, reply)
        if residual < least:
            best, least = here, residual
        if residual < 1e-9 or (residual < 1e-7 and gap < 2e-5):
            break
        here, travelled = moved(here, share, moved(reply, -1.0, here)), travelled + share * gap
        if step % _BLOCK == 0:
            if gap > earlier / 2 and distance(anchor, here) < 0.8 * travelled:
                share /= 2
                if least < CONVERGED or share < _SHORTEST_STEP:
                    break
            anchor, travelled, earlier = here, 0.0, gap
    return best, least


@called
def residual_at(e: Economy, pattern: int, choice: Choice) -> float:
    """What decides convergence: the residual of a symmetric choice, by the finer search."""
    return _examine(e, pattern, choice, FINE_SLABS, FINE_TOLERANCE, math.inf)[1]


def damped(e: Economy, pattern: int, start: Choice, share: float) -> tuple[Choice, float]:
    """Where the iteration ends, and its residual."""
    # Capped replies jump, so all of them must be sought widely.
    choice, claimed = _iterate(e, pattern, start, share, ROUGH_SLABS, hasty=not e.capped)
    residual = residual_at(e, pattern, choice)
    if claimed <= CONVERGED < residual:  # the rough search missed a better reply
        choice, _ = _iterate(e, pattern, choice, share, FINE_SLABS, hasty=False)
        return choice, residual_at(e, pattern, choice)
    return choice, residual


class _Dice(NamedTuple):
    """Every random number of `least_gain`, one row for each trial. The first trials are members."""

    reach: np.ndarray  # of each first member, from the seed towards its target
    targets: np.ndarray  # in the unit cube
    parents: np.ndarray  # the base, or -1 for the best member, and two whose difference is added
    weights: np.ndarray  # of that difference
    kinks: np.ndarray  # two picks for `_on_a_kink`, or -1 for none


@cache
def _dice() -> _Dice:
    rng, trials = np.random.default_rng(0), _MEMBERS * (1 + _GENERATIONS)
    reach, targets = rng.random((_MEMBERS, 1)) ** 3, rng.random((_MEMBERS, 3))
    dice = _Dice(
        reach, targets, np.zeros((trials, 3), int), np.zeros(trials), np.full((trials, 2), -1)
    )
    for trial in range(trials):
        if trial >= _MEMBERS:
            dice.parents[trial] = rng.permutation(_MEMBERS)[:3]
            if rng.random() < 0.5:
                dice.parents[trial, 0] = -1
            dice.weights[trial] = rng.uniform(0.4, 1)
        if trial % 3 == 2:
            dice.kinks[trial] = np.sort(rng.integers(10, size=2))
    return dice


@inlined
def _on_a_kink(e: Economy, cover: float, z: float, pick: int) -> tuple[float, float]:
    """Move (y/d, z) to one of the lines on which some state leaves a bank exactly out of cash."""
    if pick < 3:
        return cover, z if pick < 0 else (0.0, e.cap, min(e.epsilon, e.cap))[pick]
    above = (0.0, e.alpha, e.epsilon, z, e.epsilon - z, 2 * e.alpha - z, z - e.epsilon)
    return e.gamma + above[pick - 3], z


@inlined
def _coordinates(choice: Choice) -> Choice:
    return choice[0] / choice[2], choice[1], choice[2]


@called
def _tried(e: Economy, pattern: int, point: Choice, kinks: np.ndarray, bar: float) -> Member:
    """The choice at a point moved on to ``kinks``. Its residual need only be exact near ``bar``."""
    cover, z, d = point
    for k in range(len(kinks)):
        cover, z = _on_a_kink(e, cover, z, kinks[k])
    here = (min(max(cover * d, 0.0), 1.0), z, d)
    _, violation = payoff(e, pattern, here, here)
    if violation > CONVERGED / 10:
        return 1 + violation, here[0], z, d  # behind every feasible choice
    tolerance = min(max(bar / 100, FINE_TOLERANCE), 1e-6)
    residual = _examine(e, pattern, here, ROUGH_SLABS, tolerance, math.inf)[1]
    if residual < CONVERGED / 2:
        residual = residual_at(e, pattern, here)
    return residual, here[0], z, d


@inlined
def _member(members: np.ndarray, i: int) -> Member:
    return members[i, 0], members[i, 1], members[i, 2], members[i, 3]


@compiled_in_sweeps
def _evolve(e: Economy, pattern: int, members: np.ndarray, best: int, dice: _Dice) -> int:
    """Evolve the members in place, from one that is ``best``, and return the one that ends best."""
    for trial in range(_MEMBERS, len(dice.weights)):
        if members[best, 0] < CONVERGED / 2:
            break
        i, parents = trial % _MEMBERS, dice.parents[trial]
        base = _coordinates(_member(members, best if parents[0] < 0 else parents[0])[1:])
        plus = _coordinates(_member(members, parents[1])[1:])
        minus = _coordinates(_member(members, parents[2])[1:])
        cover, z, d = moved(base, dice.weights[trial], moved(plus, -1.0, minus))
        point = min(max(cover, 0.0), 1.0), min(max(z, 0.0), e.cap), min(max(d, 1.0), e.R)
        tried = _tried(e, pattern, point, dice.kinks[trial], members[i, 0])
        if tried < _member(members, i):
            best = i if tried < _member(members, best) else best
            members[i, 0], members[i, 1], members[i, 2], members[i, 3] = tried
    return best


def least_gain(e: Economy, pattern: int, seed: Choice) -> tuple[Choice, float]:
    """The feasible symmetric choice with the least residual that differential evolution finds.

    Fixed points lie on kinks, which are straight lines in (y/d, z), so the search uses those
    coordinates and moves some trials on to the lines. It stops at the first fixed point.
    """
    dice, centre = _dice(), np.array(_coordinates(seed))
    low, high = np.array([0, 0, 1.0]), np.array([1, e.cap, e.R])
    # Members start at all distances from the seed. Keeping only cash is always feasible.
    points = centre + dice.reach * (low + (high - low) * dice.targets - centre)
    points[:2] = centre, (1, 0, 1)
    first = [_tried(e, pattern, tuple(p), dice.kinks[k], 1.0) for k, p in enumerate(points)]
    members = np.array(first)
    _, y, z, d = members[_evolve(e, pattern, members, first.index(min(first)), dice)].tolist()
    return (y, z, d), residual_at(e, pattern, (y, z, d))
