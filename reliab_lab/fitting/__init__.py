"""Weibull analysis to GOST R 50779.27-2017 / IEC 61649, beyond ``rl.fit``, ``rl.compare`` and ``rl.weibayes``."""

from reliab_lab.fitting.checks.advice import Advice, advise
from reliab_lab.fitting.checks.replotting import replot
from reliab_lab.fitting.checks.serial_numbers import find_bad_batch
from reliab_lab.fitting.checks.significance import (
    anderson_darling,
    bias_corrected_shape,
    compare_designs,
    mann_scheuer_fertig,
)
from reliab_lab.fitting.estimate import fit_modes
from reliab_lab.fitting.estimation.model_free import kaplan_meier, turnbull
from reliab_lab.fitting.estimation.rank_regression import critical_r_squared
from reliab_lab.fitting.estimation.ranks import benard_rank, exact_rank, plotting_positions
from reliab_lab.fitting.models.added import add_model
from reliab_lab.fitting.planning.plans import sudden_death, sudden_death_plan, zero_failure_plan
from reliab_lab.fitting.result import Fit
from reliab_lab.fitting.uncertainty.bounds.interval import Interval

__all__ = [
    "Advice",
    "Fit",
    "Interval",
    "add_model",
    "advise",
    "anderson_darling",
    "benard_rank",
    "bias_corrected_shape",
    "compare_designs",
    "critical_r_squared",
    "exact_rank",
    "find_bad_batch",
    "fit_modes",
    "kaplan_meier",
    "mann_scheuer_fertig",
    "plotting_positions",
    "replot",
    "sudden_death",
    "sudden_death_plan",
    "turnbull",
    "zero_failure_plan",
]
