"""The joint likelihood-ratio region of the Weibull shape and scale."""

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.estimation.likelihood import log_likelihood
from reliab_lab.fitting.result import Fit
from reliab_lab.fitting.uncertainty.bounds.likelihood_ratio import LikelihoodRatio, crossing

_RAYS = 181


def likelihood_region(data: LifeData, level: float) -> tuple[Fit, Array, Array]:
    """The peak, and the shapes and scales around the edge. Rays from the peak meet the edge once each."""
    peak = fit(data)
    ratio = LikelihoodRatio(peak._estimate)
    centre = ratio.estimate.theta
    angles = np.linspace(0, 2 * np.pi, _RAYS)
    rays = (np.linalg.cholesky(ratio.fisher.covariance) @ [np.cos(angles), np.sin(angles)]).T

    def drop(distance: Array, rows: Array) -> Array:
        theta = centre + distance[:, None] * rays[rows]
        return ratio.peak - log_likelihood(ratio.model.terms, theta, ratio.records)

    with np.errstate(all="ignore"):
        root = np.sqrt(-2 * np.log1p(-level))  # of χ² with two degrees of freedom
        reach = crossing(drop, centre=np.zeros(_RAYS), error=np.ones(_RAYS), roots=np.full(_RAYS, root), tolerance=1e-6)
        edge = centre + reach[:, None] * rays
        linked = ratio.model.linked(list(edge.T), ratio.unit)
        return peak, np.exp(linked["shape"]), np.exp(np.minimum(linked["scale"], 230))
