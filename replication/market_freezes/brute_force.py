"""A second, slow route to the lenders' problem: the balance sheets, evaluated on grids.

It shares no code with the solver. The claims and the tests hold the solver to it.
"""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from replication.market_freezes.parameters import Parameters

Amount = TypeVar("Amount", float, np.ndarray)


@dataclass(frozen=True)
class Borrower:
    """For each recall share: net value with no run (eq. 1), and the lender's two receipts."""

    net_value: np.ndarray
    cash: np.ndarray
    later: np.ndarray


def _raised(p: Parameters, sold: Amount) -> Amount:
    return p.liquidation_price * sold - 0.5 * p.liquidation_slope * sold**2


def _sales(p: Parameters, output: float, count: int) -> tuple[np.ndarray, np.ndarray]:
    sold = np.linspace(0, output, count)
    return sold, _raised(p, sold)


def borrower(p: Parameters, output: float, shares: np.ndarray) -> Borrower:
    """Eqs. 1, 2 and 21-27, with the liquidation schedule inverted by interpolation."""
    sold, raised = _sales(p, output, 4001)
    asked, deposits = shares * p.interbank_loan, 1 - p.equity - p.interbank_loan
    unpaid = p.interbank_loan - asked
    net_value = output - np.interp(asked, raised, sold) - deposits - unpaid
    net_value[asked > raised[-1]] = -np.inf  # it cannot meet the recall at all
    run = net_value < 0
    in_run = np.minimum(asked, raised[-1] * asked / (asked + deposits))
    left = output - np.interp(asked + deposits, raised, sold)
    return Borrower(net_value, np.where(run, in_run, asked), np.where(run, left, unpaid))


def best_choice(p: Parameters, output: float, rate: float) -> tuple[float, float, float]:
    """The best net value on a grid (eqs. 4-6 and 34), with its recall share and own sale."""
    shares = np.linspace(0, 1, 401)
    receipts = borrower(p, output, shares)
    sold, raised = _sales(p, 1 + p.project_return, 101)
    needed = 1 - p.equity + p.interbank_loan - receipts.cash[:, None] - raised
    borrowed = np.maximum(needed, 0)
    net_value = sold[-1] - sold + receipts.later[:, None] - needed - borrowed * rate
    if p.central_bank_loan and rate > p.central_bank_rate:
        net_value += np.minimum(borrowed, p.central_bank_loan) * (rate - p.central_bank_rate)
    first_best = np.argmax(net_value >= net_value.max() - 1e-12)  # ties go to the smallest recall
    row, column = np.unravel_index(first_best, net_value.shape)
    return float(net_value[row, column]), float(shares[row]), float(sold[column])


def depositor_gain(p: Parameters, output: float, rate: float, share: float, sold: float) -> float:
    """One lender's term of eq. 13, given its recall share and own sale, with no central bank."""
    # A lender may recall right up to a run, and interpolation must not tip it over.
    receipts = borrower(p, output, np.array([share * (1 - 1e-7)]))
    deposits = 1 - p.equity + p.interbank_loan
    rolled_over = deposits - receipts.cash[0] - _raised(p, sold)
    assets = 1 + p.project_return - sold + receipts.later[0]
    return float(min(rate * rolled_over, assets - rolled_over) / deposits)
