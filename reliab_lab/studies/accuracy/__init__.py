"""Audits by simulation: the methods side by side, and the default of each kind of analysis."""

from reliab_lab.studies.accuracy import accelerated, field, future_failures, orders, repairs, systems, wording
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
    "accelerated",
    "audit",
    "bias",
    "coverage",
    "field",
    "future_failures",
    "orders",
    "pooled_coverage",
    "repairs",
    "systems",
    "verdicts",
    "wording",
]
