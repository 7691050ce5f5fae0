"""What released copies of notebook 15 call."""

import math
from typing import Any

from reliab_lab.reports.your_repairs import RepairReport, wording

__all__ = ["Report", "wording"]


class Report(RepairReport):
    ROOM = math.inf  # these copies would not show what is held over

    @property
    def summary(self) -> dict[str, Any]:  # type: ignore[override]
        return super().summary()
