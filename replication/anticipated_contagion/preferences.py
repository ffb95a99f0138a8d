"""Constant relative risk aversion.

The solvers maximise the certainty equivalent, the sure consumption that is as good as a lottery.
It ranks lotteries as expected utility does, and its scale does not depend on risk aversion.

The last bit of the C library's ``pow`` depends on the processor, and an iteration that stalls
magnifies it. At a whole-number risk aversion above one, `power` and `inverse_root` avoid that bit.
"""

import math

from replication.anticipated_contagion.compiling import inlined

_NEARLY_LOG = 1e-7
_SPLIT = 2.0**27 + 1  # Veltkamp's constant, which rounds a double to its first 26 bits


def utility(consumption: float, rho: float) -> float:
    """:math:`(c^{1-\\rho} - 1)/(1 - \\rho)`, or the logarithm at :math:`\\rho = 1`.

    >>> utility(2.0, rho=2.0)
    0.5
    """
    log = math.log(consumption)
    return log if rho == 1 else math.expm1((1 - rho) * log) / (1 - rho)


@inlined
def power(x: float, n: float) -> float:
    """``x**n``, by repeated squaring if ``n`` is a natural number, which is also faster."""
    bits = int(n)
    if bits != n or n < 0:
        return x**n
    product = 1.0
    while bits:
        if bits & 1:
            product *= x
        x *= x
        bits >>= 1
    return product


@inlined
def inverse_root(x: float, n: float) -> float:
    """``x**(-1/n)``. If ``n`` is whole, the last bits are dropped and Newton's step redoes them."""
    if x == 0:
        return math.inf
    if n == 1:
        return 1 / x
    exponent = -1 / n
    guess = x**exponent
    if int(n) != n or x < 1e-300:  # the step would overflow on so small an x
        return guess
    scaled = _SPLIT * guess
    guess = scaled - (scaled - guess)
    return guess + guess * exponent * (x * power(guess, n) - 1)


@inlined
def certainty_equivalent(weights: tuple, outcomes: tuple, rho: float) -> float:
    """The certainty equivalent of ``outcomes`` with probabilities ``weights``."""
    worst = math.inf
    for k in range(len(weights)):
        if weights[k] > 0:
            worst = min(worst, outcomes[k])
    if worst <= 0:
        return 0.0
    logarithmic, total = rho - 1 < _NEARLY_LOG, 0.0
    for k in range(len(weights)):
        if weights[k] > 0:
            ratio = worst / outcomes[k]  # at most one, so no power of it overflows
            total += weights[k] * (-math.log(ratio) if logarithmic else power(ratio, rho - 1))
    return worst * (math.exp(total) if logarithmic else inverse_root(total, rho - 1))
