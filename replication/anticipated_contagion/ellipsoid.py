"""The ellipsoid method, for bank A's payoff on one cell of its choices.

The payoff has kinks, and its maximum lies on them, which defeats methods that follow a gradient.
This method needs only a slope. Where the payoff is concave, no better choice lies downhill of the
centre of an ellipsoid. So cut that side off, wrap the rest in a smaller ellipsoid, and repeat.
A violated constraint cuts in the same way.
"""

import math

from replication.anticipated_contagion.compiling import inlined
from replication.anticipated_contagion.parameters import Economy
from replication.anticipated_contagion.settlement import Choice, evaluate
from replication.toolkit.compiled import kernel

SLACK = 1e-9  # a violation that counts as none, so that a set with no interior can be searched
_MAX_CUTS = 1500  # a cell needs up to about 400
_TRUST = 0.5  # share of the cut past the centre that concavity would justify; it holds only nearly
_ROOT_3 = math.sqrt(3)  # a ball this wide holds the unit cube
_UNITS = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))

Axes = tuple[Choice, Choice, Choice]
Found = tuple[Choice, float, float]  # a choice, its certainty equivalent and its violation
Wall = tuple[float, float, float, float]  # the half-space w0 y + w1 z + w2 d <= w3


@inlined
def beats(value: float, violation: float, best: Found) -> bool:
    """Feasible choices rank by value and come first; the others rank by violation."""
    if violation > SLACK:
        return violation < best[2]
    return best[2] > SLACK or value > best[1]


@inlined
def _dot(a: Choice, b: Choice) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inlined
def _scaled(a: Choice, factor: float) -> Choice:
    return factor * a[0], factor * a[1], factor * a[2]


@inlined
def moved(a: Choice, length: float, along: Choice) -> Choice:
    """``a + length * along``."""
    return a[0] + length * along[0], a[1] + length * along[1], a[2] + length * along[2]


@inlined
def _outside(centre: Choice, low: Choice, high: Choice, wall: Wall) -> tuple[float, Choice]:
    """How far the centre lies outside the cell, and the way back in."""
    for i in range(3):
        if centre[i] < low[i] - SLACK:
            return low[i] - centre[i], _UNITS[i]
        if centre[i] > high[i] + SLACK:
            return centre[i] - high[i], _scaled(_UNITS[i], -1.0)
    normal = (wall[0], wall[1], wall[2])
    return _dot(normal, centre) - wall[3], _scaled(normal, -1.0)


@inlined
def _cut(centre: Choice, axes: Axes, towards: Choice, depth: float) -> tuple[Choice, Axes]:
    """The smallest ellipsoid around the part of this one beyond ``depth`` in a direction."""
    move, grow = (1 + 3 * depth) / 4, math.sqrt(9 / 8 * (1 - depth * depth))
    squeeze = 1 - math.sqrt((1 - depth) / (2 * (1 + depth)))
    reach = moved(moved(_scaled(axes[0], towards[0]), towards[1], axes[1]), towards[2], axes[2])
    back = _scaled(reach, -squeeze)
    return moved(centre, move, reach), (
        _scaled(moved(axes[0], towards[0], back), grow),
        _scaled(moved(axes[1], towards[1], back), grow),
        _scaled(moved(axes[2], towards[2], back), grow),
    )


@kernel(error_model="numpy", inline="always")  # it has one caller, so is optimised only once
def search_cell(
    e: Economy,
    pattern: int,
    rival: Choice,
    low: Choice,
    high: Choice,
    wall: Wall,
    best: Found,
    tolerance: float,
) -> Found:
    """The better of ``best`` and the best choice in a box, on one side of a wall.

    The search ends once the ellipsoid can hold no gain above ``tolerance``, which for a poor cell
    is after a few cuts.
    """
    centre = _scaled(moved(low, 1.0, high), 0.5)
    axes = (
        (_ROOT_3 * max(high[0] - low[0], SLACK) / 2, 0.0, 0.0),
        (0.0, _ROOT_3 * max(high[1] - low[1], SLACK) / 2, 0.0),
        (0.0, 0.0, _ROOT_3 * max(high[2] - low[2], SLACK) / 2),
    )
    spread = 1.0
    for _ in range(_MAX_CUTS):
        shortfall, inward = _outside(centre, low, high, wall)
        slope = (_dot(inward, axes[0]), _dot(inward, axes[1]), _dot(inward, axes[2]))
        ranked = False
        if shortfall <= SLACK:
            value, violation = evaluate(e, pattern, centre, rival)
            if beats(value, violation, best):
                best = (centre, value, violation)
            feasible = violation <= SLACK
            # The shortest step that rounding allows, so that it seldom straddles a kink.
            step = min(max(1e-7, 1e-13 / spread), 0.01)
            for j in range(3):
                near, near_violation = evaluate(e, pattern, moved(centre, step, axes[j]), rival)
                rise = near - value if feasible else violation - near_violation
                slope = (slope[1], slope[2], rise / step)
            shortfall = _TRUST * (best[1] - value if feasible else violation - max(best[2], SLACK))
            ranked = feasible or best[2] > SLACK
        norm = math.sqrt(_dot(slope, slope))
        if not norm - shortfall > (tolerance if ranked else 0.0):
            break
        if ranked:
            spread = norm
        towards = (slope[0] / norm, slope[1] / norm, slope[2] / norm)
        centre, axes = _cut(centre, axes, towards, shortfall / norm)
    return best
