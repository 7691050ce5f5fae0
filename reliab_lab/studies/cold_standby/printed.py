"""The thesis's printed tables beside ours, and the faults that they show by themselves."""

import numpy as np
import pandas as pd
from scipy import special, stats

from reliab_lab import published
from reliab_lab._checks import Array
from reliab_lab.distributions.kwcwg import SUBMODELS
from reliab_lab.studies.cold_standby.candidates import PARAMETERS, in_order, newcomers, parameter_columns
from reliab_lab.studies.cold_standby.experiment import COMBINATION, ERRORS, Design, averages, errors_of_averages
from reliab_lab.studies.cold_standby.ranking import PLACES

TABLE_2 = (1.5, 1500.0)
_FOUR_SIGMA = stats.norm.sf(4)
_SURE_SHIFT = 150  # in −2Λ: over five standard deviations of the noisiest shape
_TABLE_2_SCORES = ["minus_two_loglik", "aic", "bic", "mean_error_percent", "sd_error_percent"]


def printed_appendix() -> pd.DataFrame:
    """Appendix A, by combination and model. A cell whose decimal point is lost in our copy is empty."""
    table = published.table("cold_standby/appendix_a").astype({"unit_scale": float})
    return table.rename(columns={"scale": "gamma"}).set_index([*COMBINATION, "model"]).sort_index()


def printed_best_three() -> pd.DataFrame:
    """Appendix B: the three models that the thesis chose for each combination.

    Returns
    -------
    DataFrame
        The columns ``first``, ``second`` and ``third``, by unit shape and unit scale.

    Examples
    --------
    >>> list(printed_best_three().loc[(0.5, 100)])
    ['GCEG', 'CEG', 'ECEG']
    """
    table = published.table("cold_standby/appendix_b").astype({"unit_scale": float})
    return table.pivot(index=COMBINATION, columns="place", values="model").set_axis(PLACES, axis=1)


def follows_thesis(design: Design) -> bool:
    """Whether the samples are drawn as in the thesis, so that its numbers apply to any combination it shares."""
    thesis = Design()
    return design.is_cold_pair and (design.sample_size, design.tolerance) == (thesis.sample_size, thesis.tolerance)


def _copied_from(printed: pd.DataFrame, shape: float, scale: float) -> str:
    block = printed.loc[(shape, scale)]["minus_two_loglik"]
    table_2 = published.table("cold_standby/table_2").set_index("model")["minus_two_loglik"]
    if (shape, scale) != TABLE_2 and (block - table_2).abs().max() <= 0.51:
        return "Table 2"
    for other in sorted(set(printed.index.get_level_values("unit_scale"))):
        if other < scale and block.equals(printed.loc[(shape, other)]["minus_two_loglik"]):
            return f"the block for scale {other:g}"
    return ""


def _less_median(values: Array) -> Array:
    return values - np.median(values)


def wrong_blocks() -> pd.Series:
    """The appendix blocks that are not what their heading says, with the evidence.

    The unit scale only stretches time, so the ten blocks of a shape must share their Weibull fit once rescaled.
    """
    printed = printed_appendix()
    twice_n = 2 * Design().sample_size
    found = {}
    for shape, block in printed.xs("W", level="model").groupby("unit_shape"):
        scales = block.index.get_level_values("unit_scale").to_numpy()
        # Two readings of ln(true scale / scale in the heading).
        by_likelihood = _less_median(block["minus_two_loglik"].to_numpy() / twice_n - np.log(scales))
        by_gamma = _less_median(np.log(block["gamma"].to_numpy() / scales))
        for scale, shift, check in zip(scales, by_likelihood, by_gamma, strict=True):
            if abs(shift) * twice_n < _SURE_SHIFT:
                continue
            source = _copied_from(printed, shape, scale)
            if source:
                found[shape, scale] = f"The block repeats {source}."
            elif abs(shift - check) < 0.025:
                true_scale = round(scale * np.exp(shift), -2)
                found[shape, scale] = f"The block is of unit scale {true_scale:g}: its Weibull γ and −2Λ both say so."
            else:
                found[shape, scale] = f"The block is of another system: its Weibull −2Λ is {shift * twice_n:+.0f} off."
    return pd.Series(found, name="fault").rename_axis(COMBINATION)


def stopped_early() -> pd.Series:
    """For each printed value above that of a model it contains, which no maximum can be: that model."""
    values = printed_appendix()["minus_two_loglik"].unstack("model")
    found = {}
    for name, free in SUBMODELS.items():
        inside = [other for other, few in SUBMODELS.items() if other != name and _contains(free, few)]
        if not inside:
            continue
        for key in values.index[values[name] > values[inside].min(axis=1)]:
            found[(*key, name)] = values.loc[key, inside].idxmin()
    return pd.Series(found, name="contains").rename_axis([*COMBINATION, "model"])


def _contains(free: tuple[str, ...], few: tuple[str, ...]) -> bool:
    effective = set(few) if {"alpha", "a"} & set(few) else set(few) - {"b"}  # alone, b only rescales gamma
    return effective <= set(free) and len(few) <= len(free) and few != free


def exponential_fits() -> pd.DataFrame:
    """What the printed GE fits say of their samples, by closed forms alone. All is in percent.

    GE is the exponential. At its maximum, its mean and its standard deviation both equal the sample's mean, and its
    −2Λ is 2N(1 + ln mean). So −2Λ and Δσ each tell how far the sample's mean lies from the exact one:
    ``mean_by_likelihood`` and ``mean_by_sd``. The acceptance rule allows ΔM only 0.05%. A larger one is read as the
    loss from integrals that stop short of the tail, and ``sd_error_if_cut`` is the Δσ that the same stop gives.
    """
    thesis = Design()
    table = printed_appendix().xs("GE", level="model").drop(wrong_blocks().index)
    table = table[table["mean_error_percent"] < 100]  # two fits have failed altogether
    mean, sd = np.transpose([thesis.moments(*combination) for combination in table.index])
    loss = table["mean_error_percent"] / 100
    is_cut = loss > thesis.tolerance
    stop = special.gammainccinv(2, loss)  # in mean lives; ∫ t f dt beyond it is the loss
    sd_kept = np.sqrt(2 * special.gammainc(3, stop) - (1 - loss) ** 2).where(is_cut, 1.0)
    fitted_sd = sd * (1 + np.sign(mean - sd) * table["sd_error_percent"] / 100)
    return table[ERRORS].assign(
        sd_error_if_cut=(100 * np.abs(sd_kept * mean / sd - 1)).where(is_cut),
        mean_by_likelihood=100 * (np.exp(table["minus_two_loglik"] / (2 * thesis.sample_size) - 1) / mean - 1),
        mean_by_sd=100 * (fitted_sd / sd_kept / mean - 1),
    )


def averaging(fits: pd.DataFrame, design: Design) -> pd.DataFrame:
    """Each model's median ΔM and Δσ over the combinations: of our fits, of their averaged parameters, and printed.

    Beside printed values, all three are over the same entries: those that show no fault by themselves.
    """
    averaged = errors_of_averages(fits, design)
    tables = {"our fits": averages(fits).loc[averaged.index, ERRORS], "their averaged parameters": averaged}
    if follows_thesis(design):
        printed = printed_appendix().drop(stopped_early().index)[ERRORS]
        sound = printed[~printed.index.droplevel("model").isin(wrong_blocks().index)]
        if averaged.index.isin(sound.index).any():
            tables["printed"] = sound.reindex(averaged.index)
    medians = pd.concat(tables, axis=1).dropna().groupby("model").median()
    medians = medians.loc[in_order(medians.index)]
    return medians.swaplevel(axis=1)[ERRORS].rename(columns=dict(zip(ERRORS, ["ΔM, %", "Δσ, %"], strict=True)))


def four_sigma(values: pd.Series, *counts: int) -> float:
    """The 4σ limit on the difference between means of ``counts`` samples that scatter as ``values`` do."""
    standard_error = values.std() * np.sqrt(sum(1 / count for count in counts))
    return float(stats.t.isf(_FOUR_SIGMA, len(values) - 1) * standard_error)


def appendix(fits: pd.DataFrame, design: Design) -> pd.DataFrame:
    """Our mean γ and −2Λ beside the printed ones, with the sampling error of −2Λ pooled over the unit scales."""
    table = averages(fits)[["gamma", "minus_two_loglik"]]
    printed = printed_appendix()[["gamma", "minus_two_loglik"]].set_axis(["printed_gamma", "printed"], axis=1)
    table = table.join(printed if follows_thesis(design) else printed.iloc[:0])
    rescaled = fits["minus_two_loglik"] - 2 * design.sample_size * np.log(fits["unit_scale"])
    alike = rescaled.groupby([fits["unit_shape"], fits["model"]])
    spreads = {key: (values.std(), four_sigma(values, 1, design.samples)) for key, values in alike}
    table[["sample_sd", "limit"]] = [spreads[shape, model] for shape, _, model in table.index]
    return table


def table_2(fits: pd.DataFrame, combination: tuple[float, float], design: Design) -> pd.DataFrame:
    """One combination in the form of Table 2, with the printed rows if it is the thesis's example."""
    columns = [*parameter_columns(newcomers(design.models)), *_TABLE_2_SCORES]
    tables = {"computed": averages(fits).sort_index().loc[combination][columns]}
    if combination == TABLE_2 and follows_thesis(design):
        printed = published.table("cold_standby/table_2").set_index("model")
        tables["printed"] = printed[[*PARAMETERS, *_TABLE_2_SCORES]]
    return pd.concat(tables, names=["source"]).swaplevel().loc[list(design.models)]


def _printed_aic() -> pd.DataFrame:
    values = printed_appendix()["minus_two_loglik"].unstack("model")
    return values + [2 * (1 + len(SUBMODELS[model])) for model in values.columns]


def printed_first_places() -> pd.Series:
    """First places by AIC in the thesis's own Appendix A."""
    aic = _printed_aic()
    tied = aic.eq(aic.min(axis=1), axis=0).sum(axis=1) > 1
    return aic.idxmin(axis=1).mask(tied, "tie").value_counts().rename("first places")


def printed_choices() -> pd.DataFrame:
    """Appendix B's first choices, held against Appendix A.

    Returns
    -------
    DataFrame
        For each combination: the ``model`` chosen, how far its AIC lies above the block's lowest (``aic_excess``),
        and whether the two appendices give it the same γ to 1% (``same_gamma``).

    Examples
    --------
    >>> print(*printed_choices().loc[(1.5, 200)])  # W's AIC is printed as 13048, and Kw-E's as 13035
    W 13.0 True
    """
    chosen = published.table("cold_standby/appendix_b").astype({"unit_scale": float}).query("place == 1")
    chosen = chosen.set_index([*COMBINATION, "model"]).sort_index()
    aic = _printed_aic()
    chosen["aic_excess"] = aic.sub(aic.min(axis=1), axis=0).stack()
    chosen["same_gamma"] = (chosen["scale"] / printed_appendix()["gamma"] - 1).abs() < 0.01
    return chosen[["aic_excess", "same_gamma"]].reset_index("model")
