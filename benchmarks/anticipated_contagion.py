"""Anticipated contagion: the best response, one equilibrium, and the Monte Carlo study."""

import joblib
import numpy as np
import pandas as pd
from scipy.optimize import minimize

from benchmarks.cases import Race, Workload
from replication.anticipated_contagion import Parameters, solve
from replication.anticipated_contagion.best_response import best_response
from replication.anticipated_contagion.parameters import SINGLE_DEFAULT
from replication.anticipated_contagion.settlement import payoff
from replication.anticipated_contagion.studies import simulate_prevalence

BASE = Parameters()
RIVAL = (0.73, 0.14, 1.33)


def _ours() -> float:
    return best_response(BASE, "single_default", RIVAL).certainty_equivalent


def _multistart() -> float:
    """Table 2's 2,500 local searches from random starts, on our compiled payoff."""
    e = BASE.economy
    limits = [(0, 1), (0, e.cap), (1, e.R)]

    def evaluate(choice: np.ndarray) -> tuple[float, float]:
        return payoff(e, SINGLE_DEFAULT, (choice[0], choice[1], choice[2]), RIVAL)

    feasible = {"type": "ineq", "fun": lambda choice: -evaluate(choice)[1]}
    ends = [
        evaluate(minimize(lambda c: -evaluate(c)[0], start, bounds=limits, constraints=feasible).x)
        for start in np.random.default_rng(0).uniform((0, 0, 1), (1, e.cap, e.R), (2500, 3))
    ]
    return max(value for value, violation in ends if violation <= 1e-6)


def _study(workers: int) -> pd.DataFrame:
    with joblib.parallel_config(backend="threading", n_jobs=workers):
        return simulate_prevalence(800)


def _equilibrium() -> str:
    return f"{solve(BASE).pattern.replace('_', ' ')}, with the test of deviations"


def _prevalence(draws: int) -> str:
    return f"contagion in {simulate_prevalence(draws).contagion.mean():.2%}"


RACES = [
    Race(
        "One best response, anticipated contagion",
        "2,500-start SciPy local search (SLSQP)",
        _ours,
        _multistart,
        gap=lambda ours, theirs: abs(ours - theirs),
        tolerance=1e-6,  # SLSQP's own
        target=5000,
    ),
    Race(
        "A Monte Carlo study (800 draws) on two workers",
        "one worker",
        lambda: _study(2),
        lambda: _study(1),
        gap=lambda ours, theirs: float(not ours.equals(theirs)),
        tolerance=0,
        target=1.7,
        seconds=20,  # a call takes a second or two
    ),
]
WORKLOADS = [
    Workload("One equilibrium, anticipated contagion", _equilibrium, _equilibrium, guide=0.03),
    Workload("Contagion study, 8,000 draws", lambda: _prevalence(8000), _equilibrium, cores=2),
    Workload("Contagion study, 80,000 draws", lambda: _prevalence(80000), _equilibrium, cores=2),
]
