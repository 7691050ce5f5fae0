"""Annex B's likelihood-ratio checks of one Weibull against a threshold and against two modes."""

import numpy as np
import pandas as pd
from scipy import special

from reliab_lab import _checks
from reliab_lab.data.life_data import LifeData
from reliab_lab.fitting.estimate import fit
from reliab_lab.studies.weibull_standard.examples import ANNEX_B, simulated_test
from reliab_lab.workbench.tasks import seeded

_EXTRA_PARAMETERS = {"weibull3": 1, "weibull_mixture": 3, "weibull_competing": 2}
# One Weibull lies on the boundary of these models, where χ² does not hold.
_TWO_MODES = ["weibull_mixture", "weibull_competing"]


def _gain(data: LifeData, model: str) -> float:
    return 2 * (fit(data, model).log_likelihood - fit(data).log_likelihood)


def _repeats_of_annex_b(repeats: int, seed: int) -> list[LifeData]:
    """The same test of 40 units, stopped at the 20th failure, if the fitted Weibull were true."""
    truth = fit(ANNEX_B).distribution
    rng = seeded(seed)
    samples = [np.sort(truth.rvs(ANNEX_B.n, rng)) for _ in range(repeats)]
    return [simulated_test(lives, lives[ANNEX_B.n_failures - 1]) for lives in samples]


def annex_b_checks(repeats: int = 99, seed: int = 0) -> pd.DataFrame:
    """Each richer model's gain in twice the log-likelihood, and how often one Weibull would give as much."""
    samples = _repeats_of_annex_b(_checks.whole("repeats", repeats, 1), seed)
    rows = {}
    for model, extra in _EXTRA_PARAMETERS.items():
        gain = _gain(ANNEX_B, model)
        rows[model] = {"gain": gain, "extra parameters": extra, "p by χ²": special.chdtrc(extra, gain)}
        if model in _TWO_MODES:
            as_large = sum(_gain(sample, model) >= gain for sample in samples)
            p_value = (1 + as_large) / (1 + repeats)
            rows[model]["p by simulation"] = p_value
            rows[model]["its standard error"] = np.sqrt(p_value * (1 - p_value) / repeats)
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("model")
