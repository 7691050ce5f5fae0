"""Audits by simulation: the methods side by side, the default on field data, and systems of fitted parts."""

from reliab_lab.studies.accuracy import field, future_failures, orders, systems, wording
from reliab_lab.studies.accuracy.methods import (
    CENSORING,
    QUANTITIES,
    TRUTH,
    audit,
    bias,
    coverage,
    pooled_coverage,
    verdicts,
)

__all__ = [
    "CENSORING",
    "QUANTITIES",
    "TRUTH",
    "audit",
    "bias",
    "coverage",
    "field",
    "future_failures",
    "orders",
    "pooled_coverage",
    "systems",
    "verdicts",
    "wording",
]
