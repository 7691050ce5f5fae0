"""Panels for the redundancy schemes and the cold-standby study."""

from typing import Any

import numpy as np
import pandas as pd

from reliab_lab import plots
from reliab_lab.distributions import Weibull
from reliab_lab.explorers.panel import Panel, ladder, menu, slider
from reliab_lab.studies import cold_standby as study
from reliab_lab.systems import cold_standby, k_out_of_n, parallel, series
from reliab_lab.text.numbers import number


def schemes(shape: float, scale: float) -> Panel:
    """The same units in each scheme.

    Parameters
    ----------
    shape : float
        The Weibull shape of a unit, at which the slider starts.
    scale : float
        Its scale, in hours.

    Returns
    -------
    Panel
        It shows itself as the last line of a cell.
    """

    def draw(shape: float, units: int, function: str) -> tuple[Any, list[str]]:
        unit = Weibull(shape, scale)
        group = [unit] * units
        majority = units // 2 + 1
        systems = {
            "one unit": unit,
            "series": series(group),
            "hot parallel": parallel(group),
            f"{majority} out of {units}": k_out_of_n(majority, group),
            "cold standby": cold_standby(group),
        }
        lives = ", ".join(f"{name} {number(system.ppf(0.1), 3)} h" for name, system in systems.items())
        return plots.curves(systems, function, ax=plots.figure()), [f"B10: {lives}."]

    functions = {"reliability": "sf", "density": "pdf", "failure rate": "hazard"}
    return Panel(
        draw,
        shape=slider("Unit shape", float(shape), 0.5, 5, 0.1),
        units=slider("Units", 3, 2, 7, 1),
        function=menu("Show", functions),
    )


def combinations(fits: pd.DataFrame, design: study.Design) -> Panel:
    """The best stand-ins of each combination against the exact lower tail.

    Parameters
    ----------
    fits : DataFrame
        From ``studies.cold_standby.simulate``.
    design : Design
        That of the fits.

    Returns
    -------
    Panel
        It shows itself as the last line of a cell.
    """
    means = study.averages(fits).sort_index()
    first_samples = fits[fits["sample"] == 0].set_index(["unit_shape", "unit_scale", "model"]).sort_index()

    def draw(shape: float, scale: float, criterion: str) -> tuple[Any, list[str]]:
        exact = design.system(shape, scale)
        ranked = means.loc[(shape, scale), criterion].sort_values()
        first = first_samples.loc[(shape, scale)]
        names = list(ranked.index[:3])
        if "W" in design.models:
            names.append("W")
        shown = {name: study.distribution(first.loc[name]) for name in names}
        times = np.geomspace(exact.ppf(1e-4), exact.ppf(0.999), 120)
        ax = plots.curves({"exact": exact} | shown, "cdf", times, ax=plots.figure())
        ax.set(xscale="log", yscale="log", title="Fits to the first sample")
        gaps = ", ".join(f"{name} +{value - ranked.iloc[0]:.1f}" for name, value in ranked.iloc[1:5].items())
        return ax, [f"Best: {ranked.index[0]} at {ranked.iloc[0]:.1f}; then {gaps}."]

    return Panel(
        draw,
        shape=ladder("Unit shape", design.unit_shapes, design.unit_shapes[0]),
        scale=ladder("Unit scale, h", design.unit_scales, design.unit_scales[0]),
        criterion=menu("Rank by", {"AIC": "aic", "BIC": "bic", "HQ": "hq", "−2Λ": "minus_two_loglik"}),
    )
