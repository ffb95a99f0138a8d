"""What the text says that the figures show. We have the text, but not the pictures."""

from itertools import groupby

import numpy as np
import pandas as pd

from replication.market_freezes.brute_force import depositor_gain
from replication.market_freezes.claims.cases import BASE, figure_data, freeze_starts, severity
from replication.market_freezes.figure_data import PAIRS
from replication.market_freezes.figures import FIGURES
from replication.market_freezes.market import market_at
from replication.market_freezes.paths import over_shocks
from replication.toolkit.claims import Claim, Comparison, always, observed
from replication.toolkit.curves import select, shape


def _shapes(number: str, described: dict[str, str], up_to: float = np.inf) -> Comparison:
    """Compare curves, named "panel series", with the shapes that the text gives them."""
    data = figure_data(number)
    found = {name: shape(select(data[data.x <= up_to], *name.split())) for name in described}
    texts = ("; ".join(dict.fromkeys(shapes.values())) for shapes in (described, found))
    return observed(next(texts), next(texts), found == described)


def _figure_3() -> Comparison:
    return _shapes("3", {"payoff payoff": "flat, drops, falls, rises"})


def _figure_11() -> Comparison:
    described = {"a": "flat, drops, rises", "b": "flat", "c": "falls, rises", "d": "rises"}
    return _shapes("11", {f"{panel} payoff": words for panel, words in described.items()})


def _figure_12() -> Comparison:
    return _shapes("12", {"b payoff": "rises, drops, rises, falls, rises"})


def _choices() -> Comparison:
    sales = {"a liquidation": "flat, rises", "b liquidation": "flat, rises"}
    return _shapes("13", {"a recall": "flat", "b recall": "jumps, flat", **sales})


def _balance_sheets() -> Comparison:
    curves = [f"{panel} {bank}" for panel in "cdf" for bank in ("L1", "L2")]
    return _shapes("13", dict.fromkeys(curves, "drops, flat, falls"))


def _cover_jumps() -> Comparison:
    return _shapes("13", {"e L1": "drops", "e L2": "jumps"}, up_to=1e-6)


def _required_rate() -> Comparison:
    return _shapes("4", {"a required": "jumps, flat, rises"})


def _rate_by_shock() -> Comparison:
    return _shapes("5", {"a rate": "flat, rises, jumps, rises"})


def _curves_break_even() -> Comparison:
    """Read the lines off the picture itself, and put each point into equation 13 by two routes."""
    lines, labels = FIGURES["7"].draw(figure_data("7")).axes[0].get_legend_handles_labels()
    points = [
        (int(label.strip("$N=")), shock, rate)
        for line, label in zip(lines, labels, strict=True)
        for shock, rate in line.get_xydata().tolist()  # type: ignore[attr-defined]
        if np.isfinite(rate)
    ]

    def breaks_even(point: tuple[int, float, float]) -> bool:
        pairs, shock, rate = point
        p = BASE.replace(pairs=pairs, shock=shock)
        market = market_at(p, rate)
        good, bad = (
            depositor_gain(p, output, rate, lender.recall.share, lender.sold)
            for output, lender in ((p.healthy_output, market.good), (p.shocked_output, market.bad))
        )
        # The balance sheets are interpolated, which leaves them an error of about 1e-8.
        return abs(market.expected_gain) < 1e-9 and abs((pairs - 1) * good + bad) / pairs < 1e-7

    return always(points, breaks_even, published="equation 13")


def _rates_ordered() -> Comparison:
    rates = figure_data("7").pivot_table(index="x", columns="series", values="y")
    steps = rates[rates["N=6"] > 0].diff(axis=1).to_numpy()
    lower = steps[np.isfinite(steps)] < 0
    text = f"in {lower.sum()} of {lower.size} comparisons"
    return observed("lower for a higher N", text, lower.all())


def _recall_thresholds() -> Comparison:
    thresholds, triggers = [], []
    for pairs in PAIRS:
        shocks, solutions, _ = over_shocks(BASE.replace(pairs=pairs, shock=0))
        recalls = [solution.exposed.recall for solution in solutions]
        triggers.append([share for share, _ in groupby(recalls)] == [0, 1])
        thresholds.append(shocks[recalls.index(1)])
    rising = np.all(np.diff(thresholds) > 0)
    return observed("one threshold, higher with a larger N", thresholds, rising and all(triggers))


def _healthy_borrowers() -> Comparison:
    return _shapes("8", {f"b N={n}": "flat" + ", jumps, flat" * (2 if n < 5 else 1) for n in PAIRS})


def _lenders() -> Comparison:
    return _shapes("8", {f"c N={n}": "flat, rises, jumps, flat" for n in (2, 3, 4)})


def _cost_by_pairs() -> Comparison:
    steps = np.diff(select(figure_data("9"), "b").sort_values("x").y)
    found = ", ".join(word for word, _ in groupby(np.where(steps > 0, "rises", "falls")))
    return observed("rises, falls, rises", found, found == "rises, falls, rises")


def _loan_gap(panel: str, without: str, aided: str, start: float = 0) -> pd.Series:
    curves = select(figure_data("10"), panel).pivot_table(index="x", columns="series", values="y")
    both = curves[[without, aided]].dropna()
    both = both[(both.index >= start) & (both[without] > 0)]
    return both[aided] - both[without]


def _loan_shifts() -> Comparison:
    required = _loan_gap("a", "required", "required_with_loan", start=0.02).max()
    ceiling = _loan_gap("a", "ceiling", "ceiling_with_loan", start=0.02).min()
    text = f"Γ falls by at least {-required:.4f}, the ceiling rises by at least {ceiling:.4f}"
    return observed("Γ shifts down, the ceiling up", text, required < 0 < ceiling)


def _loan_lowers_rate() -> Comparison:
    lower = _loan_gap("b", "without_loan", "with_loan") < 0
    return observed(
        "the rate is now lower", f"at {lower.sum()} of {lower.size} shocks", lower.all()
    )


def _loan_reopens_market() -> Comparison:
    aided = BASE.replace(central_bank_loan=0.25)
    shocks = np.linspace(freeze_starts(BASE), 0.44, 10)
    reopened = all(np.isfinite(severity(aided.replace(shock=s))) for s in shocks)
    text = f"for shocks from {shocks[0]:.4f} to {freeze_starts(aided):.4f}"
    return observed("an equilibrium rate now exists", text, reopened)


RECALL, CHOICES = "freezes-report-recall", "freezes-report-choices"
POLICY, _PAIRS = "freezes-report-policy", "freezes-report-pairs"
_OUR_VALUES = "The paper draws a sketch and gives no parameters; the values are ours."
CLAIMS = [
    Claim(
        "Figure 3",
        "The shape of a lender's payoff against the share of its loan recalled, when a run starts "
        "before the borrower is exhausted (0 ≤ α1 < α2 ≤ 1).",
        _figure_3,
        id="freezes-figure-3",
        source="Section 3.2, Figure 3",
        wording="stated",
        section=RECALL,
        reported="adjusted",
        note=_OUR_VALUES,
    ),
    Claim(
        "Figure 11",
        "The shape of a lender's payoff against the share recalled, for the other orderings of "
        "the run threshold α1 and the exhaustion threshold α2: α2 ≤ α1; α1 > 1; α1 < 0 < α2; α2 ≤ "
        "0.",
        _figure_11,
        id="freezes-figure-11",
        source="Appendix A.5, Figure 11",
        wording="stated",
        section=CHOICES,
        reported="adjusted",
        note=_OUR_VALUES,
    ),
    Claim(
        "Figure 12",
        "At a positive rollover rate, a lender's payoff from recalling can peak in each of its "
        "three regions.",
        _figure_12,
        id="freezes-figure-12",
        source="Appendix A.8, Figure 12",
        wording="stated",
        section=CHOICES,
        reported="adjusted",
        note=_OUR_VALUES,
    ),
    Claim(
        "Figure 13",
        "The shapes, against the rollover rate, of the bad lender's recall; the good lender's "
        "recall; and each one's sales.",
        _choices,
        id="freezes-figure-13-choices",
        source="Appendix B, Figure 13(a) and (b)",
        wording="stated",
        section=CHOICES,
    ),
    Claim(
        "Figure 13",
        "Each lender's assets, deposits and rollover probability drop as the rollover rate leaves "
        "zero, stay flat, then fall.",
        _balance_sheets,
        id="freezes-figure-13-balances",
        source="Appendix B, Figure 13(c), (d) and (f)",
        wording="stated",
        section=CHOICES,
    ),
    Claim(
        "Figure 13",
        "As the rollover rate leaves zero, assets per deposit jump down at the bad lender and up "
        "at the good one.",
        _cover_jumps,
        id="freezes-figure-13-cover",
        source="Appendix B, Figure 13(e)",
        wording="stated",
        section=CHOICES,
    ),
    Claim(
        "Figure 13",
        "How assets per deposit move once lenders sell their projects.",
        None,
        id="freezes-figure-13-cover-with-sales",
        source="Appendix B, Figure 13(e)",
        wording="stated",
        section=CHOICES,
        reported="unchecked",
        note="The sentence is unreadable in our copy. It seems to say that both ratios fall over "
        "some range of rates. In our figure the bad lender's falls at once, and the good lender's "
        "first rises slightly.",
    ),
    Claim(
        "Figure 4",
        "The shape of the return Γ that depositors require from a good lender, against the "
        "rollover rate.",
        _required_rate,
        id="freezes-figure-4-shape",
        source="Appendix B, last paragraph",
        wording="stated",
        section="freezes-report-rate",
    ),
    Claim(
        "Figure 5",
        "With two pairs, the shape of the equilibrium rollover rate against the shock.",
        _rate_by_shock,
        id="freezes-figure-5-shape",
        source="Section 4.4.2, Figure 5(a)",
        wording="stated",
        section="freezes-report-shock",
    ),
    Claim(
        "Figure 7",
        "Each curve gives the rollover rate at which depositors break even with that number of "
        "pairs.",
        _curves_break_even,
        id="freezes-figure-7-rates",
        source="Sections 5.1 and 5.2, equation 13 and Figure 7",
        wording="stated",
        section=_PAIRS,
    ),
    Claim(
        "Figure 7",
        "At every shock that causes a partial freeze, one more pair of banks lowers the rollover "
        "rate.",
        _rates_ordered,
        id="freezes-figure-7-order",
        source="Section 5.2, Figure 7",
        wording="stated",
        section=_PAIRS,
    ),
    Claim(
        "Figure 8",
        "The bad lender recalls its whole loan exactly when the shock passes a threshold, which "
        "rises with the number of pairs (2 to 6).",
        _recall_thresholds,
        id="freezes-figure-8-trigger",
        source="Section 5.2, Figure 8(a)",
        wording="stated",
        section=_PAIRS,
    ),
    Claim(
        "Figure 8",
        "As the shock grows, a healthy borrower's liquidation jumps twice with 2 to 4 pairs, and "
        "once with 5 or 6.",
        _healthy_borrowers,
        id="freezes-figure-8-borrowers",
        source="Section 5.2, Figure 8(b)",
        wording="stated",
        section=_PAIRS,
    ),
    Claim(
        "Figure 8",
        "The shape of a lender's liquidation against the shock, for 2 to 4 pairs.",
        _lenders,
        id="freezes-figure-8-lenders",
        source="Section 5.2, Figure 8(c)",
        wording="stated",
        section=_PAIRS,
    ),
    Claim(
        "Figure 9",
        "At a shock of 0.88, the cost of contagion is not monotone in the number of pairs.",
        _cost_by_pairs,
        id="freezes-figure-9-shape",
        source="Section 5.2, Figure 9",
        wording="stated",
        section=_PAIRS,
    ),
    Claim(
        "Figure 10",
        "An interest-free central-bank loan of 0.25 shifts down the return Γ that depositors "
        "require, and shifts up the most that a good lender can pay.",
        _loan_shifts,
        id="freezes-figure-10-shifts",
        source="Section 6.3, Figure 10(a)",
        wording="stated",
        section=POLICY,
        reported="adjusted",
        note="Checked at rates from 0.02 to 0.2, which hold the equilibria. Below 0.016 the loan "
        "saves almost no interest, and Γ is slightly higher with it.",
    ),
    Claim(
        "Figure 10",
        "With two pairs, an interest-free central-bank loan of 0.25 lowers the rollover rate at "
        "every shock that causes a partial freeze.",
        _loan_lowers_rate,
        id="freezes-figure-10-lower-rate",
        source="Section 6.3, Figure 10(b)",
        wording="stated",
        section=POLICY,
    ),
    Claim(
        "Figure 10",
        "At shocks that cause a complete freeze, an interest-free central-bank loan of 0.25 "
        "replaces it by a partial one.",
        _loan_reopens_market,
        id="freezes-figure-10-reopens",
        source="Section 6.3, Figure 10(b)",
        wording="stated",
        section=POLICY,
        reported="adjusted",
        note="Checked at shocks up to 0.44. From 0.447 the freeze is complete with the loan too. "
        "The text sets no limit, but the figure, which we lack, may stop before then.",
    ),
]
