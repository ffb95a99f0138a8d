r"""Our completion of Appendix A.2.2: banks may trade long-term assets at date 0.

Bank :math:`i` buys :math:`y_i \ge -a_i` at the price :math:`p`, and earns its own return on what it
then holds. A junior cost :math:`\chi y_i^2 / 2a_i` keeps it from a corner. Assets stay on the books
at one, so its first-order condition is

.. math:: E[R_i \mid \pi_i \ge 0] = p r_i + \chi y_i / a_i + \mu_i (\phi \omega_a + p - 1).

Outside buyers take ``depth`` units for each unit by which the price is below the mean return.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.optimize import brentq, least_squares

from replication.network_formation.economy import (
    Banks,
    Rules,
    banks_of,
    returns_of,
    rules_of,
    shocks_of,
)
from replication.network_formation.equilibrium import TOLERANCE, assess
from replication.network_formation.market import Trades, clear_market, no_pattern, violation
from replication.network_formation.parameters import Parameters
from replication.network_formation.repayment import books_of, implied_beliefs, settle
from replication.toolkit.compiled import kernel
from replication.toolkit.parameters import Declaration
from replication.toolkit.results import ConvergenceError, Result

MAX_BANKS = 50
_LEAST_HOLDING = 1e-9  # of a bank's assets, so that its break-even return stays defined
_COST = Declaration("real", r"\chi", "cost of trading", {"above": 0})
_DEPTH = Declaration("real", "", "outside demand per unit of discount", {"at_least": 0})
# Called thousands of times here, which repays compiling it.
_clear_market = kernel(error_model="numpy")(clear_market)


@dataclass(frozen=True, eq=False)
class AssetMarket(Result):
    """The price of long-term assets, each bank's net purchase, and the network that goes with them.

    ``residual`` is the largest breach of a first-order condition or of market clearing.
    """

    price: float
    purchases: np.ndarray
    loans: np.ndarray
    rates: np.ndarray
    default_probabilities: np.ndarray
    volume: float
    default_losses: float
    converged: bool
    residual: float


class _Date0:
    """Both date-0 markets at given beliefs. The unknowns are each y/a, each mu, and the price."""

    def __init__(self, p: Parameters, trading_cost: float, depth: float) -> None:
        self.p, self.cost, self.depth = p, trading_cost, depth
        self.before, self.rules = banks_of(p, shocks_of(p)[0]), rules_of(p)
        self.pattern, self.mean_return = no_pattern(p.banks), (p.return_low + p.return_high) / 2

    def positions(self, beliefs: np.ndarray, unknowns: np.ndarray) -> tuple[Banks, Trades]:
        """Balance sheets after the purchases, and the interbank trades that follow."""
        p, sizes = self.p, self.before.assets
        share, multipliers, price = unknowns[: p.banks], unknowns[p.banks : -1], unknowns[-1]
        banks = self.before._replace(
            assets=sizes * np.maximum(1 + share, _LEAST_HOLDING),
            liquidity=self.before.liquidity - price * share * sizes,
            limits=np.full(p.banks, np.inf),
            charges=self.cost * share**2 * sizes / 2,
            # The capital rule now covers two assets, so it enters as a price on lending.
            levies=p.capital_ratio * p.loan_weight * np.maximum(multipliers, 0),
        )
        trades, found = _clear_market(banks, self.rules, beliefs, self.pattern)
        if not found:
            raise ConvergenceError("no date-0 market solution at a trial price of assets")
        return banks, trades._replace(shadow_costs=banks.levies)

    def breaches(
        self, beliefs: np.ndarray, own_returns: np.ndarray, unknowns: np.ndarray
    ) -> np.ndarray:
        """Zero when every purchase is optimal, every capital rule holds and the market clears."""
        p, sizes = self.p, self.before.assets
        share, multipliers, price = unknowns[: p.banks], unknowns[p.banks : -1], unknowns[-1]
        trades = self.positions(beliefs, unknowns)[1]
        capital_use = p.capital_ratio * p.asset_weight + price - 1
        wanted = (own_returns - price * trades.rates - multipliers * capital_use) / self.cost
        for_loans = p.capital_ratio * p.loan_weight * trades.loans.sum(axis=1) / sizes
        spare = 10 * (p.spare_capital - capital_use * share - for_loans)  # on the scale of mu
        demand = share @ sizes + self.depth * max(self.mean_return - price, 0)
        return np.r_[
            (share - np.maximum(wanted, -1)) * self.cost,
            multipliers + spare - np.hypot(multipliers, spare),  # both >= 0, and one of them 0
            demand / (sizes.sum() / self.cost + self.depth),
        ]


def _root(function: Callable[[np.ndarray], np.ndarray], start: np.ndarray) -> np.ndarray:
    return least_squares(function, start, method="lm", xtol=1e-14, ftol=1e-14).x


def _clear(
    breaches: Callable[[np.ndarray], np.ndarray], start: np.ndarray, highest_price: float
) -> np.ndarray:
    """Solve for all unknowns at once. If that stalls at a kink, bracket the price instead."""
    found = _root(breaches, start)
    if np.abs(breaches(found)).max() < TOLERANCE / 10:
        return found

    def at(price: float) -> np.ndarray:
        choices = _root(lambda x: breaches(np.r_[x, price])[:-1], np.zeros(len(start) - 1))
        return np.r_[choices, price]

    def excess_demand(price: float) -> float:
        return breaches(at(price))[-1]

    if excess_demand(0) * excess_demand(highest_price) > 0:
        return found
    return at(brentq(excess_demand, 0, highest_price, xtol=1e-13, disp=False))


def _own_returns(banks: Banks, rules: Rules, trades: Trades, returns: np.ndarray) -> np.ndarray:
    """Each bank's expected return given that it is solvent; the highest if it never is."""
    books = books_of(banks, rules, trades)
    _, failed, needed, _, _ = settle(banks, rules, books, returns, rules.guaranteed)
    weights, values = 1 - failed, returns
    if rules.cell:
        lowest = needed.clip(rules.return_low, rules.return_high)
        weights, values = rules.return_high - lowest, (lowest + rules.return_high) / 2
    total, never = weights.sum(axis=1), np.full(len(returns), rules.return_high)
    return np.divide((weights * values).sum(axis=1), total, out=never, where=total > 0)


def solve_with_sales(
    parameters: Parameters, trading_cost: float = 1.0, depth: float = 0.0
) -> AssetMarket:
    r"""The equilibrium with a market for long-term assets, selected as in ``solve``.

    Parameters
    ----------
    trading_cost
        :math:`\chi`. As it grows, trade stops and the base model returns.
    depth
        The slope of outside buyers' demand. At zero, banks can sell only to each other.

    Examples
    --------
    >>> round(solve_with_sales(Parameters(return_low=0.95), trading_cost=1000).price, 3)
    0.917
    """
    p = parameters
    p.require(p.banks <= MAX_BANKS, "sizes", f"asset sales allow at most {MAX_BANKS} banks")
    date0 = _Date0(p, _COST.checked("trading_cost", trading_cost), _DEPTH.checked("depth", depth))
    rules, returns = date0.rules, returns_of(p)
    beliefs = np.full((p.banks, p.banks), 1.0 if rules.guaranteed else p.starting_belief)
    own = np.full(p.banks, date0.mean_return)
    unknowns = np.r_[np.zeros(2 * p.banks), date0.mean_return / max(p.base_rate, 1)]
    iterates: list[tuple[float, np.ndarray, Banks, Trades]] = []
    for _ in range(p.max_rounds):
        unknowns = _clear(partial(date0.breaches, beliefs, own), unknowns, max(p.return_high, 1))
        banks, trades = date0.positions(beliefs, unknowns)
        implied = implied_beliefs(banks, rules, trades, returns)
        implied_own = _own_returns(banks, rules, trades, returns)
        breach = np.abs(date0.breaches(beliefs, implied_own, unknowns)).max()
        residual = float(max(violation(rules, implied, trades), breach))
        iterates = [min([*iterates, (residual, unknowns, banks, trades)], key=lambda it: it[0])]
        if residual <= TOLERANCE:
            break
        beliefs, own = (
            beliefs + p.damping * (implied - beliefs),
            own + p.damping * (implied_own - own),
        )
    residual, unknowns, banks, trades = iterates[0]
    outcome = assess(banks, rules, returns, trades, residual)
    return AssetMarket(
        price=float(unknowns[-1]),
        purchases=unknowns[: p.banks] * date0.before.assets,
        loans=trades.loans,
        rates=trades.rates,
        default_probabilities=outcome.default_probabilities,
        volume=float(trades.loans.sum()),
        default_losses=float(outcome.default_losses),
        converged=residual <= TOLERANCE,
        residual=residual,
    )
