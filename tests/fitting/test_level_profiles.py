"""A profile likelihood that levels out below the bound's height sets no limit on that side."""

import numpy as np
import pytest

import reliab_lab as rl


def test_a_profile_that_levels_out_gives_an_open_bound():
    # As beta grows the exponentiated Weibull tends to a power law, whose likelihood here is only 0.54 lower.
    lives = rl.Weibull(2, 100).rvs(60, 1)
    failures = lives[lives < 120]
    running = np.full(60 - failures.size, 120.0)
    fit = rl.fit(rl.LifeData(failures, running), "EW")
    power = -failures.size / np.log(failures / 120).sum()
    failed = failures.size / 60
    at_the_limit = np.log(failed * power / 120 * (failures / 120) ** (power - 1)).sum()
    at_the_limit += running.size * np.log(1 - failed)
    assert fit.log_likelihood - at_the_limit == pytest.approx(0.539, abs=1e-3)
    bounds = fit.interval("beta")
    assert 0 < bounds.low < bounds.estimate < bounds.high == np.inf
