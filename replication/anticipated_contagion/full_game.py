"""The game in which no pattern is imposed: defaults follow from the choices.

The payoff jumps wherever a bank starts to fail, so it is searched by differential evolution. A
strategy is the array ``(y, z, d, w1, ..., w4)``, each withdrawal being a share of z. With three
entries, both banks withdraw by Lemma 1 unless one fails.
"""

import math

import numpy as np

from replication.anticipated_contagion.best_response import least_deposit
from replication.anticipated_contagion.candidates import CONVERGED
from replication.anticipated_contagion.compiling import inlined
from replication.anticipated_contagion.parameters import Economy
from replication.anticipated_contagion.settlement import (
    Choice,
    fails,
    mirror,
    overdraft,
    settle,
    welfare,
    withdrawal,
)
from replication.toolkit.compiled import kernel

ANY = -1
_RUN = -2 * CONVERGED  # slack below this starts a run; a converged candidate stays above it


@inlined
def realised(
    e: Economy, state: int, a: Choice, b: Choice, wa: float, wb: float
) -> tuple[float, bool, bool]:
    """A's late consumption, and whether A and B fail, with as few runs as possible."""
    late, slack_a, slack_b = settle(e, state, a, b, wa, wb, False, False)
    if min(slack_a, slack_b) >= _RUN:
        return late, False, False
    for a_fails in (slack_a < slack_b, slack_a >= slack_b):
        if (slack_a if a_fails else slack_b) < _RUN:
            late, left_a, left_b = settle(e, state, a, b, a[1], b[1], a_fails, not a_fails)
            if (left_b if a_fails else left_a) >= _RUN:
                return late, a_fails, not a_fails
    return settle(e, state, a, b, a[1], b[1], True, True)[0], True, True


@inlined
def outcome(e: Economy, own: np.ndarray, rival: np.ndarray) -> tuple[float, int]:
    """A's certainty equivalent and the defaults: bits 0-3 for A's states, and 4-7 for B's.

    The value is negative if the choice is infeasible.
    """
    a, b = (own[0], own[1], own[2]), (rival[0], rival[1], rival[2])
    if a[0] + a[1] > 1 + b[1]:
        return -math.inf, 0
    late, defaults = (0.0, 0.0, 0.0, 0.0), 0
    for state in range(1, 5):
        if len(own) == 3:
            wa, wb = withdrawal(e, state, a, b), withdrawal(e, mirror(state), b, a)
        else:
            wa, wb = own[2 + state] * a[1], rival[2 + mirror(state)] * b[1]
        paid, a_fails, b_fails = realised(e, state, a, b, wa, wb)
        late = (late[1], late[2], late[3], paid)
        defaults += (a_fails + 16 * b_fails) << (state - 1)
    if len(own) == 3 and not e.capped:
        spared_a, spared_b = defaults & 0x44 == 0, defaults & 0x88 == 0  # in states 3 and 4
        excess = max(overdraft(e, spared_a, a, b), overdraft(e, spared_b, b, a))
        if excess > -_RUN:
            return -excess, defaults
    failed = (defaults & 1 > 0, defaults & 2 > 0, defaults & 4 > 0, defaults & 8 > 0)
    return welfare(e, a[2], late, failed), defaults


def defaults_of(pattern: int) -> int:
    """The bits that `outcome` gives when both banks keep to a pattern."""
    return sum((fails(pattern, s) + 16 * fails(pattern, mirror(s))) << (s - 1) for s in (3, 4))


@kernel(error_model="numpy")
def _generations(
    e: Economy,
    rival: np.ndarray,
    barred: int,
    allowed: int,
    rng: np.random.Generator,
    population: np.ndarray,
    scores: np.ndarray,
    work: np.ndarray,
) -> int:
    """Score the population, evolve it in place, and return its best member's position."""
    members, size = population.shape
    low, high, trial = work[0], work[1], work[2]
    best = 0
    for generation in range(70 * size + 1):
        worst = math.inf
        for i in range(members):
            base, j, m, scale = i, 0, 1, 0.0  # the first pass scores each member where it is
            if generation:
                base = best if rng.random() < 0.2 else int(members * rng.random())
                j, m = int(members * rng.random()), int(members * rng.random())
                scale = 0.4 + 0.6 * rng.random()
            for k in range(size):
                moved = population[base, k] + scale * (population[j, k] - population[m, k])
                trial[k] = min(max(moved, low[k]), high[k])
            score, defaults = outcome(e, trial, rival)
            if defaults == barred or defaults & 15 & ~allowed:
                # Below any payoff, and leading towards the safe choice of a low d.
                score = -trial[2]
            if j != m and score > scores[i]:
                scores[i] = score
                for k in range(size):
                    population[i, k] = trial[k]
            if generation and scores[i] > scores[best]:
                best = i
            worst = min(worst, scores[i])
        if generation and scores[best] - worst < 1e-8:
            break
    return best


def evolve(
    e: Economy,
    rival: np.ndarray,
    seed: np.ndarray,
    barred: int,
    allowed: int,
    rng: np.random.Generator,
) -> np.ndarray:
    """The best reply found by differential evolution from a population that includes ``seed``.

    The defaults must differ from ``barred``, and A may fail only in the ``allowed`` states (both
    as in `outcome`, or `ANY`).
    """
    size = len(seed)
    work = np.zeros((3, size))
    low, high = work[:2]
    low[1:3] = least_deposit((rival[0], rival[1], rival[2])), 1
    high[:] = 1
    high[1:3] = e.cap, e.R
    # Some members start near the seed, and some anywhere.
    draws = np.append(0, rng.random(10 * size * (size + 1) - 1)).reshape(-1, size + 1)
    population = seed + draws[:, :1] ** 2 * (low + (high - low) * draws[:, 1:] - seed)
    scores = np.full(len(population), -math.inf)
    return population[_generations(e, rival, barred, allowed, rng, population, scores, work)]
