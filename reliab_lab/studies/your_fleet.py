"""A released import path. The code is in ``reliab_lab.reports.spares.wording``."""

from reliab_lab.reports.spares.wording import back_test_verdict, conclusion, doubts, replacement_verdict

__all__ = ["back_test_verdict", "conclusion", "doubts", "replacement_verdict"]
