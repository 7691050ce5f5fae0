"""The joint likelihood-ratio region of the Weibull shape and scale."""

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData
from reliab_lab.fitting.bounds.likelihood_ratio import LikelihoodRatio, crossing
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.likelihood import log_likelihood
from reliab_lab.fitting.result import Fit


def likelihood_region(data: LifeData, level: float) -> tuple[Fit, Array, Array]:
    """The peak, and the shapes and scales around the edge. Rays from the peak meet the edge once each."""
    peak, angles = fit(data), np.linspace(0, 2 * np.pi, 181)
    ratio, centre = LikelihoodRatio(peak._estimate), peak._estimate.theta
    rays = (np.linalg.cholesky(ratio.fisher.covariance) @ [np.cos(angles), np.sin(angles)]).T

    def drop(distance: Array, rows: Array) -> Array:
        return ratio.peak - log_likelihood(ratio.model.terms, centre + distance[:, None] * rays[rows], ratio.records)

    with np.errstate(all="ignore"):
        reach = crossing(drop, 0 * angles, 1 + 0 * angles, np.full(181, np.sqrt(-2 * np.log1p(-level))), 1e-6)
        linked = ratio.model.linked(list((centre + reach[:, None] * rays).T), ratio.unit)
        return peak, np.exp(linked["shape"]), np.exp(np.minimum(linked["scale"], 230))
