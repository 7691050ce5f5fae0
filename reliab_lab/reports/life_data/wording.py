"""An analysis in plain words."""

from contextlib import suppress

import numpy as np

from reliab_lab import fitting
from reliab_lab.data.reading.table import doubts
from reliab_lab.errors import FitError
from reliab_lab.fitting import rounding
from reliab_lab.reports.life_data.findings import Analysis
from reliab_lab.reports.life_tables import Result
from reliab_lab.wording import chance, number


class Report(Analysis):
    def time(self, value: float) -> str:
        return f"{number(float(value), 3)} {self.data.time_unit}".strip()

    def method_told(self) -> list[str]:
        told = [
            "For these data it recommends "
            f"{self.advice.method.replace('_', ' ').replace('mle', 'maximum likelihood')}. {self.advice.reason}"
        ]
        if self.result and self.result.method != self.advice.method and self.method == "auto":
            told.append(
                "This report rests on maximum likelihood, whose bounds here are calibrated for small samples and use "
                "every suspension's age. To follow the standard to the letter, set method to rank_regression."
            )
        if self.shape is not None and self.result and self.result.method != "weibayes":
            told.append(
                "The given shape was not used, since the data can estimate one. To use it, set method to weibayes."
            )
        if self.model == "auto" and self.method in ("auto", "mle") and self.artefacts:
            told.append(
                "A model in the table below leads the Weibull only while the rounded times are taken as exact, so it "
                "was not chosen."
            )
        return told

    def parts_told(self) -> list[str]:
        told = []
        for name, all_of_them, shown in [
            ("modes", self.data.modes, self.modes),
            ("groups", self.data.groups, self.groups),
        ]:
            if len(all_of_them) > max(len(shown), 1):
                told.append(
                    f"Only {len(shown)} of the {len(all_of_them)} {name} are shown."
                    if shown
                    else f"These records cannot be split into their {name}."
                )
        return told or ([] if self.modes or self.groups else ["The file names no different modes or groups."])

    @property
    def warnings(self) -> list[str]:
        findings = dict(self.advice.findings)
        own = list(self.result.warnings) if self.result else []
        if self.result and self.result.model != "weibull":  # the chosen model already follows the bend
            findings = {key: text for key, text in findings.items() if key in ("few_failures", "rounded")}
        if any(text.startswith(rounding.OPENING) for text in own):
            findings.pop("rounded", None)
        if any(text.startswith("Only") for text in own):
            findings.pop("few_failures", None)
        if self.result and self.result.method != "weibayes" and self.data.n_failures >= 3 and "verdict" in self.checks:
            failed = [
                test for model, test in self.checks.query("verdict == 'rejected'").index if model == self.result.model
            ]
            if failed:
                own.append(
                    f"The model fails the {' and '.join(failed)} check at 10% significance, so its figures are "
                    "approximate."
                )
        return doubts(self.data.reading) + own + list(findings.values())

    def conclusion(self) -> list[str]:
        data = self.data
        result = self.result
        count = f"Of {data.n:,} units, {data.n_failures:,} failed and {data.n_suspensions:,} had not."
        if not data.time_unit:
            count += " Times are in the file's own unit."
        if result is None:
            lows = self.what_if().iloc[:, 0]
            return [
                f"{count} That is too little to fit a life model, but it does set a floor under the life.",
                f"At {self.level:.0%} confidence, nine in ten units will last at least {self.time(lows.loc[1])} if "
                f"failures come by chance (shape 1), and {self.time(lows.loc[3])} if they come from wear (shape 3). "
                "Set the parameter shape from experience with like parts to get one answer.",
            ]
        return [f"{count} {self._kind(result)}", *self._lives(result), *self._parts()]

    def _kind(self, result: Result) -> str:
        told = f"The model is {result.description}."
        if result.model != "weibull" and self.model == "auto":
            told += " It fits clearly better than one Weibull; confirm it by examining the failed parts."
        if result.model == "weibull_limited":
            return (
                f"{told} Only about {100 * result.params['fraction']:.2g}% of the units appear able to fail this way."
            )
        if result.model != "weibull" or result.method == "weibayes":
            return told
        shape = result.interval("shape", self.level, seed=self.seed)
        meaning = "The data cannot tell whether the risk rises or falls with age."
        if (shape.low > 1 or shape.high < 1) and self.rounding_allows_constant_risk():
            meaning = "The rounding of the times could account for that, so the risk may not change with age at all."
        elif shape.low > 1:
            meaning = "The units wear out, so replacing old ones lowers the risk."
        elif shape.high < 1:
            meaning = "The risk is highest when a unit is new, so replacing old ones will not help."
        ends = f"{shape.low:.2f} to {shape.high:.2f} at {self.level:.0%} confidence"
        return f"{told} Its shape is {shape.estimate:.2f} ({ends}). {meaning}"

    def _lives(self, result: Result) -> list[str]:
        life = result.distribution
        time = self.times[0] if self.mission_times else self.times[1]
        b10 = f"One unit in ten fails by {self.time(life.ppf(0.1))} (B10)" if life.ppf(0.1) < np.inf else ""
        survival = f"A new unit survives {self.time(time)} with a probability of {chance(life.sf(time))}"
        with suppress(FitError):  # a fit on a boundary has no bounds, and its warning says so
            low = result.reliability_interval(time, self.level, side="lower", seed=self.seed)
            survival += (
                f", and at least {chance(low.low)} at {self.level:.0%} confidence ({low.method.replace('_', ' ')})"
            )
            if b10:
                least = result.b_life_interval(0.1, self.level, side="lower", seed=self.seed).low
                b10 += f", and at {self.level:.0%} confidence not before {self.time(least)}"
        beyond = [
            name
            for name, age in [("B10", life.ppf(0.1)), ("that age", time)]
            if 1.5 * self.data.greatest_age < age < np.inf
        ]
        caution = ""
        if beyond:
            caution = f"No unit has run nearly as long as {' or '.join(beyond)}, so this is an extrapolation."
        if time <= life.support()[0]:
            caution += " That certainty is the model's: it allows no failure before its threshold."
        if not self.data.n_failures:
            caution += " With no failure, rely on the bounds alone."
        return [" ".join(filter(None, [b10 and b10 + ".", survival + ".", caution.strip()]))]

    def _parts(self) -> list[str]:
        found = []
        if self.modes:
            name, part = next(iter(self.modes.items()))
            found.append(
                f"The most frequent of {len(self.data.modes)} failure modes is {name}, with {part.n_failures} failures."
            )
            table = self.by_part(dict(list(self.modes.items())[:4])).query("failures >= 5")
            if "shape" in table and len(shapes := table["shape"].dropna()) > 1:
                listed = ", ".join(f"{shape:.1f} for {mode}" for mode, shape in shapes.items())
                found[-1] += f" Taken apart, the modes have shapes of {listed}; above 1 means wear"
                found[-1] += ", though rounded times can raise a shape." if self.rounding_step else "."
        if self.groups:
            try:
                test = fitting.compare_designs(*self.groups.values(), significance=1 - self.level, seed=self.seed)
                verdict = (
                    "differ, so use their own results, not the pooled ones above"
                    if test.rejected
                    else "cannot be told apart"
                )
                found.append(f"The groups {', '.join(self.groups)} {verdict} (p = {test.p_value:.2g}, {test.method}).")
            except FitError:
                found.append("The groups have too few failures to be compared; the figures above pool them.")
        return found
