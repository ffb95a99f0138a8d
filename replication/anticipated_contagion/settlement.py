"""Who withdraws and who consumes what, given both banks' choices (Sections 3.1 and 3.2).

A choice is the tuple ``(y, z, d)``. Everything is seen from bank A, whose choice is ``a``.
States are numbered 1 to 4 as in Table 1.
"""

import math

from replication.anticipated_contagion.compiling import brief, called, inlined
from replication.anticipated_contagion.parameters import MUTUAL_DEFAULT, NO_DEFAULT, Economy
from replication.anticipated_contagion.preferences import certainty_equivalent

Choice = tuple[float, float, float]
Four = tuple[float, float, float, float]


@inlined
def mirror(state: int) -> int:
    """The state in which bank A is placed as bank B is in this one."""
    return state + 1 if state % 2 else state - 1


@inlined
def early_share(e: Economy, state: int) -> float:
    """The share of early consumers in region A (Table 1)."""
    if state <= 2:
        return e.gamma - e.epsilon if state == 1 else e.gamma + e.epsilon
    return e.gamma if state == 3 else e.gamma + 2 * e.alpha


@inlined
def fails(pattern: int, state: int) -> bool:
    """Whether the default pattern has bank A fail in this state."""
    return (state == 4 and pattern != NO_DEFAULT) or (state == 3 and pattern == MUTUAL_DEFAULT)


@inlined
def _need(e: Economy, state: int, a: Choice, b: Choice) -> float:
    """The withdrawal that covers A's lack of cash in state 2 or 3: equations (6) and (7)."""
    demand = e.gamma + (e.epsilon if state == 2 else b[1])
    return (a[2] * demand - a[0]) / b[2]


@inlined
def withdrawal(e: Economy, state: int, a: Choice, b: Choice) -> float:
    """What A withdraws from B if neither fails: equations (5) to (8), kept within its deposit."""
    if state == 1:
        return 0.0
    return a[1] if state == 4 else min(max(_need(e, state, a, b), 0.0), a[1])


@inlined
def overdraft(e: Economy, both_survive: bool, a: Choice, b: Choice) -> float:
    """The most by which A's need exceeds its deposit; (7) counts if both survive state 3."""
    state = 3 if both_survive and b[1] > e.epsilon else 2
    return _need(e, state, a, b) - a[1]


@inlined
def _carried(e: Economy, investment: float, cash: float) -> float:
    """Date-2 value of own assets: spare cash is stored, and a shortfall is met by liquidating."""
    return e.R * investment + (cash if cash >= 0 else cash * (e.R / e.r))


@inlined
def settle(
    e: Economy, state: int, a: Choice, b: Choice, wa: float, wb: float, a_fails: bool, b_fails: bool
) -> tuple[float, float, float]:
    """Equations (13) and (14), solved for both banks at once, given withdrawals and defaults.

    Returns A's late consumption and the slack of each bank. A surviving bank has negative slack
    if its late consumers would run, or if it must liquidate more than it has. The formulas are
    then simply continued, so a claim on a bank that is far short can be worth less than nothing.
    """
    (ya, za, da), (yb, zb, db) = a, b
    xa, xb = 1 + zb - ya - za, 1 + za - yb - zb
    va, vb = early_share(e, state), early_share(e, mirror(state))
    if not (a_fails or b_fails):
        own_a = _carried(e, xa, ya + db * wa - da * (va + wb))
        own_b = _carried(e, xb, yb + da * wb - db * (vb + wa))
        claims_a, claims_b = 1 - va + zb - wb, 1 - vb + za - wa
        scale = 1 / (claims_a * claims_b - (za - wa) * (zb - wb))
        late_a = (own_a * claims_b + own_b * (za - wa)) * scale
        late_b = (own_b * claims_a + own_a * (zb - wb)) * scale
        return late_a, min(late_a - da, own_a), min(late_b - db, own_b)

    sale_a, sale_b = ya + e.r * xa, yb + e.r * xb
    if e.netting:
        to_a = za - zb
    elif a_fails and b_fails:
        to_a = (wa * sale_b - wb * sale_a) / (1 + wa + wb)
    elif a_fails:
        to_a = (wa * db - wb * sale_a) / (1 + wb)
    else:
        to_a = (wa * sale_b - wb * da) / (1 + wa)
    # With the net transfer settled, each bank owes only its own consumers.
    late_a = sale_a + to_a if a_fails else _carried(e, xa, ya + to_a - da * va) / (1 - va)
    slack_b = math.inf if b_fails else _carried(e, xb, yb - to_a - db * vb) / (1 - vb) - db
    return late_a, late_a if a_fails else late_a - da, slack_b


@inlined
def settle_pattern(
    e: Economy, pattern: int, state: int, a: Choice, b: Choice
) -> tuple[float, float, float]:
    """`settle` with the defaults of a pattern and the withdrawals of Lemmas 1 to 3."""
    a_fails, b_fails = fails(pattern, state), fails(pattern, mirror(state))
    wa, wb = a[1], b[1]
    if not (a_fails or b_fails):
        wa, wb = withdrawal(e, state, a, b), withdrawal(e, mirror(state), b, a)
    return settle(e, state, a, b, wa, wb, a_fails, b_fails)


@inlined
def welfare(e: Economy, d: float, late: Four, failed: tuple[bool, bool, bool, bool]) -> float:
    """Certainty equivalent in region A. All its consumers get ``late`` where the bank failed."""
    normal, shock = (1 - e.p) / 2, e.p / 2
    v1 = 0.0 if failed[0] else early_share(e, 1)
    v2 = 0.0 if failed[1] else early_share(e, 2)
    v3 = 0.0 if failed[2] else early_share(e, 3)
    v4 = 0.0 if failed[3] else early_share(e, 4)
    weights = (
        normal * (v1 + v2) + shock * (v3 + v4),
        normal * (1 - v1),
        normal * (1 - v2),
        shock * (1 - v3),
        shock * (1 - v4),
    )
    return certainty_equivalent(weights, (d, late[0], late[1], late[2], late[3]), e.rho)


@called
def evaluate(e: Economy, pattern: int, a: Choice, b: Choice) -> tuple[float, float]:
    """The objective of problem (P2) as a certainty equivalent, and A's worst violation.

    The choice is feasible if the violation is not positive. Problem (P2) lists equations (6)
    and (7) among its constraints, so neither bank may need more than its deposit, unless
    withdrawals are capped. `payoff` is the same function, compiled.
    """
    if e.together:
        b = a
    c1, a1, b1 = settle_pattern(e, pattern, 1, a, b)
    c2, a2, b2 = settle_pattern(e, pattern, 2, a, b)
    c3, a3, b3 = settle_pattern(e, pattern, 3, a, b)
    c4, a4, b4 = settle_pattern(e, pattern, 4, a, b)
    failed = (False, False, fails(pattern, 3), fails(pattern, 4))
    slack = min(min(min(a1, a2), min(a3, a4)), 1 + b[1] - a[0] - a[1])
    if not e.capped:
        safe = pattern == NO_DEFAULT
        slack = min(slack, -max(overdraft(e, safe, a, b), overdraft(e, safe, b, a)))
    if e.spare_rival:
        slack = min(slack, min(min(b1, b2), min(b3, b4)))
    return welfare(e, a[2], (c1, c2, c3, c4), failed), -slack


# For a loop in Python. Solving does without it, and so has less to compile.
payoff = brief(evaluate)
