"""A dissertation abstract on passively redundant aircraft subsystems (Moscow Aviation Institute, 2020)."""

from reliab_lab.studies.redundancy import wording
from reliab_lab.studies.redundancy.claims import claims, ladder_facts
from reliab_lab.studies.redundancy.departures import as_posed, departures
from reliab_lab.studies.redundancy.extension import all_structures, criteria_compared, levels_compared, tables_6_7
from reliab_lab.studies.redundancy.rows import ledger_rows
from reliab_lab.studies.redundancy.selection import REQUIREMENTS, cells, select
from reliab_lab.studies.redundancy.tables import table_1, tables_2_3, tables_4_5

__all__ = [
    "REQUIREMENTS",
    "all_structures",
    "as_posed",
    "cells",
    "claims",
    "criteria_compared",
    "departures",
    "ladder_facts",
    "ledger_rows",
    "levels_compared",
    "select",
    "table_1",
    "tables_2_3",
    "tables_4_5",
    "tables_6_7",
    "wording",
]
