"""The methods of bounding a fit, and the choice among them."""

from reliab_lab import _checks
from reliab_lab.fitting.models.lines import EXPONENTIAL, LINES
from reliab_lab.fitting.uncertainty.bounds.base import Estimate, Method
from reliab_lab.fitting.uncertainty.bounds.bootstrap import Bootstrap
from reliab_lab.fitting.uncertainty.bounds.closed_form import BainEngelhardt, BetaBinomial, ChiSquared
from reliab_lab.fitting.uncertainty.bounds.fisher import Fisher
from reliab_lab.fitting.uncertainty.bounds.likelihood_ratio import LikelihoodRatio
from reliab_lab.fitting.uncertainty.bounds.line_ratio import LineRatio
from reliab_lab.fitting.uncertainty.bounds.pivotal import Pivotal
from reliab_lab.fitting.uncertainty.bounds.posterior import Posterior

METHODS = ("posterior", "fisher", "likelihood_ratio", "bain_engelhardt", "beta_binomial", "pivotal", "bootstrap")


def default_method(estimate: Estimate) -> str:
    problem = estimate.problem
    name = estimate.model.name
    if name == EXPONENTIAL.name:
        return "pivotal" if problem.failure_censored and problem.data.is_right_censored else "posterior"
    if estimate.regression:
        return "pivotal" if problem.failure_censored else "bootstrap"
    return "posterior" if name in LINES else "likelihood_ratio"


def build(estimate: Estimate, name: str, seed: int) -> Method:
    is_line = estimate.model.name in LINES
    match _checks.choice("method", name, METHODS):
        case "posterior":
            return Posterior(estimate)
        case "fisher":
            return Fisher(estimate)
        case "likelihood_ratio":
            quick = is_line and estimate.problem.data.is_right_censored
            return LineRatio(estimate) if quick else LikelihoodRatio(estimate)
        case "bain_engelhardt":
            return BainEngelhardt.of(estimate)
        case "beta_binomial":
            return BetaBinomial(estimate)
        case "pivotal":
            estimate.require_failure_censoring()
            return ChiSquared.of(estimate) if estimate.model.name == EXPONENTIAL.name else Pivotal(estimate, seed)
        case _:
            return Pivotal(estimate, seed) if estimate.regression else Bootstrap(estimate, seed)
