"""Fits the Kw-CWG sub-models to many large complete samples at once."""

from dataclasses import dataclass

import numpy as np

from reliab_lab._checks import Array
from reliab_lab._numerics.newton import Peaks
from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Distribution
from reliab_lab.distributions.kwcwg import SUBMODELS
from reliab_lab.fitting.estimation.likelihood import Records, gauss_rule, log_likelihood
from reliab_lab.fitting.models.base import Problem
from reliab_lab.fitting.models.family import FAMILY, Family

_NODES = 14
_TOLERANCE = 1e-5
_SKETCH_ERROR = 0.02  # the optimum moves with the square of this
_LARGE_SAMPLE = 500  # in smaller ones a far boundary can beat the peak next to a contained model


def _starts(model: Family, records: Records, found: dict[str, Peaks]) -> list[Array]:
    """Each start has a row for each problem. The two simplest models match moments; the rest begin at their parents."""
    if model.name in ("GE", "W"):
        shares = records.failed / records.failed.sum(axis=1, keepdims=True)
        if model.name == "GE":
            return [-np.log(np.vecdot(records.time, shares))[:, None]]
        x = np.log(records.time)
        centre = np.vecdot(x, shares)
        slope = np.pi / np.sqrt(6 * np.vecdot((x - centre[:, None]) ** 2, shares))
        return [np.column_stack([-np.euler_gamma - slope * centre, np.log(slope)])]
    starts = [model.embed(parent, found[parent.name].theta) for parent in model.parents]
    if model.name == "CWG":  # it often has a peak on either side of α = 1
        weibull = starts[0]
        return [weibull + [-1.6, 0.3, 1.3], weibull + [1.5, -0.5, -1.5], weibull]
    return starts


def climb_nested(records: Records) -> dict[str, Peaks]:
    """The optimum of each sub-model for each row of ``records``, climbing from those of the models it contains."""
    count = len(records.time)
    found: dict[str, Peaks] = {}
    for name in ("GE", "W", "CEG", "EE", "CWG", "EW", "ECEG", "GCEG", "Kw-E"):
        model = FAMILY[name]
        starts = _starts(model, records, found)
        rivals = len(starts)
        interleaved = np.stack(starts, axis=1).reshape(count * rivals, -1)
        peaks = model.climb(records, interleaved, rivals, _TOLERANCE)
        winners = peaks.value.reshape(count, rivals).argmax(axis=1)
        found[name] = peaks.take(np.arange(count) * rivals + winners)
    return found | {"GW": found["W"]}


def _refit(model: Family, peaks: Peaks, lives: Array, rows: Array) -> None:
    for row in np.flatnonzero(rows).tolist():
        peaks.put([row], Problem(LifeData(lives[row])).optimum(model))


def fit_submodels(lives: Array) -> dict[str, dict[str, Array]]:
    """For each sub-model: its parameters, log-likelihood and boundary flag for each row of ``lives``.

    The search runs on a Gauss rule of each sample. The likelihood reported is that of the full sample, and a fit for
    which the two differ is searched again in full.
    """
    unit = lives.max(axis=1)
    size = lives.shape[1]
    full = Records.complete(lives / unit[:, None], np.ones(lives.shape))
    nodes = round(_NODES * max(1, size / 1000) ** 0.3)  # a larger sample magnifies the rule's error
    points, shares = gauss_rule(np.log(full.time), full.failed / size, min(nodes, size))
    found = climb_nested(Records.complete(np.exp(points), shares * size))

    results = {}
    for name in SUBMODELS:
        model = FAMILY[name]
        peaks = found[name]
        if name != "GW":  # it shares the Weibull's peaks
            sketched = peaks.value
            peaks.value = log_likelihood(model.terms, peaks.theta, full)
            trusted = (np.abs(sketched - peaks.value) < _SKETCH_ERROR) & (size >= _LARGE_SAMPLE)
            _refit(model, peaks, lives, ~trusted)
        logs = model.linked(list(peaks.theta.T), unit)
        results[name] = {parameter: np.exp(logs[parameter]) * np.ones(len(lives)) for parameter in model.links}
        results[name] |= {"log_likelihood": peaks.value - size * np.log(unit), "at_boundary": ~peaks.regular}
    return results


@dataclass(frozen=True)
class Closest:
    """A model's best imitation of a known distribution."""

    distribution: Distribution
    divergence: float  # Kullback-Leibler
    cross_entropy: float
    at_boundary: bool


def closest_submodels(exact: Distribution) -> dict[str, Closest]:
    """What each sub-model would converge to on an endless sample from ``exact``."""
    x = np.linspace(np.log(exact.ppf(1e-12)), np.log(exact.isf(1e-14)), 240)
    log_density = exact.logpdf(np.exp(x))
    shares = np.exp(log_density + x)  # the trapezoid rule in ln t
    shares /= shares.sum()
    entropy = -float(shares @ log_density)
    unit = float(exact.isf(1e-3))
    size = 1e4  # only scales the search's tolerance
    found = climb_nested(Records.complete(np.exp(x)[None] / unit, size * shares[None]))

    closest = {}
    for name in SUBMODELS:
        model = FAMILY[name]
        peak = found[name]
        cross_entropy = float(np.log(unit) - peak.value[0] / size)
        distribution = model.distribution(model.params(peak.theta[0], unit))
        closest[name] = Closest(distribution, cross_entropy - entropy, cross_entropy, not peak.regular[0])
    return closest
