"""What released copies of notebook 12 call."""

from typing import Any

from reliab_lab.reports.your_system import SystemReport, notes, pictures, wording

__all__ = ["Report", "pictures", "wording"]


class Report(SystemReport):
    @property
    def summary(self) -> dict[str, Any]:  # type: ignore[override]
        return super().summary()

    def parts_told(self) -> list[str]:
        return [*self.held_over, *map(notes.on_a_file, self.evidence)]
