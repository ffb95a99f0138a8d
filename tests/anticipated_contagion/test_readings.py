"""The two readings of equations (6) and (7), and what convergence means under each."""

import runpy
from pathlib import Path

import numpy as np
import pytest

from replication.anticipated_contagion import Parameters, brute_force, solve
from replication.anticipated_contagion.best_response import best_response
from replication.anticipated_contagion.candidates import CONVERGED, candidate, usual_start
from replication.anticipated_contagion.equilibrium import selected
from replication.anticipated_contagion.fixed_points import least_gain
from replication.anticipated_contagion.full_game import outcome
from replication.anticipated_contagion.paths import by_cap, by_probability, switches
from replication.toolkit.sweeps import parallel_map

NAMES = """risk_aversion long_return liquidation_value early_share aggregate_shock regional_shock
shock_probability""".split()  # noqa: SIM905
HARD = [  # each stalls under capped withdrawals
    ((2, 5, 0.5, 0.5, 0.15, 0.09, 0.1), "single_default", (0.698, 0.09, 1.397), 1.795320),
    ((2, 4.75, 0.85, 0.24, 0.155, 0.06, 0.67), "no_default", (0.358, 0.03, 1.325), 2.255035),
    ((4, 5.9, 0.83, 0.21, 0.08, 0.016, 0.08), "no_default", (0.436, 0.008, 2.001), 2.920258),
    ((8, 4, 0.99, 0.73, 0.027, 0.007, 0.43), "no_default", (0.878, 0.0035, 1.196), 1.235385),
]


def economy(values, **others):
    return Parameters(**dict(zip(NAMES, values, strict=True)), **others)


def slow_residual(p, pattern, choice):
    value, violation = brute_force.payoffs(p, pattern, np.array(choice), choice)
    return 1 - value[0] / brute_force.best_response(p, pattern, choice)[1], violation[0]


@pytest.mark.parametrize("values, pattern, choice, value", HARD)
def test_constrained_withdrawals_have_a_fixed_point(values, pattern, choice, value):
    found = selected(economy(values))
    assert (found.pattern, found.converged) == (pattern, True)
    assert found.choice == pytest.approx(choice, abs=2e-3)
    assert found.certainty_equivalent == pytest.approx(value, abs=1e-4)
    assert max(slow_residual(economy(values), pattern, found.choice)) < 2 * CONVERGED


@pytest.mark.parametrize("values, pattern", [row[:2] for row in HARD[::3]])
def test_a_capped_miss_is_feasible_and_measured_in_the_stated_game(values, pattern):
    p = economy(values, withdrawals="capped")
    found = candidate(p, pattern)
    gain, violation = slow_residual(p, pattern, found.choice)
    assert not found.converged and violation <= CONVERGED
    reply = best_response(p, pattern, found.choice).choice
    better = brute_force.payoffs(p, pattern, np.array(reply), found.choice)[0][0]
    assert found.residual == pytest.approx(1 - found.certainty_equivalent / better, rel=1e-3)
    assert found.residual > 0.95 * gain


def test_sparing_the_rival_does_not_count_as_convergence():
    p = Parameters(shock_probability=0.3, withdrawals="capped")
    found = candidate(p, "no_default")
    assert found.attempt > 1
    assert found.converged == (max(slow_residual(p, "no_default", found.choice)) <= CONVERGED)


@pytest.mark.parametrize(
    "changes, released",
    [
        ({"shock_probability": 0}, (0.699182, 0.09, 1.398364, 0.476226, -0.017855)),
        ({"shock_probability": 0.05}, (0.714761, 0.09, 1.429522, 0.433925, 0.007024)),
        ({}, (0.735011, 0.15, 1.323435, 0.41061, -0.000902)),
        ({"resolution": "netting"}, (0.718305, 0.091273, 1.43661, 0.433757, -0.003994)),
        ({"shock_probability": 0.5}, (0.784686, 0.15, 1.207209, 0.367073, -0.017461)),
    ],
)
def test_capped_withdrawals_give_the_released_numbers(changes, released):
    s = solve(Parameters(withdrawals="capped", **changes))
    ours = (s.liquidity, s.interbank_deposit, s.deposit_return, s.utility, s.deviation_gain)
    assert ours == pytest.approx(released, abs=2e-5)


def test_minimising_the_gain_finds_a_fixed_point_from_afar():
    p = Parameters()
    choice, residual = least_gain(p.economy, 1, (0.9, 0.02, 1.1))
    assert residual <= CONVERGED
    assert choice == pytest.approx(candidate(p, "single_default").choice, abs=3e-3)


@pytest.mark.parametrize("reading", ["constrained", "capped"])
def test_a_sweep_compiles_its_loops_and_gives_the_same_bits_as_one_solve(reading):
    def searches(case):
        p = economy(case[0], withdrawals=reading)
        return candidate(p, case[1]), least_gain(p.economy, 0, (0.9, 0.0, 1.1))

    assert parallel_map(searches, HARD) == [searches(case) for case in HARD]


def test_a_path_stays_on_one_branch_and_finds_the_same_switches():
    ps, path = by_probability(Parameters())
    patterns = np.array([s.pattern for s in path])
    for pattern in set(patterns):
        choices = [(s.liquidity, s.deposit_return) for s in path if s.pattern == pattern]
        assert np.diff(choices, axis=0).min() > -1e-4
    changes = np.array(ps)[1:][patterns[1:] != patterns[:-1]]
    assert changes == pytest.approx(switches(Parameters()), abs=3e-4)
    assert changes == pytest.approx([0.0619, 0.1964], abs=3e-4)


def test_the_caps_run_to_twice_the_papers():
    caps, found = by_cap(Parameters(shock_probability=0.15), 4)
    assert (caps[0], caps[-1]) == (0, 0.3)
    assert all(one.interbank_deposit <= cap for cap, one in zip(caps, found, strict=True))


def test_another_start_that_selects_another_pattern_is_a_caveat():
    p = Parameters(aggregate_shock=0.23, shock_probability=0.5)
    found, other = solve(p), candidate(p, "no_default", usual_start(p.economy._replace(p=1.0), 0))
    assert max(slow_residual(p, "no_default", other.choice)) < 2 * CONVERGED
    assert found.pattern == "single_default" and other.converged and other.utility > found.utility
    assert "another start of the iteration selects no default" in found.caveat


def test_a_deviation_must_leave_both_needs_within_the_deposits():
    own, rival = np.array([0.70, 0.15, 1.39]), np.array([0.715, 0.09, 1.43])
    p = Parameters(shock_probability=0.05)
    need = (1.43 * 0.59 - 0.715) / 1.39
    assert outcome(p.economy, own, rival)[0] == pytest.approx(0.09 - need)
    capped = outcome(p.replace(withdrawals="capped").economy, own, rival)[0]
    assert 1 - 1 / capped == pytest.approx(0.437822, abs=1e-6)


def test_the_full_game_agrees_with_the_stand_alone_script():
    folder = Path(__file__).parents[2] / "book" / "reports" / "counterexamples"
    slow = runpy.run_path(str(folder / "contagion-nash-equilibrium.py"))["outcome"]
    e = Parameters(shock_probability=0.05).economy
    choices = [(0.715, 0.09, 1.43), (0.725, 0.15, 1.43), (0.76, 0.12, 1.43)]
    pairs = [(a, b) for a in choices for b in choices] + [((0.78, 0.15, 1.2),) * 2]
    for a, b in pairs:
        (value, defaults), (utility, failures) = outcome(e, np.array(a), np.array(b)), slow(a, b)
        assert 1 - 1 / value == pytest.approx(utility)
        assert defaults & 15 == sum(1 << (state - 1) for state in failures)


def test_a_little_interbank_insurance_beats_none():
    found = [selected(Parameters(exposure_cap=cap)) for cap in (0, 0.005, 0.01, 0.02, 0.04)]
    assert all(one.converged for one in found)
    assert np.diff([one.utility for one in found]).min() > 0
