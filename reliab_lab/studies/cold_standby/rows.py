"""The ledger's rows: only those comparisons with the thesis that a wrong fit would fail.

A sample moves the −2Λ of all ten models together, by far more than they differ. So a model is judged by its −2Λ less
the Weibull's, and over all the blocks of a unit shape at once, which are one problem. The printed figures scatter from
block to block as those of single samples do, so each counts as one sample.
"""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import pandas as pd

from reliab_lab import published
from reliab_lab.distributions.kwcwg import SUBMODELS
from reliab_lab.studies.cold_standby import pins
from reliab_lab.studies.cold_standby.candidates import THESIS_MODELS, distribution
from reliab_lab.studies.cold_standby.experiment import COMBINATION, ERRORS, Design, averages
from reliab_lab.studies.cold_standby.printed import (
    TABLE_2,
    exponential_fits,
    follows_thesis,
    four_sigma,
    printed_appendix,
    printed_best_three,
    stopped_early,
    wrong_blocks,
)
from reliab_lab.studies.cold_standby.ranking import count_places, place_counts
from reliab_lab.workbench.ledger import Fault, Row

_LABELS = {"less_weibull": "−2Λ less the Weibull's", "gamma": "gamma / unit scale"}
_JUDGED_ALONE = ("W", "GE")  # by their own −2Λ; every other model is judged against the Weibull
_SIZE = Design().sample_size
_RULE = 100 * Design().tolerance  # percent
_FEWEST_SAMPLES = 10  # of a shape, to measure their scatter
_LOST_DIGIT = (2.0, 100.0, "W")  # its γ is 19 in our copy of Appendix A, and 199 in Appendix B
_GROSS_MEAN_ERROR = 5.0  # percent; on an endless sample no model misses the mean by 2
_UNKNOWN = "Cause not known. It may be the thesis's averaging, a search that stopped early, or a fault of our copy."


def _scale_free(table: pd.DataFrame, block: list[str]) -> pd.DataFrame:
    """Fits with the unit scale taken out, and with −2Λ less that of the Weibull in the same ``block``."""
    deviance = table["minus_two_loglik"]
    weibull = deviance.where(table["model"] == "W").groupby([table[key] for key in block]).transform("max")
    return table.assign(
        gamma=table["gamma"] / table["unit_scale"],
        minus_two_loglik=deviance - 2 * _SIZE * np.log(table["unit_scale"]),
        less_weibull=deviance - weibull,
    )


def _pins() -> pd.DataFrame:
    table = pins.endless_sample().reset_index().assign(unit_scale=1.0)
    table["minus_two_loglik"] = 2 * _SIZE * table["cross_entropy"]
    return _scale_free(table, ["unit_shape"]).set_index(["unit_shape", "model"])


@dataclass(frozen=True)
class _Case:
    """One model at one unit shape: our scale-free fits, and the pins of this model and of the Weibull."""

    model: str
    ours: pd.DataFrame
    pin: pd.Series
    weibull_pin: pd.Series

    def columns(self) -> list[str]:
        """The figures of this model that say something of their own."""
        if self.model == "GE":  # only γ/b is identified, and that is the sample's mean
            return ["sd_error_percent"]
        parameters = ["gamma", *SUBMODELS[self.model]]
        if self.model == "W":
            return parameters + ERRORS
        if self.ours["at_boundary"].any() or np.isnan(self.pin["gamma"]):  # its parameters run off to a limit
            return ["less_weibull", *ERRORS]
        return ["less_weibull", *parameters, *ERRORS]

    def fault(self, column: str, count: int, reason: str, shown: bool, shift: float = 0.0) -> Fault:
        """The pin on our mean of ``count`` samples."""
        values = self.ours[column]
        if column in ("minus_two_loglik", "less_weibull"):
            bias = 2.0  # a fit gains up to 1 for each parameter that the acceptance rule leaves free
        elif column in ERRORS:
            bias = 1.5 * values.std()  # the absolute value of pure noise averages 1.3 of its standard deviations
        else:
            bias = 0.5 * values.std()  # the estimates are skewed
        return Fault(reason, self.pin[column] + shift, four_sigma(values, count) + bias, shown)

    def row(self, item: str, column: str, printed: pd.Series, rounding: float, cause: str = "") -> Row:
        """The mean of the ``printed`` values against the mean of all our samples."""
        values = self.ours[column]
        tolerance = four_sigma(values, len(printed), len(values)) + rounding
        fault = self.fault(column, len(values), cause or _UNKNOWN, shown=bool(cause))
        item = f"{item}, {self.model}: {_LABELS.get(column, column)}"
        return Row(item, printed.mean(), values.mean(), tolerance, fault)

    def is_evidence(self, row: Row, column: str) -> bool:
        """Whether the row would disagree for a value of 0 and, if the model is another, for the Weibull's value."""
        if not row.tolerance < abs(row.published):
            return False
        weibull = self.weibull_pin.fillna(1.0)[column]  # a parameter that the Weibull lacks is 1
        return self.model == "W" or replace(row, computed=weibull).verdict == "disagrees"

    def level_row(self, item: str, scale: float, printed: float, cause: str = "") -> Row:
        """The −2Λ of one block itself."""
        shift = 2 * _SIZE * np.log(scale)
        block = self.ours.loc[self.ours["unit_scale"] == scale, "minus_two_loglik"]
        tolerance = four_sigma(self.ours["minus_two_loglik"], 1, len(block)) + 0.5
        fault = self.fault("minus_two_loglik", len(block), cause or _UNKNOWN, bool(cause), shift)
        return Row(f"{item}, {self.model}: −2Λ", printed + shift, block.mean() + shift, tolerance, fault)


def _block_name(entry: pd.Series) -> str:
    return f"Appendix A, scale {entry['unit_scale']:g}, shape {entry['unit_shape']:g}"


def _weibull_rows(case: _Case, printed: pd.DataFrame) -> list[Row]:
    """These tell whether a block is of the system that its heading names."""
    return [
        case.level_row(_block_name(entry), entry["unit_scale"], entry["minus_two_loglik"], entry["wrong_block"])
        for _, entry in printed.iterrows()
    ]


def _exponential_rows(case: _Case, printed: pd.DataFrame) -> list[Row]:
    """GE's least −2Λ is 2N(1 + ln mean), and the acceptance rule fixes the mean, so these rows are tight."""
    rows = []
    for _, entry in printed.iterrows():
        row = case.level_row(_block_name(entry), entry["unit_scale"], entry["minus_two_loglik"])
        if entry["minus_two_loglik"] > case.pin["minus_two_loglik"]:
            reason = "Not a maximum: on every accepted sample GE reaches 2N(1 + ln mean)."
            shown = True
        else:
            reason, shown = _low_sample_cause(entry)
        rows.append(replace(row, fault=row.fault and replace(row.fault, reason=reason, shown=shown)))
    return rows


def _low_sample_cause(entry: pd.Series) -> tuple[str, bool]:
    """A −2Λ below GE's least needs a sample with a low mean. It is no misprint if Δσ gives the same mean."""
    by_likelihood, by_sd = entry["mean_by_likelihood"], entry["mean_by_sd"]
    if not abs(by_likelihood - by_sd) <= _RULE:
        return "No accepted sample gives so low a value, and the cause is not known.", False
    evidence = f"its mean is {-by_likelihood:.2f}% low by this −2Λ, and {-by_sd:.2f}% low by the printed Δσ"
    return f"The sample misses the thesis's rule of {_RULE:g}%: {evidence}.", True


def _cut_tail_row(case: _Case, printed: pd.DataFrame) -> Row:
    """The Δσ of one GE fit whose ΔM no accepted sample allows. The cause must close nine tenths of the gap."""
    entry = printed.iloc[0]
    error, if_cut = entry["sd_error_percent"], entry["sd_error_if_cut"]
    cause = ""
    if abs(error - if_cut) < 0.1 * abs(error - case.pin["sd_error_percent"]):
        cause = (
            "The integrals for the moments stop short of the tail: the stop that gives the printed ΔM of "
            f"{entry['mean_error_percent']:g}% gives a Δσ of {if_cut:.2f}%."
        )
    return case.row(_block_name(entry), "sd_error_percent", printed["sd_error_percent"], 0.005, cause)


def _stray_rows(case: _Case, printed: pd.DataFrame) -> dict[int, Row]:
    """By the label of its entry, a row for each printed −2Λ that lies beyond the noise of one sample."""
    rows = {}
    ours = case.ours["less_weibull"]
    limit = four_sigma(ours, 1, len(ours)) + 1  # both printed values are rounded
    for label, entry in printed[(printed["less_weibull"] - ours.mean()).abs() > limit].iterrows():
        cause = ""
        if entry["above"]:
            cause = f"Not a maximum: it is printed above {entry['above']}, which {case.model} contains."
        elif case.model == "Kw-E" and entry["less_weibull"] > 1:
            cause = "Not a maximum: it is printed above W, to which Kw-E tends as b grows."
        elif entry["mean_error_percent"] > _GROSS_MEAN_ERROR:
            cause = f"Not a maximum: the printed fit misses the mean life by {entry['mean_error_percent']:g}%."
        rows[label] = case.row(_block_name(entry), "less_weibull", printed.loc[[label], "less_weibull"], 1.0, cause)
    return rows


def _pooled_rows(case: _Case, printed: pd.DataFrame) -> list[Row]:
    rows = []
    for column in case.columns():
        legible = printed.dropna(subset=column)
        if legible.empty:
            continue
        roundings = {"less_weibull": 0.5, "gamma": (0.5 / legible["unit_scale"]).mean()}
        item = f"Appendix A, shape {legible['unit_shape'].iloc[0]:g}"
        row = case.row(item, column, legible[column], roundings.get(column, 0.005))
        if case.is_evidence(row, column):
            rows.append(replace(row, note=f"The mean of {len(legible)} block(s)."))
    return rows


def _appendix_rows(case: _Case, printed: pd.DataFrame) -> list[Row]:
    sound = printed[printed["wrong_block"] == ""]
    if case.model == "W":
        return _weibull_rows(case, printed) + _pooled_rows(case, sound)
    if case.model == "GE":
        levels = _exponential_rows(case, sound)
        at_maximum = sound[np.array([row.verdict == "agrees" for row in levels], dtype=bool)]
        cut = at_maximum.index[at_maximum["sd_error_if_cut"].notna()]
        cut_rows = [_cut_tail_row(case, at_maximum.loc[[label]]) for label in cut]
        return levels + cut_rows + _pooled_rows(case, at_maximum.drop(cut))
    strays = _stray_rows(case, sound)
    plausible = sound[sound["above"] == ""].drop(list(strays), errors="ignore")
    return [row for row in strays.values() if case.is_evidence(row, "less_weibull")] + _pooled_rows(case, plausible)


def _averaging_cause(model: str) -> str:
    """Why an error in Table 2 exceeds that of every fit, if its own printed parameters give it."""
    printed = published.table("cold_standby/table_2").set_index("model").loc[model]
    own = 100 * abs(distribution(printed).std() / Design().system(*TABLE_2).std() - 1)
    if abs(own - printed["sd_error_percent"]) > 0.1 * own:
        return ""
    return f"The printed parameters give this error ({own:.2f}%). They are averages of five fits, and not an optimum."


def _table_2_rows(case: _Case) -> list[Row]:
    shape, scale = TABLE_2
    table = published.table("cold_standby/table_2").assign(unit_shape=shape, unit_scale=scale)
    printed = _scale_free(table, COMBINATION).query("model == @case.model")
    rows = []
    if case.model in _JUDGED_ALONE:
        rows.append(case.level_row("Table 2", scale, printed["minus_two_loglik"].item()))
    for column in case.columns():
        cause = ""
        if column == "sd_error_percent" and printed[column].item() > case.ours[column].max():
            cause = _averaging_cause(case.model)
        rounding = {"less_weibull": 0.01, "gamma": 0.05 / scale}.get(column, 0.005)
        row = case.row("Table 2", column, printed[column], rounding, cause)
        if case.is_evidence(row, column):
            rows.append(row)
    return rows


@cache
def _printed_fits() -> pd.DataFrame:
    """The entries of Appendix A, scale-free, with the faults that they show by themselves."""
    table = printed_appendix()
    table.loc[_LOST_DIGIT, "gamma"] = np.nan
    table = table.join(wrong_blocks().rename("wrong_block")).join(stopped_early().rename("above"))
    table = table.join(exponential_fits().drop(columns=ERRORS))
    table = table.fillna({"wrong_block": "", "above": ""}).reset_index()
    return _scale_free(table[table["model"] != "GW"], COMBINATION)  # GW repeats W


def _recount_rows() -> list[Row]:
    """Table 3 against a count of Appendix B, which needs no simulation."""
    printed = published.table("cold_standby/table_3").set_index("model")
    counted = count_places(printed_best_three())
    # Four third places are damaged in our copy, so the totals stand for them.
    return [
        Row(f"Table 3 from Appendix B, {model}: {column}", count, counted.loc[model, column], 0.0)
        for column in ("first", "second", "in_top_three")
        for model, count in printed[column].items()
        if count > 0
    ]


def _count_limit(count: float, runs: int) -> float:
    """Four binomial standard deviations of a count out of 80 combinations, or of a difference of two."""
    return float(4 * np.sqrt(runs * count * (1 - count / 80)))


def _ranking_rows(fits: pd.DataFrame) -> list[Row]:
    """Table 3 against our own places by AIC."""
    printed = published.table("cold_standby/table_3").set_index("model")
    ours = place_counts(averages(fits))
    expected = pins.expected_places()
    expected["in_top_three"] = expected.sum(axis=1)
    tried = "The thesis has no fixed rule. Neither AIC nor BIC gives its counts, on our fits or on its Appendix A."
    rows = []
    for (model, place), count in printed.stack().items():
        pin = expected.loc[model, place]
        fault = Fault(tried, pin, _count_limit(pin, runs=1) + 1, shown=False)  # 1 for the counts that are rarely met
        tolerance = _count_limit((count + pin) / 2, runs=2)
        row = Row(f"Table 3 by AIC, {model}: {place}", count, ours.loc[model, place], tolerance, fault)
        if tolerance < count:
            rows.append(row)
    return rows


def _is_whole_thesis(design: Design) -> bool:
    thesis = Design()
    same_grid = all(set(getattr(design, name)) == set(getattr(thesis, name)) for name in ("unit_scales", "unit_shapes"))
    return same_grid and design.samples == thesis.samples


def _judged_models(design: Design) -> list[str]:
    if "W" in design.models:
        return list(design.models)
    return [name for name in design.models if name in _JUDGED_ALONE]


def ledger_rows(fits: pd.DataFrame, design: Design, limits: pd.DataFrame | None = None) -> list[Row]:
    """The rows that apply to this design. ``limits`` is accepted for the notebooks that pass it, and is not used."""
    if not follows_thesis(design) or design.samples * len(design.unit_scales) < _FEWEST_SAMPLES:
        return []
    ours = _scale_free(fits, [*COMBINATION, "sample"])
    pinned = _pins()
    entries = _printed_fits()
    covered = entries["unit_shape"].isin(design.unit_shapes) & entries["unit_scale"].isin(design.unit_scales)
    covered &= entries["model"].isin(_judged_models(design))
    rows = []
    for (shape, model), printed in entries[covered].groupby(["unit_shape", "model"]):
        alike = ours[(ours["unit_shape"] == shape) & (ours["model"] == model)]
        case = _Case(model, alike, pinned.loc[(shape, model)], pinned.loc[(shape, "W")])
        if shape == TABLE_2[0] and TABLE_2[1] in design.unit_scales:
            rows += _table_2_rows(case)
        rows += _appendix_rows(case, printed)
    if _is_whole_thesis(design):
        rows += _recount_rows()
        if design.models == THESIS_MODELS:  # a place depends on who else competes
            rows += _ranking_rows(fits)
    return rows
