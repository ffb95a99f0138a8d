"""The fixed point on expected repayments (Section 2.6.1).

There can be several. We select the one reached by starting from given beliefs, by default full
repayment, and moving part of the way to the beliefs that the resulting loans imply. Where that
circles an equilibrium without reaching it, we extrapolate from the last few rounds.
"""

from collections import deque
from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from replication.network_formation.compiling import driver
from replication.network_formation.economy import Banks, Rules
from replication.network_formation.market import Trades, clear_market, lone_rate, violation
from replication.network_formation.repayment import (
    books_of,
    expected_defaults,
    implied_beliefs,
    standalone_defaults,
)
from replication.toolkit.compiled import kernel
from replication.toolkit.results import ConvergenceError

TOLERANCE = 1e-8  # on the lending condition (13), in units of a gross rate
_STEADY_ROUNDS = 60  # after these, a belief that overshoots takes shorter steps
_PLAIN_ROUNDS = 500  # and after these, we extrapolate
_MEMORY, _RESTART, _SHORT_STEP = 8, 50, 0.1  # of that extrapolation
_LARGE = 2_000_000  # banks squared times draws, beyond which one compiled call would block Ctrl-C


class Outcome(NamedTuple):
    """The numbers that describe one equilibrium. Stacked, they describe many."""

    loans: np.ndarray
    rates: np.ndarray
    window_loans: np.ndarray
    fees: np.ndarray
    default_probabilities: np.ndarray
    if_repaid: np.ndarray  # default probabilities if every borrower paid in full
    in_autarky: np.ndarray  # and if there were no interbank market
    default_losses: float
    bailout: float
    bailout_squared: float
    residual: float


@driver
def _iterate(
    banks: Banks, rules: Rules, returns: np.ndarray, start: np.ndarray, pattern: np.ndarray
) -> tuple[Trades, np.ndarray, float, int, np.ndarray]:
    """Damped rounds. Returns what ``find_equilibrium`` does, and the beliefs at which they end."""
    n = len(start)
    beliefs = np.zeros(n * n) + 1 if rules.guaranteed else start.ravel()
    steps, last = np.zeros(n * n) + rules.damping, np.zeros(n * n)
    best = (Trades(np.zeros((n, n)), np.zeros(n), np.zeros(n)), start, np.inf)
    rounds = 0
    while rounds < min(rules.max_rounds, _PLAIN_ROUNDS) and best[2] > TOLERANCE:
        rounds += 1
        trades, found = clear_market(banks, rules, beliefs.reshape((n, n)), pattern)
        if not found:
            break
        implied = implied_beliefs(banks, rules, trades, returns)
        residual = violation(rules, implied, trades)
        if residual < best[2]:
            best = (trades, implied, residual)
        move = implied.ravel() - beliefs
        if rounds > _STEADY_ROUNDS:
            turn = move * last
            steps = np.minimum(steps * (0.5 * (turn < 0) + 1.1 * (turn >= 0)), rules.damping)
        beliefs, last = beliefs + steps * move, move
    return best[0], best[1], best[2], rounds, beliefs.reshape((n, n))


def _extrapolate(
    banks: Banks, rules: Rules, returns: np.ndarray, beliefs: np.ndarray, pattern: np.ndarray
) -> Iterator[tuple[Trades, np.ndarray, float]]:
    """Anderson's method: mix recent beliefs so that their revisions nearly cancel."""
    recent: deque[np.ndarray] = deque(maxlen=_MEMORY)
    for k in count():
        trades, found = clear_market(banks, rules, beliefs, pattern)
        if not found:
            return
        implied = implied_beliefs(banks, rules, trades, returns)
        yield trades, implied, violation(rules, implied, trades)
        if k % _RESTART == 0:  # rounds with other links mislead
            recent.clear()
        move = (implied - beliefs).ravel()
        target = beliefs.ravel() + _SHORT_STEP * move
        recent.append(np.array([move, target]))
        moves, targets = np.diff(recent, axis=0).transpose(1, 2, 0)
        mixed = target - targets @ np.linalg.lstsq(moves, move, rcond=1e-10)[0]
        beliefs = mixed.clip(0, 1).reshape(beliefs.shape)


def find_equilibrium(
    banks: Banks, rules: Rules, returns: np.ndarray, start: np.ndarray, pattern: np.ndarray
) -> tuple[Trades, np.ndarray, float, int]:
    """Iterate from the beliefs ``start``. ``pattern`` is a guess that affects only the speed.

    Returns the best iterate's trades, the beliefs that they imply, their largest breach of
    condition (13) under those beliefs, and the number of rounds.
    """
    trades, implied, residual, rounds, beliefs = _iterate(banks, rules, returns, start, pattern)
    if residual == np.inf:
        raise ConvergenceError("no date-0 market solution: the parameters' scales are too unequal")
    if residual > TOLERANCE:
        attempts = _extrapolate(banks, rules, returns, beliefs, pattern)
        for attempt in islice(attempts, rules.max_rounds - rounds):
            rounds += 1
            if attempt[2] < residual:
                trades, implied, residual = attempt
            if residual <= TOLERANCE:
                break
    return trades, implied, residual, rounds


@driver
def assess(
    banks: Banks, rules: Rules, returns: np.ndarray, trades: Trades, residual: float
) -> Outcome:
    """Defaults under ``trades``, and under the two counterfactuals of Section 3.2.1."""
    n, books = len(returns), books_of(banks, rules, trades)
    chances, losses, bailout, squared = expected_defaults(
        banks, rules, books, returns, rules.rescue > 0
    )
    alone = Trades(np.zeros((n, n)), np.empty(n), np.zeros(n))
    for i in range(n):
        alone.rates[i] = min(max(lone_rate(banks, rules, i), 1.0), rules.window)
    return Outcome(
        trades.loans,
        trades.rates,
        books.window_loans,
        books.fees,
        chances,
        standalone_defaults(banks, rules, books, returns),
        standalone_defaults(banks, rules, books_of(banks, rules, alone), returns),
        losses,
        bailout,
        squared,
        residual,
    )


@kernel(error_model="numpy")
def _iterate_and_assess(
    banks: Banks, rules: Rules, returns: np.ndarray, start: np.ndarray, pattern: np.ndarray
) -> tuple[Outcome, np.ndarray]:
    trades, beliefs, residual, _, _ = _iterate(banks, rules, returns, start, pattern)
    return assess(banks, rules, returns, trades, residual), beliefs


def one_of_many(
    banks: Banks, rules: Rules, returns: np.ndarray, start: np.ndarray, pattern: np.ndarray
) -> tuple[Outcome, np.ndarray]:
    """``find_equilibrium`` and ``assess`` for a study: slower to compile, and quicker to run."""
    if len(returns) * returns.size <= _LARGE:
        outcome, beliefs = _iterate_and_assess(banks, rules, returns, start, pattern)
        exhausted = rules.max_rounds <= _PLAIN_ROUNDS and outcome.residual < np.inf
        if outcome.residual <= TOLERANCE or exhausted:
            return outcome, beliefs
    trades, beliefs, residual, _ = find_equilibrium(banks, rules, returns, start, pattern)
    return assess(banks, rules, returns, trades, residual), beliefs
