"""What released copies of notebook 10 call."""

from types import SimpleNamespace

import pandas as pd

from reliab_lab.analysis.preparation import prepared
from reliab_lab.reports.your_life_data import LifeReport, groups_wording, wording
from reliab_lab.reports.your_life_data import details as _details
from reliab_lab.text.message import other_than_doubts

__all__ = ["Report", "details", "groups_wording", "prepared", "wording"]

details = SimpleNamespace(
    in_words=_details.in_words,
    is_worth_showing=_details.is_worth_showing,
    by_group=LifeReport.figures_by_group,
    forecast_plot=LifeReport.forecast_plot,
    forecasts=lambda report: report.forecasts,
    reading=lambda report: other_than_doubts(report.data.reading),
)


class Report(LifeReport):
    @property
    def held_over(self) -> str:  # type: ignore[override]
        return " ".join(super().held_over)

    @property
    def warnings(self) -> list[str]:
        return [*self.doubts, *self.cautions]

    def in_words(self, table: pd.DataFrame, name: str) -> pd.DataFrame:
        return _details.in_words(self, table, name)

    def time(self, value: float) -> str:
        return wording.age(self, value)

    def conclusion(self) -> list[str]:
        if self.by_group:
            return [wording.counts(self), *filter(None, self.answer)]
        told = [wording.lives(self), wording.verdict(self), wording.groups(self), wording.to_come(self)]
        return [f"{wording.counts(self)} {wording.behaviour(self)}".strip(), *filter(None, told)]

    def method_told(self) -> list[str]:
        return wording.method(self)

    def parts_told(self) -> list[str]:
        return wording.parts(self)
