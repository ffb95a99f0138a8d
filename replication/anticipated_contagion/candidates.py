"""The candidate equilibrium of one default pattern: Steps 2 to 4 of Section 3.4.3."""

import math
from dataclasses import dataclass, field

from replication.anticipated_contagion.best_response import (
    FINE_SLABS,
    FINE_TOLERANCE,
    checked_choice,
    respond,
    respond_within,
)
from replication.anticipated_contagion.ellipsoid import Found
from replication.anticipated_contagion.fixed_points import (
    CONVERGED,
    ROUGH_SLABS,
    damped,
    distance,
    least_gain,
    residual_at,
)
from replication.anticipated_contagion.global_bank import plan
from replication.anticipated_contagion.parameters import (
    NO_DEFAULT,
    Economy,
    Parameters,
    pattern_index,
)
from replication.anticipated_contagion.preferences import utility
from replication.anticipated_contagion.settlement import Choice, evaluate, payoff
from replication.toolkit.results import ConvergenceError, Result
from replication.toolkit.workers import in_sweep

# Tried in turn: whether a reply must leave the other bank able to keep the pattern, and the share
# of the way to the reply that each step moves. Only capped withdrawals use more than the first.
# However a choice is reached, it is judged in problem (P2), which does not spare the other bank.
ATTEMPTS = ((False, 0.5), (True, 0.5), (True, 1.0))


def usual_start(e: Economy, pattern: int) -> Choice:
    """The global bank's plan in the same regime, within the search space."""
    y, d, _, _, _ = plan(e, pattern, 1.0)
    z = max(e.alpha, e.epsilon) if pattern == NO_DEFAULT else e.epsilon
    return min(y, 1.0), min(z, e.cap), min(max(d, 1.0), e.R)


def printed_iteration(parameters: Parameters, pattern: str) -> tuple[list[Choice], bool]:
    """The iterates of Steps 3 and 4 as printed, and whether they settled.

    Each choice is replaced by the reply to it, with the tolerance and the limit of Table 2. A
    cycle of two points is cut short on the one where step 256 would end.
    """
    e, index = parameters.economy, pattern_index(pattern)
    path = [usual_start(e, index)]
    for step in range(1, 257):
        path.append(respond(e, index, path[-1], ROUGH_SLABS, 1e-9)[0])
        if distance(path[-1], path[-2]) < 1e-4:
            return path, True
        if step % 2 == 0 and distance(path[-1], path[-3]) < 1e-6:
            break
    return path, False


def _best_together(e: Economy, pattern: int) -> Found:
    e = e._replace(together=True)
    best = respond(e, pattern, (1.0, 0.0, 1.0), FINE_SLABS, FINE_TOLERANCE)
    # Without default the feasible set is not convex, so a distant cut can lose the best choice.
    for _ in range(20 if pattern == NO_DEFAULT else 0):
        last, best = best, respond_within(e, pattern, best[0], 1, FINE_TOLERANCE, 0.05)[0]
        if best[1] < last[1] + 1e-9:
            return max(last, best, key=lambda found: found[1])
    return best


def ceiling(parameters: Parameters, pattern: str) -> float:
    """The highest certainty equivalent of any feasible symmetric choice in a pattern.

    No equilibrium of that pattern can do better, whether or not one is found.
    """
    return _best_together(parameters.economy, pattern_index(pattern))[1]


def other_values(parameters: Parameters, pattern: str) -> list[float]:
    """The certainty equivalents of the fixed points that the iteration reaches from other starts.

    They are the best common choice, the global bank's plans for p = 0 and for p = 1, and a promise
    half way from that last plan's to one, with all the liquidity that the shock requires.
    """
    e, index = parameters.economy, pattern_index(pattern)
    calm, certain = (usual_start(e._replace(p=p), index) for p in (0.0, 1.0))
    d = (1 + certain[2]) / 2
    starts = (calm, certain, ((e.gamma + e.alpha) * d, e.cap, d))
    ends = [damped(e, index, start, 0.5) for start in starts]
    ends.append(_search(e, index, _best_together(e, index)[0])[:2])
    return [evaluate(e, index, end, end)[0] for end, residual in ends if residual <= CONVERGED]


@dataclass(frozen=True)
class Candidate(Result):
    """A symmetric choice that is a best response to itself within one default pattern.

    Attributes
    ----------
    converged, residual
        The residual is the larger of the best reply's gain, as a share of consumption, and the
        worst violation of a constraint. It must not exceed `CONVERGED`.
    attempt
        Which attempt gave this choice: the first is the damped iteration, and the last minimises
        the residual directly.
    """

    pattern: str
    liquidity: float
    interbank_deposit: float
    deposit_return: float
    utility: float
    converged: bool
    residual: float
    certainty_equivalent: float = field(repr=False)
    attempt: int = field(repr=False)

    @property
    def choice(self) -> Choice:
        """The tuple (y, z, d)."""
        return self.liquidity, self.interbank_deposit, self.deposit_return


def _search(e: Economy, pattern: int, start: Choice) -> tuple[Choice, float, int]:
    """A feasible choice, its residual, and the attempt that found it."""
    attempts = ATTEMPTS if e.capped else ATTEMPTS[:1]
    choice, residual, attempt = start, math.inf, 0
    for number, (spare_rival, share) in enumerate(attempts, start=1):
        ended, left = damped(e._replace(spare_rival=spare_rival), pattern, start, share)
        if spare_rival:
            left = residual_at(e, pattern, ended)
        if left < residual:
            choice, residual, attempt = ended, left, number
        if residual <= CONVERGED:
            return choice, residual, attempt
    ended, left = least_gain(e, pattern, choice)
    # Capped withdrawals often leave no fixed point, and a slightly nearer miss is no better answer.
    bar = CONVERGED if e.capped else residual
    if left <= bar or evaluate(e, pattern, choice, choice)[1] > CONVERGED:
        return ended, left, len(attempts) + 1
    return choice, residual, attempt


def candidate(parameters: Parameters, pattern: str, start: Choice | None = None) -> Candidate:
    """The candidate equilibrium in which both banks keep to one default pattern.

    Fixed points need not be isolated, so the answer can depend on ``start``; by default it is the
    global bank's plan, or the best common choice if the cap rules that out. Nor need one exist,
    since the best response can jump. The result is then the nearest feasible miss, with
    ``converged=False``.

    >>> found = candidate(Parameters(shock_probability=0.03), "mutual_default")
    >>> found.converged, [round(value, 3) for value in found.choice]
    (True, [0.709, 0.09, 1.417])
    """
    e, index = parameters.economy, pattern_index(pattern)
    if start is not None:
        start = checked_choice(e, "start", start)
    elif e.capped or e.cap >= e.epsilon:
        start = usual_start(e, index)
    else:  # the plan needs more than such a deposit, and replies to it overshoot to a poor point
        start = _best_together(e, index)[0]
    choice, residual, attempt = _search(e, index, start)
    if not math.isfinite(residual):
        raise ConvergenceError(f"the payoff under {pattern} overflows at {parameters}")
    value, _ = (payoff if in_sweep() else evaluate)(e, index, choice, choice)
    return Candidate(
        pattern,
        *choice,
        utility=utility(value, e.rho) if value > 0 else -math.inf,
        converged=residual <= CONVERGED,
        residual=residual,
        certainty_equivalent=value,
        attempt=attempt,
    )
