"""Derivatives worked by hand for the searches that are run most, at a fraction of the cost of jets.

Each function sums ln f over the failures and ln R over the other times, and leaves out the −ln t of each density.
The models' ``terms`` remain the definition, and the tests hold these formulas to them.
"""

import numpy as np

from reliab_lab._checks import Array
from reliab_lab._numerics.jets import log_weibull_cdf
from reliab_lab.fitting.estimation.likelihood import Derivatives

_NEVER = 1e100  # the ln scale of a mode that never strikes


def mixture_sums(theta: Array, x: Array, weight: Array, failed: Array) -> Derivatives:
    """θ is (ln scale, ln shape) of each mode, then the logit of the first one's fraction."""
    log_scale = theta.T[0:4:2, :, None]  # the axes are mode, problem and time
    log_shape = theta.T[1:4:2, :, None]
    logit = theta[:, 4]
    shape = np.exp(log_shape)
    z = shape * (x - log_scale)
    hazard = np.exp(np.minimum(z, 200.0))  # cumulative; capped so that a vanished mode multiplies to zero

    # Each mode's own term, and its share in explaining each record.
    own = failed * (z + log_shape) - hazard
    own[0] += logit[:, None]
    larger = np.maximum(own[0], own[1])
    ratio = np.exp(own - larger)
    both = ratio[0] + ratio[1]
    share = ratio / both
    carried = share * weight

    units = weight.sum(axis=1)
    log_normaliser = np.logaddexp(0.0, logit)
    fraction = np.exp(logit - log_normaliser)
    value = np.vecdot(larger + np.log(both), weight) - units * log_normaliser

    residual = failed - hazard
    scores = np.empty((5, *both.shape))
    scores[0:4:2] = -shape * residual
    scores[1:4:2] = z * residual + failed
    scores[4] = 1.0
    gradient = np.vecdot(scores, carried[[0, 0, 1, 1, 0]]).T
    gradient[:, 4] -= units * fraction

    # The Hessian is the variance of the scores between the modes, plus each mode's own curvature.
    scores[2:4] *= -1.0
    hessian = (scores * (carried[0] * share[1])).transpose(1, 0, 2) @ scores.transpose(1, 2, 0)
    bend = carried * (residual - z * hazard)
    scales = [0, 2]
    shapes = [1, 3]
    cross = (-shape[..., 0] * bend.sum(axis=2)).T
    hessian[:, scales, scales] -= (shape[..., 0] ** 2 * np.vecdot(carried, hazard)).T
    hessian[:, scales, shapes] += cross
    hessian[:, shapes, scales] += cross
    hessian[:, shapes, shapes] += np.vecdot(bend, z).T
    hessian[:, 4, 4] -= units * fraction * (1 - fraction)
    return value, gradient, hessian


def limited_sums(theta: Array, x: Array, weight: Array, failed: Array) -> Derivatives:
    """θ is ln scale, ln shape and the logit: a mixture whose second mode never strikes."""
    free = [0, 1, 4]
    mixture = np.zeros((len(theta), 5))
    mixture[:, free] = theta
    mixture[:, 2] = _NEVER
    value, gradient, hessian = mixture_sums(mixture, x, weight, failed)
    return value, gradient[:, free], hessian[:, free][:, :, free]


def exponentiated_weibull_sums(theta: Array, x: Array, weight: Array, failed: Array) -> Derivatives:
    """θ is the offset, ln β and ln a. With G the Weibull's F at y = βx + offset, F = G^a = exp(−e^v)."""
    offset, log_beta, log_a = theta.T[:, :, None]
    stretched = np.exp(log_beta) * x
    y = stretched + offset
    z = np.exp(y)

    # u = ln(−ln G) falls with y at ``rate``. Both are formed so that the terms that grow in the tails cancel first.
    log_g = log_weibull_cdf(y)
    u = np.where(z < 40, np.log(-log_g), -z)
    log_rate = (y - log_g) - (z + u)
    rate = np.exp(log_rate)
    log_g_slope = np.exp((y - log_g) - z)
    rest = 1 - z - log_g_slope
    log_rate_slope = rest + rate
    log_rate_bend = rate * log_rate_slope - z - log_g_slope * rest

    # What v contributes: v − e^v to ln f, and ln(1 − exp(−e^v)) to ln R.
    v = u + log_a
    power = np.exp(v)
    log_density = v - power
    outer = np.where(failed, log_density, log_weibull_cdf(v))
    reversed_hazard = np.exp(log_density - outer)
    outer_slope = np.where(failed, 1 - power, reversed_hazard)
    outer_bend = np.where(failed, -power, reversed_hazard * (1 - power - reversed_hazard))

    by_y = failed * log_rate_slope - outer_slope * rate
    by_y_and_a = -outer_bend * rate
    by_y_twice = failed * log_rate_bend - rate * (by_y_and_a + outer_slope * log_rate_slope)
    by_beta = by_y * stretched
    by_y_and_beta = by_y_twice * stretched
    columns = [
        outer + failed * (log_rate + log_beta),
        *(by_y, by_beta + failed, outer_slope),
        *(by_y_twice, by_y_and_beta, by_y_and_a),
        *(by_y_and_beta * stretched + by_beta, by_y_and_a * stretched),
        outer_bend,
    ]
    totals = np.vecdot(np.array(columns), weight).T
    return totals[:, 0], totals[:, 1:4], totals[:, [[4, 5, 6], [5, 7, 8], [6, 8, 9]]]
