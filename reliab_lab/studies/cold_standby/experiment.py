"""The thesis's experiment: accepted samples of each system's life, and ten models fitted to each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.distributions import Distribution, KwCWG, Weibull
from reliab_lab.distributions.kwcwg import SUBMODELS, standard_quantile
from reliab_lab.errors import InputError
from reliab_lab.fitting.batch import fit_submodels
from reliab_lab.studies.cold_standby.sampling import accepted_samples
from reliab_lab.systems import cold_standby
from reliab_lab.workbench.tasks import run_tasks, seeded

PARAMETERS = ["gamma", "alpha", "beta", "a", "b"]
COMBINATION = ["unit_shape", "unit_scale"]
_LIVES_PER_TASK = 50_000
_HEIGHTS = np.arange(-24, 4.6, 0.25)  # of Weibull paper; the trapezoid rule on them gives moments to 1e-9


@dataclass(frozen=True)
class Design:
    """What to simulate. The defaults are the thesis's."""

    unit_scales: Sequence[float] = (100, 200, 500, 750, 1000, 1500, 2000, 2500, 3000, 5000)
    unit_shapes: Sequence[float] = (0.5, 0.8, 1, 1.1, 1.25, 1.5, 1.75, 2)
    sample_size: int = 1000
    samples: int = 5
    units: int = 2
    tolerance: float = 5e-4
    seed: int = 2019

    def __post_init__(self) -> None:
        for name in ("unit_scales", "unit_shapes"):
            values = tuple(_checks.positive(name, value) for value in getattr(self, name))
            if not values or len(set(values)) < len(values):
                raise InputError(f"{name} must list at least one value, and none twice.")
            object.__setattr__(self, name, values)
        for name, least in {"sample_size": 20, "samples": 1, "units": 2, "seed": 0}.items():
            object.__setattr__(self, name, _checks.whole(name, getattr(self, name), least))
        _checks.positive("tolerance", self.tolerance)

    def system(self, shape: float, scale: float) -> Distribution:
        return cold_standby(*[Weibull(shape, scale)] * self.units)

    def lives(self, shape: float, scale: float) -> Array:
        """The accepted samples of one combination, one in each row."""
        rng = seeded(self.seed, shape, scale)
        return accepted_samples(self.system(shape, scale), self.sample_size, self.samples, self.tolerance, rng)

    def reseeded(self, seed: int) -> "Design":
        return replace(self, seed=seed)


def distribution(fit: pd.Series) -> KwCWG:
    """The distribution of one row of fits."""
    return KwCWG(**fit[PARAMETERS].dropna().astype(float))


def _moments(fits: pd.DataFrame) -> tuple[Array, Array]:
    gamma, alpha, beta, a, b = fits[PARAMETERS].fillna(1.0).to_numpy().T[:, :, None]
    with np.errstate(all="ignore"):
        lives = np.exp(np.log(gamma) + standard_quantile(_HEIGHTS, np.log(alpha), np.log(a), np.log(b)) / beta)
        weights = 0.25 * np.exp(_HEIGHTS - np.exp(_HEIGHTS))
        mean = (lives * weights).sum(axis=1)
        return mean, np.sqrt(((lives - mean[:, None]) ** 2 * weights).sum(axis=1))


def _fit_combinations(design: Design, combinations: list[tuple[float, float]]) -> list[pd.DataFrame]:
    found = fit_submodels(np.vstack([design.lives(*combination) for combination in combinations]))
    place = np.repeat(np.arange(len(combinations)), design.samples)
    shapes, scales = np.array(combinations)[place].T
    keys = {"unit_shape": shapes, "unit_scale": scales, "sample": np.tile(np.arange(design.samples), len(combinations))}
    blank = dict.fromkeys(PARAMETERS, np.nan)
    fits = pd.concat([pd.DataFrame(keys | {"model": name} | blank | found[name]) for name in SUBMODELS])
    place, size = place[fits.index], 1 + fits["model"].map(SUBMODELS).map(len)
    fits["minus_two_loglik"] = deviance = -2 * fits.pop("log_likelihood")
    log_n = np.log(design.sample_size)
    fits["aic"], fits["bic"], fits["hq"] = (deviance + size * charge for charge in (2, log_n, 2 * np.log(log_n)))
    systems = [design.system(*combination) for combination in combinations]
    exact = np.array([(system.mean(), system.std()) for system in systems])[place].T
    fits["mean_error_percent"], fits["sd_error_percent"] = 100 * np.abs(np.array(_moments(fits)) / exact - 1)
    return [fits[place == index] for index in range(len(combinations))]


def simulate(
    design: Design, n_jobs: int = 1, scheduler: str | None = None, checkpoint_dir: str | Path | None = None
) -> pd.DataFrame:
    """A row for each fit: each model on each sample of each combination."""
    keys = [(shape, scale) for shape in design.unit_shapes for scale in design.unit_scales]
    step = max(1, _LIVES_PER_TASK // (design.sample_size * design.samples))
    return run_tasks(
        partial(_fit_combinations, design),
        [keys[start : start + step] for start in range(0, len(keys), step)],
        settings=repr((design.sample_size, design.samples, design.units, design.tolerance, design.seed)),
        label=f"Combinations, seed {design.seed}",
        n_jobs=n_jobs,
        scheduler=scheduler,
        checkpoint_dir=checkpoint_dir,
    )


def averages(fits: pd.DataFrame) -> pd.DataFrame:
    """The thesis's appendix: each column averaged over the samples, by combination and model."""
    return fits.drop(columns="sample").groupby([*COMBINATION, "model"], sort=False).mean()
