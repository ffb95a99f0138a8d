"""Bank A's best response to bank B within a default pattern: problem (P2).

Most kinks of the payoff are concave, and do no harm. Two are not: where B starts to withdraw its
whole deposit in state 1, and where it does so in state 4, since from there on A can lose no more
cash. Both are planes. The payoff also bends upward in z. So the choices are cut along those planes
and into slabs of z, and each nearly concave cell is searched by the ellipsoid method.
"""

import math
from dataclasses import dataclass

from replication.anticipated_contagion.compiling import inlined
from replication.anticipated_contagion.ellipsoid import SLACK, Found, search_cell
from replication.anticipated_contagion.parameters import (
    NO_DEFAULT,
    Economy,
    Parameters,
    pattern_index,
)
from replication.anticipated_contagion.preferences import utility
from replication.anticipated_contagion.settlement import Choice, evaluate
from replication.toolkit.compiled import kernel
from replication.toolkit.results import ConvergenceError, Result

FINE_SLABS, FINE_TOLERANCE = 6, 1e-11


@inlined
def least_deposit(rival: Choice) -> float:
    """The z below which B could not pay for its own liquidity and deposit."""
    return min(max(rival[0] + rival[1] - 1, 0.0), rival[1])


@kernel(error_model="numpy")
def respond_within(
    e: Economy, pattern: int, rival: Choice, slabs: int, tolerance: float, reach: float
) -> tuple[Found, Found]:
    """`respond` among choices within ``reach`` of B's in each coordinate, and B's choice copied."""
    yb, zb, db = rival
    value, violation = evaluate(e, pattern, rival, rival)
    best = (rival, value, violation)
    least = least_deposit(rival)
    width = (e.cap - least) / slabs
    kink = min(max((db * (e.gamma + e.epsilon) - yb) / max(zb, SLACK), 1.0), e.R)
    # Past either plane B needs more than its deposit, unless it moves too.
    sides = 2 if e.capped or (e.together and reach < math.inf) else 1
    # The two outer slabs have no width: they are the bounds on z, where a convex payoff peaks.
    for slab in range(slabs, -2, -1):
        z0, z1 = least + width * max(slab, 0), least + width * min(slab + 1, slabs)
        for below in range(sides):
            d0, d1 = (1.0, kink) if below else (kink, e.R)
            low = (max(yb - reach, 0.0), max(zb - reach, z0), max(db - reach, d0))
            high = (min(yb + reach, 1.0), min(zb + reach, z1), min(db + reach, d1))
            if low[1] > high[1] or low[2] > high[2]:
                continue
            for beyond in range(sides if pattern == NO_DEFAULT else 1):
                side = 1.0 - 2 * beyond if pattern == NO_DEFAULT else 0.0
                wall = (0.0, side * db, -side * zb, side * (yb - db * e.gamma))
                best = search_cell(e, pattern, rival, low, high, wall, best, tolerance)
    y, z, d = best[0]
    inside = (min(max(y, 0.0), 1.0), min(max(z, least), e.cap), min(max(d, 1.0), e.R))
    return (inside, best[1], best[2]), (rival, value, violation)


def respond(e: Economy, pattern: int, rival: Choice, slabs: int, tolerance: float) -> Found:
    """The best choice in the search space of Section 3.4.2; B's own, unless another is better."""
    return respond_within(e, pattern, rival, slabs, tolerance, math.inf)[0]


@dataclass(frozen=True)
class Response(Result):
    """A best response, and the expected utility that it gives A's consumers."""

    liquidity: float
    interbank_deposit: float
    deposit_return: float
    utility: float
    certainty_equivalent: float

    @property
    def choice(self) -> Choice:
        """The tuple (y, z, d)."""
        return self.liquidity, self.interbank_deposit, self.deposit_return


def checked_choice(e: Economy, name: str, choice: Choice) -> Choice:
    """``choice`` as three floats, or ``ValueError`` if it is outside the search space."""
    try:
        y, z, d = map(float, choice)
    except (TypeError, ValueError):
        raise ValueError(f"{name}={choice!r}: must be three numbers (y, z, d)") from None
    if not (0 <= y <= 1 and 0 <= z <= e.cap and 1 <= d <= e.R):
        raise ValueError(
            f"{name}=({y:g}, {z:g}, {d:g}): needs 0 <= y <= 1, 0 <= z <= {e.cap:g} "
            f"and 1 <= d <= {e.R:g}"
        )
    return y, z, d


def best_response(parameters: Parameters, pattern: str, rival: Choice) -> Response:
    """Bank A's best choice in a default pattern, when B chooses ``rival = (y, z, d)``.

    B's investment absorbs any change in A's deposit. A must deter its own runs but not B's, and
    unless withdrawals are capped, neither bank may need more than its deposit. If no choice is
    feasible, this raises ``ConvergenceError``.

    >>> reply = best_response(Parameters(), "single_default", (0.735, 0.15, 1.3234))
    >>> [round(value, 3) for value in reply.choice]
    [0.735, 0.15, 1.323]
    """
    e = parameters.economy
    rival = checked_choice(e, "rival", rival)
    choice, value, violation = respond(e, pattern_index(pattern), rival, FINE_SLABS, FINE_TOLERANCE)
    if violation > SLACK:
        raise ConvergenceError(f"no choice is feasible under {pattern} against rival={rival}")
    return Response(*choice, utility(value, e.rho), value)
