"""Which model wins: by counting places as the thesis does, and without any sampling noise."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from reliab_lab.fitting.estimation.batch import closest_submodels
from reliab_lab.fitting.models import MODELS
from reliab_lab.studies.cold_standby.candidates import THESIS_MODELS, closest_newcomer, in_order, newcomers
from reliab_lab.studies.cold_standby.experiment import COMBINATION, Design

PLACES = ["first", "second", "third"]
TIE = 1e-4  # in divergence × 1000: above the error of the search, and far below what a sample could show


def _models(means: pd.DataFrame) -> list[str]:
    return in_order(means.index.unique("model"))


def best_three(means: pd.DataFrame, criterion: str = "aic") -> pd.DataFrame:
    """The three models of each combination with the lowest mean ``criterion``. Of only two, the third is empty."""
    values = means[criterion].unstack("model").reindex(columns=_models(means))
    order = np.argsort(values.round(6).to_numpy(), axis=1, kind="stable")[:, : len(PLACES)]
    winners = values.columns.to_numpy()[order]
    table = pd.DataFrame(winners, index=values.index.set_names(COMBINATION), columns=PLACES[: order.shape[1]])
    return table.reindex(columns=PLACES, fill_value="")


def place_counts(means: pd.DataFrame, criterion: str = "aic") -> pd.DataFrame:
    """The thesis's Table 3: how often each model took each place."""
    return count_places(best_three(means, criterion), _models(means))


def count_places(winners: pd.DataFrame, models: Iterable[str] = THESIS_MODELS) -> pd.DataFrame:
    """How often each of the ``models`` stands in each column of a table of the best three."""
    counts = pd.DataFrame({place: winners[place].value_counts() for place in PLACES}).reindex(list(models))
    counts = counts.fillna(0).astype(int).rename_axis("model")
    return counts.assign(in_top_three=counts.sum(axis=1)).sort_values(PLACES, ascending=False, kind="stable")


def noise_free(design: Design) -> pd.DataFrame:
    """For each unit shape and model, the fit to an endless sample: its divergence and its errors in the lower tail."""
    rows = []
    for shape in design.unit_shapes:
        system = design.system(shape, 1.0)
        lives = system.ppf([0.01, 0.001])
        deviation = system.std()
        found = closest_submodels(system)
        for model in newcomers(design.models):
            found[model.name] = closest_newcomer(model, system)
        for name in design.models:
            closest = found[name]
            b1, b01 = 100 * (closest.distribution.ppf([0.01, 0.001]) / lives - 1)
            rows.append(
                {
                    "unit_shape": shape,
                    "model": name,
                    "kl_x1000": 1000 * closest.divergence,
                    "cross_entropy": closest.cross_entropy,
                    "b1_error_percent": b1,
                    "b01_error_percent": b01,
                    "sd_error_percent": 100 * (closest.distribution.std() / deviation - 1),
                    "at_boundary": closest.at_boundary,
                }
            )
    return pd.DataFrame(rows).set_index(["unit_shape", "model"])


def by_divergence(limits: pd.DataFrame) -> pd.DataFrame:
    """The divergences of ``noise_free`` by model and unit shape, the least mean first. The simpler model wins a tie."""
    table = limits["kl_x1000"].unstack("unit_shape").clip(lower=0)  # an exact model's may round to just below 0
    level = (table.mean(axis=1) / TIE).round()
    return table.loc[sorted(_models(limits), key=lambda name: (level[name], MODELS[name].size))]
