"""The Monte Carlo studies behind Tables 4 to 6 and Figure 18."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from replication.anticipated_contagion.candidates import (
    Candidate,
    candidate,
    ceiling,
    printed_iteration,
)
from replication.anticipated_contagion.closed_forms import allen_gale
from replication.anticipated_contagion.deviations import PROFITABLE, best_deviation, keeps_pattern
from replication.anticipated_contagion.equilibrium import select, selected
from replication.anticipated_contagion.global_bank import TIE, default_plan
from replication.anticipated_contagion.parameters import PATTERNS, Parameters
from replication.anticipated_contagion.settlement import payoff
from replication.toolkit.cache import study
from replication.toolkit.sweeps import check_draws, generator, monte_carlo, parallel_map, tabulate

SEED = 2023
RISK_AVERSIONS = (2, 4, 6, 8)


def random_economy(
    rng: np.random.Generator, risk_aversion: float, withdrawals: str = "constrained"
) -> Parameters:
    """A draw from Table 3. Its ranges are nested, so γ comes first, then α, then ε."""
    u = rng.uniform(1e-9, 1 - 1e-9, 6)  # the ranges are open
    gamma = u[2]
    alpha = u[4] * (1 - gamma) / 2
    return Parameters(
        risk_aversion=risk_aversion,
        long_return=1 + 9 * u[0],
        liquidation_value=u[1],
        early_share=gamma,
        shock_probability=u[3],
        aggregate_shock=alpha,
        regional_shock=u[5] * min(2 * alpha, gamma, 1 - gamma),
        withdrawals=withdrawals,
    )


def _is_contagion(found: list[Candidate]) -> bool:
    return bool(found) and select(found).pattern == "mutual_default"


def _prevalence_row(risk_aversion: float, reading: str, rng: np.random.Generator) -> dict[str, Any]:
    p = random_economy(rng, risk_aversion, reading)
    found = [candidate(p, "no_default")]
    # Once a converged rival reaches the most that a pattern can give, that pattern cannot win.
    # Mutual default never beats the global bank's plan for it, which is quicker to find.
    most = (ceiling(p, PATTERNS[1]), default_plan(p.economy, p.shock_probability)[4])
    for pattern, bound in zip(PATTERNS[1:], (max(most), most[1]), strict=True):
        if not any(one.converged and one.certainty_equivalent >= bound for one in found):
            found.append(candidate(p, pattern))
    certain = possible = False
    if len(found) == len(PATTERNS):
        # An unconverged candidate might be worth nothing, or as much as its ceiling.
        low = [one.certainty_equivalent if one.converged else 0.0 for one in found]
        high = [value or ceiling(p, name) for value, name in zip(low, PATTERNS, strict=True)]
        certain, possible = low[2] > max(high[:2]) + TIE, high[2] > max(low[:2]) + TIE
    contagion = _is_contagion(found)
    return {
        "risk_aversion": risk_aversion,
        "shock_probability": p.shock_probability,
        "liquidation_value": p.liquidation_value,
        "contagion": contagion,
        "converged_only": _is_contagion([one for one in found if one.converged]),
        "certain": certain,
        "possible": possible,
        "nash": contagion
        and keeps_pattern(p, found[2])
        and best_deviation(p, found[2]).gain <= PROFITABLE,
        "first_attempt_failed": found[0].attempt > 1 or not found[0].converged,
        "no_default_residual": found[0].residual,
        "residual": select(found).residual,
        "no_default_value": found[0].certainty_equivalent,
    }


def _printed_row(risk_aversion: float, reading: str, rng: np.random.Generator) -> dict[str, Any]:
    p = random_economy(rng, risk_aversion, reading)
    values, settled = np.zeros(3), np.zeros(3, dtype=bool)
    for k, pattern in enumerate(PATTERNS):
        path, settled[k] = printed_iteration(p, pattern)
        value, violation = payoff(p.economy, k, path[-1], path[-2])
        values[k] = value if violation <= 1e-6 else 0.0
    return {
        "risk_aversion": risk_aversion,
        "shock_probability": p.shock_probability,
        "contagion": bool(values[2] > values[:2].max() + TIE),
        "converged_only": bool(settled[2] and values[2] > (values * settled)[:2].max() + TIE),
        "no_default_settled": bool(settled[0]),
    }


def _study_row(printed: bool, reading: str, each: int, position: int) -> dict[str, Any]:
    """A row of the study, in which each risk aversion in turn has ``each`` draws of its own."""
    rho, row = RISK_AVERSIONS[position // each], _printed_row if printed else _prevalence_row
    return row(rho, reading, generator(SEED + rho, position % each))


def simulate_prevalence(
    draws: int, *, printed: bool = False, withdrawals: str = "constrained"
) -> pd.DataFrame:
    """`prevalence` without the cache."""
    check_draws(draws)
    if draws % len(RISK_AVERSIONS):
        raise ValueError(f"draws={draws}: must be a multiple of 4, to share among the values of ρ")
    row = partial(_study_row, printed, withdrawals, draws // len(RISK_AVERSIONS))
    return tabulate(row, draws, "draws")


@study
def prevalence(
    draws: int = 8000, *, printed: bool = False, withdrawals: str = "constrained"
) -> pd.DataFrame:
    """One row per random economy of Section 4.2, a quarter of them at each risk aversion.

    The flags say whether mutual default is selected when unconverged candidates compete at their
    nearest miss (``contagion``), are discarded (``converged_only``), or take the value least
    (``certain``) or most (``possible``) favourable to it. ``nash`` also asks that it survive
    deviations. ``printed`` uses the paper's undamped iteration, and gives the first two flags.
    ``residual`` is that of the selected candidate.
    """
    return simulate_prevalence(draws, printed=printed, withdrawals=withdrawals)


def _close_race(draw: tuple[int, int, float]) -> dict[str, bool]:
    risk_aversion, index, no_default_value = draw
    p = random_economy(generator(SEED + risk_aversion, index), risk_aversion)
    bar = no_default_value + TIE
    if default_plan(p.economy, p.shock_probability)[4] <= bar or (
        candidate(p, PATTERNS[2]).certainty_equivalent <= bar
    ):
        return dict.fromkeys(("beats_no_default", "single_unsettled", "single_below_cap"), False)
    return {
        "beats_no_default": True,
        "single_unsettled": not printed_iteration(p, PATTERNS[1])[1],
        "single_below_cap": candidate(p, PATTERNS[1]).interbank_deposit < 0.999 * p.economy.cap,
    }


@study
def close_races(draws: int = 8000) -> pd.DataFrame:
    """`prevalence`, with what decides a draw in which mutual default beats no default.

    In those draws alone, the added flags say whether the printed iteration fails to settle for
    single default, and whether that candidate's deposit is below the cap.
    """
    table = prevalence(draws)
    index = table.groupby("risk_aversion").cumcount()
    rows = list(zip(table.risk_aversion, index, table.no_default_value, strict=True))
    return table.join(pd.DataFrame(parallel_map(_close_race, rows, label="close races")))


def _allen_gale_row(reading: str, rng: np.random.Generator) -> dict[str, Any]:
    p = random_economy(rng, int(rng.integers(2, 9)))
    p = p.replace(shock_probability=0, withdrawals=reading)
    found, exact = selected(p), allen_gale(p)
    return {
        "utility": found.utility,
        "liquidity": found.liquidity,
        "interbank_deposit": found.interbank_deposit,
        "deposit_return": found.deposit_return,
        "exact_utility": exact.utility,
        "exact_liquidity": exact.liquidity,
        "exact_interbank_deposit": p.regional_shock,
        "exact_deposit_return": exact.early,
        "liquidation_value": p.liquidation_value,
        "residual": found.residual,
    }


@study
def without_shock(draws: int = 1856, withdrawals: str = "constrained") -> pd.DataFrame:
    """Appendix A.2: the selected candidate beside equation (18), on random economies with p = 0."""
    return monte_carlo(partial(_allen_gale_row, withdrawals), draws, seed=SEED, label="draws, p=0")
