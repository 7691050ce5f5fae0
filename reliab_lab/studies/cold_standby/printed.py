"""The thesis's printed tables beside ours, and their ledger rows."""

import numpy as np
import pandas as pd
from scipy import stats

from reliab_lab import published
from reliab_lab.distributions.kwcwg import SUBMODELS
from reliab_lab.studies.cold_standby.experiment import COMBINATION, PARAMETERS, Design, averages, distribution
from reliab_lab.studies.ledger import Fault, Row

TABLE_2 = (1.5, 1500.0)
_FOUR_SIGMA = stats.norm.sf(4)
_TABLE_2_COLUMNS = [*PARAMETERS, "minus_two_loglik", "aic", "bic", "mean_error_percent", "sd_error_percent"]


def printed_appendix() -> pd.DataFrame:
    table = published.table("cold_standby/appendix_a").astype({"unit_scale": float})
    return table.set_index([*COMBINATION, "model"]).sort_index()


def follows_thesis(design: Design) -> bool:
    """Whether the samples are drawn as in the thesis, so that its numbers apply to any combination it shares."""
    thesis = Design()
    return all(getattr(design, name) == getattr(thesis, name) for name in ("sample_size", "units", "tolerance"))


def _copied_from(printed: pd.DataFrame, shape: float, scale: float) -> str:
    block = printed.loc[(shape, scale)]["minus_two_loglik"]
    table_2 = published.table("cold_standby/table_2").set_index("model")["minus_two_loglik"]
    if (shape, scale) != TABLE_2 and (block - table_2).abs().max() <= 0.51:
        return "Table 2"
    for other in sorted(set(printed.index.get_level_values("unit_scale"))):
        if other < scale and block.equals(printed.loc[(shape, other)]["minus_two_loglik"]):
            return f"the block for scale {other:g}"
    return ""


def wrong_blocks() -> pd.Series:
    """The appendix blocks that are not what their heading says, with the evidence.

    The unit scale only stretches time, so the ten blocks of a shape must share their Weibull fit once rescaled.
    """
    printed, twice_n, found = printed_appendix(), 2 * Design().sample_size, {}
    for shape, block in printed.xs("W", level="model").groupby("unit_shape"):
        scales = block.index.get_level_values("unit_scale").to_numpy()
        by_likelihood = block["minus_two_loglik"].to_numpy() / twice_n - np.log(scales)
        by_gamma = np.log(block["scale"].to_numpy() / scales)
        for scale, shift, check in zip(scales, *(x - np.median(x) for x in (by_likelihood, by_gamma)), strict=True):
            if abs(shift) * twice_n < 150:  # over five standard deviations of the noisiest shape
                continue
            if source := _copied_from(printed, shape, scale):
                found[shape, scale] = f"The block repeats {source}."
            elif abs(shift - check) < 0.025:
                true_scale = round(scale * np.exp(shift), -2)
                found[shape, scale] = f"The block is of unit scale {true_scale:g}: its Weibull γ and −2Λ both say so."
            else:
                found[shape, scale] = f"The block is of another system: its Weibull −2Λ is {shift * twice_n:+.0f} off."
    return pd.Series(found, name="fault").rename_axis(COMBINATION)


def stopped_early() -> pd.Series:
    """For each printed value above that of a model it contains, which no maximum can be: that model."""
    values, found = printed_appendix()["minus_two_loglik"].unstack("model"), {}
    for name, free in SUBMODELS.items():
        inside = [other for other, few in SUBMODELS.items() if other != name and _contains(free, few)]
        for key in values.index[values[name] > values[inside].min(axis=1)] if inside else []:
            found[(*key, name)] = values.loc[key, inside].idxmin()
    return pd.Series(found, name="contains").rename_axis([*COMBINATION, "model"])


def _contains(free: tuple[str, ...], few: tuple[str, ...]) -> bool:
    effective = set(few) if {"alpha", "a"} & set(few) else set(few) - {"b"}  # alone, b only rescales gamma
    return effective <= set(free) and len(few) <= len(free) and few != free


def _spread(values: pd.Series, design: Design) -> tuple[float, float]:
    """The standard deviation of one sample's value, and the 4σ prediction limit for it against our mean."""
    deviation = float(values.std())
    return deviation, float(stats.t.isf(_FOUR_SIGMA, len(values) - 1) * deviation * np.sqrt(1 + 1 / design.samples))


def appendix(fits: pd.DataFrame, design: Design) -> pd.DataFrame:
    """Our mean γ and −2Λ beside the printed ones, with the sampling error of −2Λ pooled over the unit scales."""
    table = averages(fits)[["gamma", "minus_two_loglik"]]
    printed = printed_appendix().set_axis(["printed_gamma", "printed"], axis=1)
    table = table.join(printed if follows_thesis(design) else printed.iloc[:0])
    rescaled = fits["minus_two_loglik"] - 2 * design.sample_size * np.log(fits["unit_scale"])
    spreads = {key: _spread(values, design) for key, values in rescaled.groupby([fits["unit_shape"], fits["model"]])}
    table[["sample_sd", "limit"]] = [spreads[shape, model] for shape, _, model in table.index]
    return table


def table_2(fits: pd.DataFrame, combination: tuple[float, float], design: Design) -> pd.DataFrame:
    """One combination in the form of Table 2, with the printed rows if it is the thesis's example."""
    tables = {"computed": averages(fits).sort_index().loc[combination][_TABLE_2_COLUMNS]}
    if combination == TABLE_2 and follows_thesis(design):
        tables["printed"] = published.table("cold_standby/table_2").set_index("model")[_TABLE_2_COLUMNS]
    return pd.concat(tables, names=["source"]).swaplevel().loc[list(SUBMODELS)]


def _appendix_rows(fits: pd.DataFrame, design: Design, limits: pd.DataFrame) -> list[Row]:
    table, wrong, early, rows = appendix(fits, design).dropna(), wrong_blocks(), stopped_early(), []
    size = design.sample_size
    for (shape, scale, model), row in table.iterrows():
        weibull = table.loc[(shape, scale, "W")]
        expected = 2 * size * (limits.loc[(shape, model), "cross_entropy"] + np.log(scale))
        reason = ""
        if (shape, scale) in wrong.index:
            reason = wrong[shape, scale]
        elif (shape, scale, model) in early.index and row["printed"] > row["minus_two_loglik"]:
            reason = f"The optimiser stopped early: the value is above that of {early[shape, scale, model]}, which "
            reason += f"{model} contains."
        elif model == "GE" and abs(row["printed"] - expected) > 2 * size * design.tolerance + 0.5:
            reason = "No accepted sample can give this: GE's −2Λ is 2N(1 + ln mean), and the rule fixes the mean."
        elif (
            row["printed"] > row["minus_two_loglik"]
            and abs(weibull["printed"] - weibull["minus_two_loglik"]) < weibull["limit"]
        ):
            reason = "Not a maximum: the block's Weibull value agrees, and on such samples this model reaches lower."
        # Our mean must match the noise-free value, less about 1 for each parameter fitted.
        fault = Fault(reason, expected, row["limit"] / np.sqrt(design.samples + 1) + 3) if reason else None
        item = f"Appendix A, scale {scale:g}, shape {shape:g}, {model}: −2Λ"
        rows.append(Row(item, row["printed"], row["minus_two_loglik"], row["limit"] + 0.5, fault))
    return rows


def _averaging_fault(printed: pd.Series, ours: pd.Series, design: Design, noise_free: float) -> Fault | None:
    own = 100 * abs(distribution(printed).std() / design.system(*TABLE_2).std() - 1)
    if abs(own - printed["sd_error_percent"]) > 0.1 * own:
        return None
    reason = (
        f"This is the error of the printed parameters ({own:.2f}%), which are averages over five fits and not the fit "
        f"to any sample. At their optima our {len(ours)} fits err by {ours.mean():.2f}% on average."
    )
    return Fault(reason, abs(noise_free), _spread(ours, design)[1])


def _table_2_rows(fits: pd.DataFrame, design: Design, limits: pd.DataFrame) -> list[Row]:
    shape, scale = TABLE_2
    alike = fits[fits["unit_shape"] == shape].copy()
    ratio = scale / alike["unit_scale"]
    alike["gamma"] *= ratio
    for column in ("minus_two_loglik", "aic", "bic"):
        alike[column] += 2 * design.sample_size * np.log(ratio)
    rows = []
    for model, printed in published.table("cold_standby/table_2").set_index("model").iterrows():
        ours = alike[alike["model"] == model]
        for column, value in printed.dropna().items():
            rounding, label, note = 0.05 if column == "gamma" else 0.005, column, ""
            if model in ("GE", "GW") and column == "b":
                continue
            if model in ("GE", "GW") and column == "gamma":
                value /= printed["b"] ** (1 / printed.fillna(1)["beta"])
                rounding, label = value * 0.005 / printed["b"], "gamma / b^(1/beta)"
                note = "gamma and b can be identified only in this combination."
            computed = ours.loc[ours["unit_scale"] == scale, column].mean()
            tolerance = _spread(ours[column], design)[1] + rounding
            fault = None
            if column == "sd_error_percent":
                fault = _averaging_fault(printed, ours[column], design, limits.loc[(shape, model), column])
            rows.append(Row(f"Table 2, {model}: {label}", value, computed, tolerance, fault, note))
    return rows


def ledger_rows(fits: pd.DataFrame, design: Design, limits: pd.DataFrame) -> list[Row]:
    """The rows that apply to this design. ``limits`` is its ``noise_free`` table."""
    if not follows_thesis(design) or design.samples * len(design.unit_scales) < 10:  # too few to measure the noise
        return []
    has_example = TABLE_2[0] in design.unit_shapes and TABLE_2[1] in design.unit_scales
    return (_table_2_rows(fits, design, limits) if has_example else []) + _appendix_rows(fits, design, limits)


def printed_first_places() -> pd.Series:
    """First places by AIC in the thesis's own appendix."""
    values = printed_appendix()["minus_two_loglik"].unstack("model")
    aic = values + 2 * (1 + values.columns.map(SUBMODELS).map(len))
    tied = aic.eq(aic.min(axis=1), axis=0).sum(axis=1) > 1
    return aic.idxmin(axis=1).mask(tied, "tie").value_counts().rename("first places")
