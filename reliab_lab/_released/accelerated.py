"""What released copies of notebook 14 call."""

from types import SimpleNamespace

from reliab_lab.reports.your_test import AcceleratedReport, read_test
from reliab_lab.reports.your_test import wording as _wording
from reliab_lab.reports.your_test.report import CAPTIONS
from reliab_lab.text.message import other_than_doubts

__all__ = ["Report", "read_test", "wording"]

wording = SimpleNamespace(**vars(_wording), reading=lambda report: other_than_doubts(report.data.reading))


class Report(AcceleratedReport):
    def caption(self, kind: str = "paper") -> str:  # type: ignore[override]
        return CAPTIONS[kind]
