"""Date 1: who repays what (Section 2.3), and the expectations that lenders form of it.

Loans run from lower rates to higher ones, and strictly so because every pair pays a fee, however
small (Proposition 2.3). So the network has no cycle, and settling the banks in falling order of
their rates gives the clearing vector in one pass.
"""

from typing import NamedTuple

import numpy as np

from replication.network_formation.compiling import driver, loop
from replication.network_formation.economy import Banks, Rules
from replication.network_formation.market import Trades

_BLOCK = 12_000  # banks times draws settled together: few enough to stay in the processor's cache
ROUNDING = 1e-12  # a smaller deficit per unit of size is zero equity, which is solvent


class Books(NamedTuple):
    """Each bank's balance sheet at the end of date 0."""

    claims: np.ndarray  # face value of each loan; row = lender
    safe_assets: np.ndarray  # cash, and any claim on outside investors
    junior_debt: np.ndarray  # Q
    cash: np.ndarray
    outside: np.ndarray  # v
    window_loans: np.ndarray
    fees: np.ndarray
    order: np.ndarray  # every borrower before its lenders


class _Settled(NamedTuple):
    """What ``settle`` returns for some draws, and each bank's totals over them."""

    unpaid: np.ndarray
    failed: np.ndarray
    needed: np.ndarray
    costs: np.ndarray
    deficits: np.ndarray
    failures: np.ndarray  # the total of `failed`
    chances: np.ndarray  # the same, with the bank's own return integrated exactly


@loop
def _fill_books(banks: Banks, rules: Rules, trades: Trades, books: Books) -> None:
    n, (loans, rates, _) = len(banks.assets), trades
    for i in range(n):
        outside = books.outside[i] = (rules.base_rate - rates[i]) / rules.rate_slope
        spare, owed, fees, rank = banks.liquidity[i] - banks.reserves[i] - outside, 0.0, 0.0, 0
        for j in range(n):
            books.claims[i, j] = rates[j] * loans[i, j]
            owed += rates[i] * loans[j, i]
            fees += rules.fees[i, j] * loans[i, j] * (1 + rules.curvature * loans[i, j])
            spare += loans[j, i] - loans[i, j]
            rank += rates[j] > rates[i] or (j < i and not rates[j] < rates[i])
        cash = banks.reserves[i] + (max(spare, 0.0) if rates[i] <= 1 else 0.0)
        window = max(-spare, 0.0) if rates[i] >= rules.window else 0.0
        proceeds = outside * (rules.base_rate - rules.rate_slope * outside / 2)
        other_debt = max(-proceeds, 0.0) + fees + rates[i] * window + banks.charges[i]
        books.safe_assets[i], books.junior_debt[i] = cash + max(proceeds, 0.0), owed + other_debt
        books.cash[i], books.window_loans[i], books.fees[i] = cash, window, fees
        books.order[rank] = i


@driver
def books_of(banks: Banks, rules: Rules, trades: Trades) -> Books:
    """The balance sheets that follow from ``trades`` and the flow of funds, equation (1)."""
    n = len(banks.assets)
    rows, order = np.empty((6, n)), np.empty(n, np.int64)
    books = Books(np.empty((n, n)), rows[0], rows[1], rows[2], rows[3], rows[4], rows[5], order)
    _fill_books(banks, rules, trades, books)
    return books


@driver
def _default_chance(needed: float, low: float, high: float) -> float:
    """The chance that a bank's own return is less than it needs."""
    return min(max((needed - low) / (high - low), 0.0), 1.0)


@loop
def _fill_settled(
    banks: Banks,
    rules: Rules,
    books: Books,
    returns: np.ndarray,
    start: int,
    rescued: bool,
    out: _Settled,
) -> None:
    (n, draws), cell = out.needed.shape, rules.cell
    for rank in range(n):
        i = books.order[rank]
        size, debt, bar = banks.assets[i], books.junior_debt[i], out.needed[i]
        uncovered = debt + banks.deposits[i] - books.safe_assets[i]
        for j in range(n):
            uncovered -= books.claims[i, j]
        for t in range(draws):
            bar[t] = uncovered / size
        at_risk = uncovered / size > rules.return_low
        for j in range(n):
            if books.claims[i, j] > 0 and out.failures[j] > 0 and not rescued:
                exposure, lost = books.claims[i, j] / size, out.unpaid[j]
                for t in range(draws):
                    bar[t] += exposure * lost[t]
                    at_risk |= bar[t] > rules.return_low
        if not at_risk:  # most banks are safe, and this spares a pass over their draws
            continue
        drawn, failures, chances = returns[i, start:], 0.0, 0.0
        for t in range(draws):
            lowest = drawn[t] - cell / 2
            if cell > 0 and bar[t] > rules.return_low:
                chances += _default_chance(bar[t], rules.return_low, rules.return_high)
            if bar[t] - lowest > ROUNDING:
                share = 1.0 if cell == 0 else min((bar[t] - lowest) / cell, 1.0)
                own = lowest + share * cell / 2
                deficit = size * (bar[t] - own)
                if rules.on_shortfall:  # Section 3.2.2
                    cost = max(min(rules.default_cost * deficit, debt - deficit), 0.0)
                else:  # equation (7)
                    cost = rules.default_cost * (size * own + books.safe_assets[i])
                out.failed[i, t], failures = share, failures + share
                out.costs[i, t], out.deficits[i, t] = share * cost, share * deficit
                if not rescued:
                    loss = deficit + cost
                    out.unpaid[i, t] = share * (loss / debt if loss < debt else 1.0)
        out.failures[i], out.chances[i] = failures, chances if cell > 0 else failures


@driver
def _settled(
    banks: Banks,
    rules: Rules,
    books: Books,
    returns: np.ndarray,
    start: int,
    most: int,
    rescued: bool,
) -> _Settled:
    """Settle at ``most`` so many draws of returns, from ``start`` on."""
    n, draws = returns.shape
    shape = n, min(most, draws - start)
    unpaid, failed, needed = np.zeros(shape), np.zeros(shape), np.empty(shape)
    costs, deficits = np.zeros(shape), np.zeros(shape)
    out = _Settled(unpaid, failed, needed, costs, deficits, np.zeros(n), np.zeros(n))
    _fill_settled(banks, rules, books, returns, start, rescued, out)
    return out


def settle(
    banks: Banks, rules: Rules, books: Books, returns: np.ndarray, rescued: bool
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Settle each draw of ``returns``. Every array has one row per bank and one column per draw.

    If ``rules.cell`` is positive a draw stands for a small range of the bank's own return, so
    that expectations are continuous in the loans. If ``rescued``, creditors lose nothing.

    Returns
    -------
    unpaid
        The share of junior debt that is not repaid, one minus theta.
    failed
        Whether the bank defaults: a share of the cell.
    needed
        The lowest own return at which it would be solvent, equation (10).
    costs, deficits
        Its default cost, and its debts less its resources if it defaults.
    """
    return _settled(banks, rules, books, returns, 0, returns.shape[1], rescued)[:5]


@driver
def _block(banks: int) -> int:
    return max(_BLOCK // banks, 250)


@loop
def _add_losses(
    rules: Rules,
    rates: np.ndarray,
    out: _Settled,
    defaulters: np.ndarray,
    solvent: np.ndarray,
    lost: np.ndarray,
) -> None:
    """Add to ``lost[j, i]`` what j leaves unpaid while i is solvent, and to ``lost[j, -1]`` all.

    A lender's own return is integrated exactly, except against a bank with a lower rate: that
    bank may be one of its creditors, whose repayment depends on the same return. ``defaulters`` is
    scratch, as is ``solvent``, for each bank's chance of solvency in one draw by both methods.
    """
    (n, draws), exact, counted, count = out.unpaid.shape, solvent[0], solvent[1], 0
    for j in range(n):
        defaulters[count] = j
        count += out.failures[j] > 0
    for t in range(draws if count else 0):
        known = False
        for k in range(count):
            j = defaulters[k]
            loss, rate, row = out.unpaid[j, t], rates[j], lost[j]
            if not loss > 0:
                continue
            if not known:  # most draws have no default, and need none of this
                known = True
                for i in range(n):
                    exact[i] = counted[i] = 1 - out.failed[i, t]
                    if rules.cell > 0 and out.chances[i] > 0:
                        needed = out.needed[i, t]
                        exact[i] = 1 - _default_chance(needed, rules.return_low, rules.return_high)
            row[n] += loss
            for i in range(n):
                smooth, plain = exact[i], counted[i]  # both are read, so that the loop vectorises
                row[i] += loss * (smooth if rates[i] < rate else plain)


@loop
def _fill_beliefs(
    rates: np.ndarray,
    lost: np.ndarray,
    exact: np.ndarray,
    counted: np.ndarray,
    draws: int,
    beliefs: np.ndarray,
) -> None:
    for i in range(len(rates)):
        for j in range(len(rates)):
            solvent = draws - (exact[i] if rates[i] < rates[j] else counted[i])
            loss = lost[j, i] / solvent if solvent > 0 else lost[j, -1] / draws
            beliefs[i, j] = 1.0 if i == j else max(1 - loss, 0.0)


@driver
def implied_beliefs(banks: Banks, rules: Rules, trades: Trades, returns: np.ndarray) -> np.ndarray:
    r""":math:`E[\theta_j \mid \pi_i \ge 0]` for each lender (row) and borrower (column).

    A lender that is never solvent has no such expectation, and is given the unconditional one.
    So is every lender if ``rules.herding`` is off.
    """
    (n, draws), books = returns.shape, books_of(banks, rules, trades)
    lost, beliefs = np.zeros((n, n + 1)), np.empty((n, n))
    defaulters, solvent = np.empty(n, np.int64), np.empty((2, n))
    chances, failures = np.zeros(n), np.zeros(n)
    for start in range(0, draws, _block(n)):
        out = _settled(banks, rules, books, returns, start, _block(n), rules.guaranteed)
        _add_losses(rules, trades.rates, out, defaulters, solvent, lost)
        chances, failures = chances + out.chances, failures + out.failures
    if not rules.herding:  # as if never solvent
        chances = failures = np.zeros(n) + draws
    _fill_beliefs(trades.rates, lost, chances, failures, draws, beliefs)
    return beliefs


@driver
def expected_defaults(
    banks: Banks, rules: Rules, books: Books, returns: np.ndarray, rescued: bool
) -> tuple[np.ndarray, float, float, float]:
    """Default probabilities, total default costs, and the mean and mean square of a bailout."""
    n, draws = returns.shape
    chances, destroyed, spent, squared = np.zeros(n), 0.0, 0.0, 0.0
    for start in range(0, draws, _block(n)):
        out = _settled(banks, rules, books, returns, start, _block(n), rescued)
        chances = chances + out.chances
        destroyed += max(rules.rescue, 1) * out.costs.sum()
        if rules.rescue:
            bills = np.zeros(out.costs.shape[1])
            for i in range(n):
                bills = bills + out.deficits[i] + rules.rescue * out.costs[i]
            spent, squared = spent + bills.sum(), squared + (bills * bills).sum()
    return chances / draws, destroyed / draws, spent / draws, squared / draws


@driver
def standalone_defaults(
    banks: Banks, rules: Rules, books: Books, returns: np.ndarray
) -> np.ndarray:
    """Each bank's probability of default if all of its borrowers pay in full."""
    n, draws = returns.shape
    chances, paid_in_full = np.zeros(n), draws > 0  # not a literal, which would compile again
    for start in range(0, draws, _block(n)):
        out = _settled(banks, rules, books, returns, start, _block(n), paid_in_full)
        chances = chances + out.chances
    return chances / draws
