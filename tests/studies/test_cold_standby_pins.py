"""The route to the cold-standby ledger's pins: quadrature and SciPy, with no sampling and none of our numerics."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, optimize, special

from reliab_lab.studies import cold_standby as study
from reliab_lab.studies.cold_standby import pins

SHAPES = [0.5, 0.8, 1, 1.1, 1.25, 1.5, 1.75, 2]
FREE = {  # the thesis's Table 1, less GW, which is W
    "W": "gamma beta",
    "CEG": "gamma alpha",
    "EE": "gamma a",
    "GE": "gamma",
    "CWG": "gamma alpha beta",
    "EW": "gamma beta a",
    "ECEG": "gamma alpha a",
    "GCEG": "gamma alpha b",
    "Kw-E": "gamma a b",
}


def log_density(t, gamma, alpha=1, beta=1, a=1, b=1):
    """The derivative of equation 31."""
    z = (t / gamma) ** beta
    log_odds = np.log(alpha) + z + np.log(-np.expm1(-z))
    log_g = special.log_expit(log_odds)
    log_slope = np.log(alpha * beta * z / t) + z + 2 * special.log_expit(-log_odds)
    log_rest = np.where(log_odds > 40, np.log(a) - log_odds, np.log(np.maximum(-np.expm1(a * log_g), 1e-300)))
    return np.log(a * b) + log_slope + (a - 1) * log_g + (b - 1) * log_rest


@cache
def pair(shape):
    """Times, and the probability that each carries, for two units of scale 1."""
    t = np.exp(np.linspace(-12, 3.5, 200) / shape) * 2 ** (1 - 1 / max(shape, 1))

    def integrand(s):  # with u = s^(1/shape) t/2, the first unit's density has no pole
        u = s ** (1 / shape) * t / 2
        return (t / 2) ** shape * shape * (t - u) ** (shape - 1) * np.exp(-(u**shape) - (t - u) ** shape)

    weights = t * integrate.quad_vec(integrand, 0, 1, epsrel=1e-12)[0]
    return t, weights / weights.sum()


@cache
def closest(shape, model):
    """The logarithms of the parameters with the least cross-entropy."""
    t, weights = pair(shape)
    names = FREE[model].split()

    def cross_entropy(logs):
        return -weights @ log_density(t, **dict(zip(names, np.exp(logs), strict=True)))

    start = np.array([{"gamma": np.log(weights @ t), "alpha": 1.0 if model == "CWG" else 0}.get(n, 0) for n in names])
    options = {"initial_simplex": start + 0.5 * np.eye(len(names) + 1, len(names)), "xatol": 1e-6, "fatol": 1e-12}
    return optimize.minimize(cross_entropy, start, method="Nelder-Mead", options=options | {"maxfev": 3000}).x


def stand_in(shape, model):
    """Kw-E has no finite optimum at shape 0.5, where it tends to the Weibull."""
    return "W" if model == "GW" or (shape, model) == (0.5, "Kw-E") else model


def logs_on(t, model, logs):
    return log_density(t, **dict(zip(FREE[model].split(), np.exp(logs), strict=True)))


def endless_sample(shape, model):
    t, weights = pair(shape)
    fitted = stand_in(shape, model)
    logs = closest(shape, fitted)
    wide = np.exp(np.linspace(-30, 8, 1500))
    own = wide * np.exp(logs_on(wide, fitted, logs))
    mean = np.average(wide, weights=own)
    deviation = np.sqrt(np.average((wide - mean) ** 2, weights=own))
    first, second = special.gamma([1 + 1 / shape, 1 + 2 / shape])
    row = {
        "cross_entropy": -weights @ logs_on(t, fitted, logs),
        "mean_error_percent": 100 * abs(mean / (2 * first) - 1),
        "sd_error_percent": 100 * abs(deviation / np.sqrt(2 * (second - first**2)) - 1),
    }
    return row | (dict(zip(FREE[model].split(), np.exp(logs), strict=True)) if fitted == model else {})


def endless_samples():
    rows = {(shape, model): endless_sample(shape, model) for shape in SHAPES for model in FREE}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis(["unit_shape", "model"])


def mean_aics(shape, repeats, rng):
    """Means of five AICs, by the central limit theorem for a sample whose mean and variance are held exact."""
    t, weights = pair(shape)
    root = np.sqrt(1000 * weights)
    held = np.linalg.qr(root[:, None] * np.vander(t, 3))[0]
    noise = rng.normal(size=(repeats, 5, t.size))
    noise -= noise @ held @ held.T
    aics = {}
    for model in [*FREE, "GW"]:
        fitted = stand_in(shape, model)
        logs = closest(shape, fitted)
        scores = [logs_on(t, fitted, logs + h) - logs_on(t, fitted, logs - h) for h in 1e-5 * np.eye(logs.size)]
        directions = np.linalg.qr((root * scores).T)[0]
        gain = ((noise @ directions) ** 2).sum(axis=2)  # from fitting: the score statistic
        deviance = -2 * (root**2 + root * noise) @ logs_on(t, fitted, logs) - gain
        aics[model] = deviance.mean(axis=1) + (4 if model in ("W", "CEG", "EE", "GE") else 6)
    return pd.DataFrame(aics)


def expected_places():
    rng = np.random.default_rng(0)
    ranks = pd.concat([mean_aics(shape, 1000, rng) for shape in SHAPES]).round(6).rank(axis=1, method="first")
    places = {name: 80 * (ranks == rank).mean() for rank, name in enumerate(["first", "second", "third"], 1)}
    return pd.DataFrame(places).rename_axis("model")


def test_the_pins_of_the_fits_come_from_this_route():
    pinned = pins.endless_sample()
    found = endless_samples().loc[pinned.index, pinned.columns]
    assert_allclose(pinned["cross_entropy"], found["cross_entropy"], atol=1e-6)
    assert_allclose(pinned, found, rtol=1e-3, atol=1e-3)


def test_the_pins_of_the_places_come_from_this_route():
    pinned = pins.expected_places()
    assert_allclose(pinned, expected_places().loc[pinned.index], atol=0.2)


@pytest.mark.parametrize("shape", [0.5, 1.5])
def test_our_noise_free_fits_match_this_route(shape):
    ours = study.noise_free(study.Design(unit_shapes=[shape])).loc[shape]
    for model in FREE:
        assert ours.loc[model, "cross_entropy"] == pytest.approx(
            endless_sample(shape, model)["cross_entropy"], abs=1e-5
        )
