"""The benchmark of Section 5: one bank with a subsidiary in each region."""

import math
from contextlib import suppress
from dataclasses import dataclass, field

from replication.anticipated_contagion.compiling import brief, inlined
from replication.anticipated_contagion.parameters import (
    MUTUAL_DEFAULT,
    NO_DEFAULT,
    PATTERNS,
    Economy,
    Parameters,
    pattern_index,
)
from replication.anticipated_contagion.preferences import (
    certainty_equivalent,
    inverse_root,
    power,
    utility,
)
from replication.toolkit.results import Result
from replication.toolkit.workers import in_sweep

_HALVINGS = 60  # enough to exhaust double precision
TIE = 1e-9  # certainty equivalents closer than this are equal, and fewer defaults win

Line = tuple[float, float]
Plan = tuple[float, float, float, float, float]  # y, d, normal c2, shock c2, certainty equivalent


@inlined
def _first_order_line(e: Economy) -> Line:
    """The intercept and slope in d of the y that meets the first-order condition of (P1a)."""
    high = e.gamma + e.alpha
    low_weight = 1 / inverse_root(e.p * e.R * (1 - e.r), e.rho) / (1 - e.gamma)
    high_weight = 1 / inverse_root((1 - e.p) * e.r * (e.R - 1), e.rho) * e.R / (e.r * (1 - high))
    scale = high_weight * (1 - e.r) + low_weight * (e.R - 1)
    slope = (high_weight * high - low_weight * e.gamma) / scale
    return (low_weight * e.R - high_weight * e.r) / scale, slope


@inlined
def _liquidity_line(e: Economy, d: float, incentive: bool, first_order: Line) -> Line:
    """The best y for a given d without default, and its slope in d.

    Each condition that can pin y down is a straight line in d: c2H in a fixed ratio to c2L (the
    first-order condition), c2H = d (incentives), and the two ends of condition (17).
    """
    high, (intercept, slope) = e.gamma + e.alpha, first_order
    y = intercept + slope * d
    incentive_slope = (high + e.r * (1 - high) / e.R) / (1 - e.r)
    least = incentive_slope * d - e.r / (1 - e.r)
    if incentive and y < least:
        y, slope = least, incentive_slope
    if y < e.gamma * d:
        return e.gamma * d, e.gamma
    return (high * d, high) if y > high * d else (y, slope)


@inlined
def _late_consumption(e: Economy, y: float, d: float) -> tuple[float, float]:
    high = e.gamma + e.alpha
    normal = (y - e.gamma * d + e.R * (1 - y)) / (1 - e.gamma)
    return normal, e.R * (1 - y - (high * d - y) / e.r) / (1 - high)


@inlined
def _no_default_plan(e: Economy, incentive: bool, least_return: float) -> Plan:
    """Problem (P1a), which is concave: bisect on the slope of its value in d."""
    high, line = e.gamma + e.alpha, _first_order_line(e)
    bottom, top = least_return, e.R / (e.R * high + 1 - high) if incentive else 1 / high
    for _ in range(_HALVINGS):
        d = (bottom + top) / 2
        y, slope = _liquidity_line(e, d, incentive, line)
        normal, shock = _late_consumption(e, y, d)
        gain = e.gamma + e.p * e.alpha
        if e.p < 1:
            gain -= (1 - e.p) * (e.gamma + (e.R - 1) * slope) * power(d / max(normal, 0.0), e.rho)
        if e.p > 0:
            cost = e.R * (slope + (high - slope) / e.r)
            gain -= e.p * cost * power(d / max(shock, 0.0), e.rho)
        bottom, top = (d, top) if gain > 0 else (bottom, d)
    y, _ = _liquidity_line(e, bottom, incentive, line)
    normal, shock = _late_consumption(e, y, bottom)
    weights = (e.gamma + e.p * e.alpha, (1 - e.p) * (1 - e.gamma), e.p * (1 - high))
    return y, bottom, normal, shock, certainty_equivalent(weights, (bottom, normal, shock), e.rho)


@inlined
def _without_run(e: Economy, y: float) -> tuple[float, float]:
    """Early and late consumption: all of y is paid early, unless that would exceed late pay."""
    d = min(y / e.gamma, y + e.R * (1 - y))
    return d, _late_consumption(e, y, d)[0]


@inlined
def _default_plan(e: Economy, risk: float) -> Plan:
    """Problems (P1b) and (P1c), where a consumer's subsidiary fails with probability ``risk``."""
    bottom, top = 0.0, 1.0
    for _ in range(_HALVINGS):
        y = (bottom + top) / 2
        d, late = _without_run(e, y)
        sale = y + e.r * (1 - y)
        gain = (1 - risk) * (1 - e.R * power(d / late, e.rho))
        if risk > 0:
            gain += risk * (1 - e.r) * power(d / sale, e.rho)
        bottom, top = (y, top) if gain >= 0 else (bottom, y)
    d, late = _without_run(e, top)
    sale = top + e.r * (1 - top)
    weights = ((1 - risk) * e.gamma, (1 - risk) * (1 - e.gamma), risk)
    return top, d, late, sale, certainty_equivalent(weights, (d, late, sale), e.rho)


# For loops over many economies. Solving one does without them, and so has less to compile.
no_default_plan = brief(_no_default_plan)
default_plan = brief(_default_plan)


def plan(e: Economy, pattern: int, least_return: float) -> Plan:
    """The best plan in a regime. Only without default can d fall to ``least_return`` <= 1."""
    safe, risk = pattern == NO_DEFAULT, e.p if pattern == MUTUAL_DEFAULT else e.p / 2
    # Plain Python gives the same bits, but stops where a marginal utility is infinite.
    if not in_sweep():
        with suppress(ArithmeticError):
            return _no_default_plan(e, True, least_return) if safe else _default_plan(e, risk)
    return no_default_plan(e, True, least_return) if safe else default_plan(e, risk)


@dataclass(frozen=True)
class Allocation(Result):
    """The global bank's plan in one regime.

    Attributes
    ----------
    interbank_deposit
        The largest transfer between subsidiaries, in deposits: the counterpart of z.
    excess_liquidity, liquidation
        :math:`e` in normal times, and the partial liquidation :math:`\\lambda` after the shock.
    late_normal, late_shock
        Late consumption in normal times, and after the shock in the region that it hits.
    """

    pattern: str
    liquidity: float
    interbank_deposit: float
    deposit_return: float
    utility: float
    certainty_equivalent: float = field(repr=False)
    excess_liquidity: float = field(repr=False)
    liquidation: float = field(repr=False)
    late_normal: float = field(repr=False)
    late_shock: float = field(repr=False)


def regime(parameters: Parameters, pattern: str, *, incentive: bool = True) -> Allocation:
    """The global bank's best plan in one regime. ``incentive=False`` gives Lemma 4's problem.

    The incentive constraint never binds in a regime with default.

    >>> round(regime(Parameters(), "single_default").deposit_return, 4)
    1.4158
    """
    e, safe = parameters.economy, pattern_index(pattern) == NO_DEFAULT
    y, d, normal, shock, value = (
        no_default_plan(e, False, 0.0)
        if safe and not incentive
        else plan(e, pattern_index(pattern), 0.0)
    )
    if not (math.isfinite(value) and value > 0):
        raise ArithmeticError(f"the global bank's {pattern} plan overflows at {parameters}")
    return Allocation(
        pattern=pattern,
        liquidity=y,
        interbank_deposit=max(e.alpha, e.epsilon) if safe else e.epsilon,
        deposit_return=d,
        utility=utility(value, e.rho),
        certainty_equivalent=value,
        excess_liquidity=max(y - e.gamma * d, 0.0),
        liquidation=max((e.gamma + e.alpha) * d - y, 0.0) / e.r if safe else 0.0,
        late_normal=normal,
        late_shock=shock,
    )


def global_bank(parameters: Parameters) -> Allocation:
    """Problem (P1): the best of the three regimes.

    >>> global_bank(Parameters(shock_probability=0.5)).pattern
    'no_default'
    """
    plans = [regime(parameters, pattern) for pattern in PATTERNS]
    best = max(one.certainty_equivalent for one in plans)
    return next(one for one in plans if one.certainty_equivalent >= best - TIE)
