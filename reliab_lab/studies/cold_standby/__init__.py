"""Choosing a life model for a cold-standby pair (bachelor's thesis, Tomsk Polytechnic University, 2019)."""

from reliab_lab.studies.cold_standby.candidates import distribution
from reliab_lab.studies.cold_standby.experiment import Design, averages, simulate
from reliab_lab.studies.cold_standby.printed import (
    TABLE_2,
    appendix,
    averaging,
    exponential_fits,
    follows_thesis,
    printed_best_three,
    printed_choices,
    printed_first_places,
    stopped_early,
    table_2,
    wrong_blocks,
)
from reliab_lab.studies.cold_standby.ranking import best_three, by_divergence, count_places, noise_free, place_counts
from reliab_lab.studies.cold_standby.rows import ledger_rows

__all__ = [
    "TABLE_2",
    "Design",
    "appendix",
    "averages",
    "averaging",
    "best_three",
    "by_divergence",
    "count_places",
    "distribution",
    "exponential_fits",
    "follows_thesis",
    "ledger_rows",
    "noise_free",
    "place_counts",
    "printed_best_three",
    "printed_choices",
    "printed_first_places",
    "simulate",
    "stopped_early",
    "table_2",
    "wrong_blocks",
]
