"""Audits by simulation: the methods side by side, and the default of each kind of analysis."""

from reliab_lab.studies.accuracy import (
    accelerated,
    decisions,
    field,
    future_failures,
    orders,
    repairs,
    systems,
    wording,
)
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
    "decisions",
    "field",
    "future_failures",
    "orders",
    "pooled_coverage",
    "repairs",
    "systems",
    "verdicts",
    "wording",
]
