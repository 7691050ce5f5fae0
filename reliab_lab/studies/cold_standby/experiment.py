"""The thesis's experiment: accepted samples of each system's life, and each model fitted to each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.distributions import Distribution, Weibull
from reliab_lab.distributions.kwcwg import standard_quantile
from reliab_lab.errors import InputError
from reliab_lab.fitting.estimation.batch import fit_submodels
from reliab_lab.fitting.models import MODELS
from reliab_lab.fitting.models.base import Model
from reliab_lab.studies.cold_standby import candidates
from reliab_lab.studies.cold_standby.candidates import PARAMETERS, THESIS_MODELS
from reliab_lab.studies.cold_standby.sampling import Moments, accepted_samples
from reliab_lab.systems import Block
from reliab_lab.systems.description import read_description
from reliab_lab.workbench.tasks import run_tasks, seeded

COMBINATION = ["unit_shape", "unit_scale"]
ERRORS = ["mean_error_percent", "sd_error_percent"]
_UNIT = "unit"  # the only part that a description may name
_PAIR = Block("cold_standby", (_UNIT, _UNIT))
_LIVES_PER_TASK = 50_000
_STEP = 0.25
_HEIGHTS = np.arange(-24, 4.6, _STEP)  # of Weibull paper; the trapezoid rule on them gives moments to 1e-9


@lru_cache
def _standard_moments(block: Block, shape: float) -> Moments:
    """At a unit scale of 1. They are kept, since those of a nested system take long to integrate."""
    life = block.life({_UNIT: Weibull(shape, 1.0)})
    return Moments(life.mean(), life.std())


@dataclass(frozen=True)
class Design:
    """What to simulate. The defaults are the thesis's.

    Parameters
    ----------
    unit_scales, unit_shapes : sequence of float
        Of the Weibull units, with the scales in hours. Every scale is combined with every shape.
    sample_size : int
        The lives in a sample, 20 or more.
    samples : int
        The accepted samples of each combination.
    units : int
        The working unit and its cold spares, 2 or more. With a ``structure``, leave it out.
    tolerance : float
        A sample is accepted if the relative errors of its mean and its standard deviation add up to no more.
    seed : int
        With the combination, it fixes the samples. They do not depend on the models.
    models : sequence of str
        The candidates: two or more of the names that ``rl.fit`` knows.
    structure : mapping, optional
        Another system than cold standby, described as in notebook 12 over the one part ``unit``. It is the notebook's
        parameter ``system``.

    Examples
    --------
    >>> from reliab_lab.studies import cold_standby as study
    >>> design = study.Design([1500], [1], samples=2, models=["W", "EW", "gamma"])
    >>> means = study.averages(study.simulate(design))
    >>> list(study.best_three(means).iloc[0])  # two exponential lives add up to a gamma
    ['gamma', 'EW', 'W']
    >>> hot_pair = study.Design(structure={"parallel": ["unit", "unit"]})
    >>> print(f"{hot_pair.system(1, 1000).mean():.0f}")
    1500
    """

    unit_scales: Sequence[float] = (100, 200, 500, 750, 1000, 1500, 2000, 2500, 3000, 5000)
    unit_shapes: Sequence[float] = (0.5, 0.8, 1, 1.1, 1.25, 1.5, 1.75, 2)
    sample_size: int = 1000
    samples: int = 5
    units: int = 2
    tolerance: float = 5e-4
    seed: int = 2019
    models: Sequence[str] = THESIS_MODELS
    structure: Any = field(default=None, hash=False)
    block: Block = field(init=False, repr=False)

    def __post_init__(self) -> None:
        for name in ("unit_scales", "unit_shapes"):
            values = tuple(_checks.positive(name, value) for value in getattr(self, name))
            if not values or len(set(values)) < len(values):
                raise InputError(f"{name} must list at least one value, and none twice.")
            object.__setattr__(self, name, values)
        for name, least in {"sample_size": 20, "samples": 1, "units": 2, "seed": 0}.items():
            object.__setattr__(self, name, _checks.whole(name, getattr(self, name), least))
        _checks.positive("tolerance", self.tolerance)
        object.__setattr__(self, "models", candidates.checked_models(self.models))
        object.__setattr__(self, "block", self._read_block())

    def _read_block(self) -> Block:
        if self.structure is None:
            return Block("cold_standby", (_UNIT,) * self.units)
        if self.units != Design.units:
            raise InputError(
                f"units is {self.units}, but the system is also described, and that sets its units. Leave out one of "
                "units and system."
            )
        any_life = {"mtbf": 1}  # each combination puts its own Weibull in its place
        return read_description(self.structure, {_UNIT: any_life}).block

    @classmethod
    def of(cls, parameters: Mapping[str, Any]) -> "Design":
        """The design that notebook 02's parameters ask for."""
        given = {item.name: parameters[item.name] for item in fields(cls) if item.name in parameters}
        return cls(**given, structure=parameters.get("system"))

    @property
    def is_cold_pair(self) -> bool:
        """Whether the system is the thesis's own."""
        return self.block == _PAIR

    def system(self, shape: float, scale: float) -> Distribution:
        """The exact life of one combination."""
        return self.block.life({_UNIT: Weibull(shape, scale)})

    def moments(self, shape: float, scale: float) -> Moments:
        """The exact mean and standard deviation of one combination."""
        standard = _standard_moments(self.block, shape)
        return Moments(scale * standard.mean, scale * standard.sd)

    def lives(self, shape: float, scale: float) -> Array:
        """The accepted samples of one combination, one in each row."""
        rng = seeded(self.seed, shape, scale)
        system, moments = self.system(shape, scale), self.moments(shape, scale)
        return accepted_samples(system, self.sample_size, self.samples, self.tolerance, rng, moments)

    def reseeded(self, seed: int) -> "Design":
        """The same study on other samples."""
        return replace(self, seed=seed)


def _moments(fits: pd.DataFrame) -> tuple[Array, Array]:
    """The mean and the standard deviation of many fits of the thesis's models at once."""
    gamma, alpha, beta, a, b = fits.reindex(columns=PARAMETERS).fillna(1.0).to_numpy().T[:, :, None]
    weights = _STEP * np.exp(_HEIGHTS - np.exp(_HEIGHTS))
    with np.errstate(all="ignore"):
        standard = standard_quantile(_HEIGHTS, np.log(alpha), np.log(a), np.log(b))
        lives = np.exp(np.log(gamma) + standard / beta)
        mean = (lives * weights).sum(axis=1)
        variance = ((lives - mean[:, None]) ** 2 * weights).sum(axis=1)
        return mean, np.sqrt(variance)


def _fit_samples(design: Design, newcomers: list[Model], samples: Array) -> pd.DataFrame:
    """A row for each model and sample, labelled by the sample's place."""
    tables = []
    from_thesis = [name for name in design.models if name in THESIS_MODELS]
    found = fit_submodels(samples) if from_thesis else {}
    for name in from_thesis:
        table = pd.DataFrame(found[name]).assign(model=name, size=MODELS[name].size)
        table["mean"], table["sd"] = _moments(table)
        tables.append(table)
    for model in newcomers:
        table = pd.DataFrame([candidates.fit_newcomer(model, lives) for lives in samples])
        tables.append(table.assign(model=model.name, size=model.size))
    return pd.concat(tables)


def _scores(fits: pd.DataFrame, exact: Moments, sample_size: int) -> dict[str, pd.Series]:
    deviance = -2 * fits["log_likelihood"]
    log_n = np.log(sample_size)
    return {
        "at_boundary": fits["at_boundary"],
        "minus_two_loglik": deviance,
        "aic": deviance + fits["size"] * 2,
        "bic": deviance + fits["size"] * log_n,
        "hq": deviance + fits["size"] * (2 * np.log(log_n)),
        "mean_error_percent": 100 * np.abs(fits["mean"] / exact.mean - 1),
        "sd_error_percent": 100 * np.abs(fits["sd"] / exact.sd - 1),
    }


def _fit_combinations(
    design: Design, newcomers: list[Model], combinations: list[tuple[float, float]]
) -> list[pd.DataFrame]:
    """The newcomers come as objects, since a worker does not know the name of one that the user added."""
    samples = np.vstack([design.lives(shape, scale) for shape, scale in combinations])
    fits = _fit_samples(design, newcomers, samples)
    place, fits["sample"] = np.divmod(fits.index.to_numpy(), design.samples)
    columns = [*COMBINATION, "sample", "model", *candidates.parameter_columns(newcomers)]
    tables = []
    for index, (shape, scale) in enumerate(combinations):
        own = fits[place == index].assign(unit_shape=shape, unit_scale=scale)
        scores = _scores(own, design.moments(shape, scale), design.sample_size)
        tables.append(own.reindex(columns=columns).assign(**scores))
    return tables


def simulate(
    design: Design, n_jobs: int = 1, scheduler: str | None = None, checkpoint_dir: str | Path | None = None
) -> pd.DataFrame:
    """Draws the samples of a design, and fits each of its models to each.

    Parameters
    ----------
    design : Design
        What to simulate.
    n_jobs : int
        Local cores to use, or -1 for all. The results do not depend on it.
    scheduler : str, optional
        The address of a Dask scheduler to use instead.
    checkpoint_dir : str or Path, optional
        A folder that keeps finished combinations, so that an interrupted run can resume.

    Returns
    -------
    DataFrame
        A row for each fit: its parameters, its −2Λ and criteria, and its errors in the mean and standard deviation.
    """
    keys = [(shape, scale) for shape in design.unit_shapes for scale in design.unit_scales]
    step = max(1, _LIVES_PER_TASK // (design.sample_size * design.samples))
    newcomers = candidates.newcomers(design.models)
    sampling = design.sample_size, design.samples, design.block, design.tolerance, design.seed
    return run_tasks(
        partial(_fit_combinations, design, newcomers),
        [keys[start : start + step] for start in range(0, len(keys), step)],
        settings=repr((sampling, design.models, [candidates.fingerprint(model) for model in newcomers])),
        label=f"Combinations, seed {design.seed}",
        n_jobs=n_jobs,
        scheduler=scheduler,
        checkpoint_dir=checkpoint_dir,
    )


def averages(fits: pd.DataFrame) -> pd.DataFrame:
    """The thesis's appendix: each column averaged over the samples, by combination and model."""
    return fits.drop(columns="sample").groupby([*COMBINATION, "model"], sort=False).mean()


def errors_of_averages(fits: pd.DataFrame, design: Design) -> pd.DataFrame:
    """ΔM and Δσ in percent of the thesis's models at their averaged parameters, by combination and model."""
    means = averages(fits).query("model in @THESIS_MODELS and at_boundary == 0")  # a limit has no parameters to average
    exact = np.reshape([design.moments(shape, scale) for shape, scale, _ in means.index], (-1, 2))
    errors = 100 * np.abs(np.column_stack(_moments(means)) / exact - 1)
    return pd.DataFrame(errors, means.index, ERRORS)
