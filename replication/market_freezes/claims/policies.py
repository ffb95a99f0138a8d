"""What the paper says of disclosure, bailouts and the lender of last resort (Section 6)."""

from itertools import product

import numpy as np

from replication.market_freezes import brute_force, policy
from replication.market_freezes.claims.cases import (
    BASE,
    GRID_ERROR,
    best_choice,
    economies,
    everywhere,
    freeze_starts,
    frozen_shocks,
    severity,
    solved,
)
from replication.market_freezes.market import market_at
from replication.market_freezes.parameters import Parameters
from replication.toolkit.claims import Claim, Comparison, always, observed


@everywhere("contagion can be eliminated")
def _full_disclosure(p: Parameters) -> bool | None:
    """A lender known to be good can pay a zero rate, and then chooses to liquidate nothing."""
    if not severity(p):
        return None
    net_value, recalled, sold = best_choice(p, p.healthy_output, 0)
    return net_value >= 0 and recalled == sold == 0


def _partial_disclosure() -> Comparison:
    p = BASE.replace(shock=0.88, pairs=5)
    before, after = solved(p).liquidation_cost, policy.disclose(p).liquidation_cost
    text = f"at s = 0.88 and N = 5 it goes from {before:.3f} to {after:.3f}"
    return observed("the cost could be much higher with less uncertainty", text, after > before)


def _depositors_loss(p: Parameters) -> float:
    """What the distressed borrower's depositors lose in the run, from the brute-force route."""
    _, share, _ = best_choice(p, p.shocked_output, 0)
    full = brute_force.borrower(p, p.shocked_output, np.ones(1))
    whole_project = float(full.cash[0]) * p.base_debt / p.interbank_loan
    paid = min(whole_project / (p.borrower_deposits + share * p.interbank_loan), 1)
    return (1 - paid) * p.borrower_deposits


@everywhere("the lender is saved and the contagion is stopped")
def _guarantee_works(p: Parameters) -> bool | None:
    """What is left of the money once depositors are paid must make the bad lender a good one."""
    if not severity(p):
        return None
    left = policy.guarantee(p, after_run=True).outlay - _depositors_loss(p)
    bad, good = (best_choice(p, output, 0)[0] for output in (p.shocked_output, p.healthy_output))
    return abs(bad + left - good) < GRID_ERROR and good >= 0


@everywhere("the rate is zero, and the loss stays constant as N rises")
def _injection_works(p: Parameters) -> bool | None:
    if not severity(p):
        return None
    rescue = policy.capital_injection(p)
    capital = rescue.outlay / p.pairs
    bad, good = (best_choice(p, output, 0)[0] for output in (p.shocked_output, p.healthy_output))
    lost = np.clip(-bad, 0, capital) + (p.pairs - 1) * np.clip(-good, 0, capital)
    return bool(bad + capital > -GRID_ERROR and abs(lost - rescue.public_loss) < GRID_ERROR)


@everywhere("it uses less taxpayers' money")
def _injection_is_cheaper(p: Parameters) -> bool | None:
    if not severity(p):
        return None
    return policy.capital_injection(p).public_loss < policy.guarantee(p, after_run=True).public_loss


def _freely(p: Parameters) -> Parameters:
    return p.replace(central_bank_loan=p.lender_deposits, central_bank_rate=0)


@everywhere("maximum social welfare", lambda: frozen_shocks()[::6])
def _free_lending_is_best(p: Parameters) -> bool:
    # Even with deposits at 10%, a good lender that can borrow freely recalls and sells nothing.
    idle = best_choice(_freely(p), p.healthy_output, 0.1)[1:] == (0, 0)
    terms = (0, 0), (0.1, 0), (0.25, 0), (0.1, 0.05), (0.25, 0.1)
    others = [p.replace(central_bank_loan=loan, central_bank_rate=rate) for loan, rate in terms]
    return idle and policy.social_cost(_freely(p)) < min(map(policy.social_cost, others))


def _worth_its_cost() -> Comparison:
    effects = [policy.last_resort(_freely(p)) for p in frozen_shocks()]
    ratios = [effect.output_saved / effect.public_loss for effect in effects]
    text = f"{np.median(ratios):.1f} times as high at the median shock, {min(ratios):.1f} at least"
    return observed("much higher", text, min(ratios) > 1)


def _loans_improve_welfare() -> Comparison:
    changes = []
    for p in (BASE.replace(shock=s) for s in np.linspace(0.205, 0.345, 8)):
        before, rate = policy.social_cost(p), severity(p)
        for loan, fraction in product((0.1, 0.25, 0.5), (0.1, 0.3, 0.5, 0.7, 0.9)):
            aided = p.replace(central_bank_loan=loan, central_bank_rate=fraction * rate)
            changes.append(np.sign(round(before - policy.social_cost(aided), 10)))
    better, same, worse = (changes.count(sign) for sign in (1, 0, -1))
    text = f"welfare rises in {better} cases, is unchanged in {same} and falls in {worse}"
    return observed("will generally improve social welfare", text, better > worse)


def _complete_freeze_rarer() -> Comparison:
    """Go to the very shock that closes each market, and see whether the loan reopens it."""
    reopened = []
    for p in (economy.replace(pairs=2) for economy in economies()[:20]):
        if (shock := freeze_starts(p)) < np.inf:
            reopened.append(severity(p.replace(shock=shock, central_bank_loan=0.25)) < np.inf)
    text = f"it starts later in {sum(reopened)} of {len(reopened)} economies"
    return observed("less likely", text, np.mean(reopened) > 0.5)


def _loan_lowers_rate() -> Comparison:
    """The paper's own example at every loan rate below the market's, in steps of 0.01."""
    before = severity(BASE)

    def lowers(loan_rate: float) -> bool | None:
        aided = BASE.replace(central_bank_loan=0.25, central_bank_rate=loan_rate)
        market = market_at(aided, before)
        return severity(aided) < before if market.rollover(market.good) > 0.25 else None

    return always(
        np.arange(0, before, 0.01).tolist(),
        lowers,
        lambda loan_rate: f"a loan at {loan_rate:.2f}",
        published="it will lower the market rate",
    )


_POLICY = "freezes-report-policy"
CLAIMS = [
    Claim(
        "Section 6.1",
        "If the central bank credibly identifies the solvent banks, the freeze does not reach "
        "them.",
        _full_disclosure,
        id="freezes-full-disclosure",
        source="Section 1, first policy result; Section 6.1",
        wording="stated",
        section=_POLICY,
        note="The bad lender is then run, which can cost more than the partial freeze that it "
        "replaces. The paper claims only that contagion stops.",
    ),
    Claim(
        "Section 6.1",
        "Naming one healthy lender can raise the cost of contagion.",
        _partial_disclosure,
        id="freezes-partial-disclosure",
        source="Section 1, first policy result; Section 6.1; Section 8",
        wording="hedged",
        section=_POLICY,
    ),
    Claim(
        "Section 6.2",
        "Paying the losses of the distressed borrower's creditors saves its lender and stops the "
        "contagion.",
        _guarantee_works,
        id="freezes-guarantee",
        source="Section 6.2.1",
        wording="stated",
        section=_POLICY,
    ),
    Claim(
        "Section 6.2",
        "Capital equal to the bad lender's shortfall brings the rate to zero, and only the bad "
        "lender loses any, however many lenders receive it.",
        _injection_works,
        id="freezes-injection",
        source="Section 6.2.2",
        wording="stated",
        section=_POLICY,
    ),
    Claim(
        "Section 6.2",
        "Injecting capital into the lenders loses less public money than paying the losses of the "
        "distressed borrower's creditors.",
        _injection_is_cheaper,
        id="freezes-injection-cheaper",
        source="Section 6.2.2, last paragraph, with Section 6.2.1",
        wording="stated",
        section=_POLICY,
        note="We take the losses to be those that creditors suffer in the run. A guarantee "
        "announced in time to prevent the run is another reading. It too costs more at the "
        "paper's parameters, but can cost less elsewhere.",
    ),
    Claim(
        "Section 6.3",
        "Lending freely at the riskless rate stops the freeze and gives the highest welfare: "
        "lending less, or at a higher rate, never does better.",
        _free_lending_is_best,
        id="freezes-free-lending",
        source="Section 6.3, second result and last paragraph",
        wording="stated",
        section=_POLICY,
        note="Compared, at the paper's parameters, with loans of 0 to 0.25 at rates of 0 to 0.1. "
        "Among limited loans, a larger one is not always better.",
    ),
    Claim(
        "Section 6.3",
        "At the paper's parameters, the social loss that free lending prevents is higher than the "
        "central bank's own loss.",
        _worth_its_cost,
        id="freezes-lending-worth-cost",
        source="Section 6.3, after the first result",
        wording="stated",
        section=_POLICY,
        note="Tested with two pairs at every shock that causes a freeze. The paper puts no "
        "number on 'much', so we test the sign and report the ratio. Where early sales are cheap "
        "the central bank's loss can be the larger, but that loss is only a transfer.",
    ),
    Claim(
        "Section 6.3",
        "Limited lending below the market rate generally improves welfare (loans of 0.1 to 0.5, "
        "at 10% to 90% of the market rate, in partial freezes).",
        _loans_improve_welfare,
        id="freezes-loan-welfare",
        source="Section 6.3, second result",
        wording="hedged",
        section=_POLICY,
        reported="adjusted",
        note="We count only the cases in which welfare moves, and ask that gains outnumber "
        "losses. In most cases it does not move, because a lower rate saves output only if it "
        "changes a sale or a recall. The losses come from loans that raise the market rate, "
        "which are counted under freezes-loan-lowers-rate.",
    ),
    Claim(
        "Section 6.3",
        "A central-bank loan makes a complete freeze less likely (two pairs, an interest-free "
        "loan of 0.25: the freeze starts at a larger shock in most economies).",
        _complete_freeze_rarer,
        id="freezes-loan-freeze-rarer",
        source="Section 1, third policy result; Section 6.3; Section 8",
        wording="hedged",
        section=_POLICY,
        note="There are exceptions, and a loan at nearly the market rate can close the market. "
        "They share the cause of freezes-loan-lowers-rate.",
    ),
    Claim(
        "Section 6.3",
        "A central-bank loan at less than the market's rate lowers the market's rate, unless "
        "lenders borrow extremely little in the market.",
        _loan_lowers_rate,
        id="freezes-loan-lowers-rate",
        source="Section 1, third policy result; Section 6.3, third paragraph after Proposition 4",
        wording="stated",
        section="freezes-report-loan",
        reported="differs",
        bearing="conclusion",
        note="Tested in the paper's own example, with a loan of 0.25 at rates of 0, 0.01, ..., "
        "0.1. It holds up to 81% of the market rate, which covers the authors' interest-free "
        "loan. At 0.1 the market rate rises from 0.1073 to 0.1109, though a good lender still "
        "rolls over 48% of its deposits. The authors describe the opposing force, and elsewhere "
        "in Section 6.3 they say 'in general'.",
    ),
]
