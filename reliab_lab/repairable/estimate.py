"""Fitting a repair log, and testing it for a trend."""

from typing import Any

from reliab_lab import _checks
from reliab_lab.data.run_log import RunLog
from reliab_lab.repairable import choice
from reliab_lab.repairable.curves import CURVES
from reliab_lab.repairable.histories import Histories, checked_histories
from reliab_lab.repairable.process import Process
from reliab_lab.repairable.result import RepairFit
from reliab_lab.repairable.trend import TESTS, TrendTest
from reliab_lab.text.message import doubts_among, on_page

MODELS = (*CURVES, "auto")


def fitted(histories: Histories, model: str) -> Process:
    if _checks.choice("model", model, MODELS) == "auto":
        return choice.supported(histories)
    return Process(histories, CURVES[model])


def fit(log: RunLog, model: str = "power_law", *, stopped_at: Any = None) -> RepairFit:
    """Fits a non-homogeneous Poisson process (NHPP) to the repairs of one machine or many, by maximum likelihood.

    The power law expects (t/scale)^shape repairs by age t. A shape below 1 is reliability growth, and one above 1 is
    deterioration. The log-linear curve has the rate exp(gamma0 + gamma1 t).

    Parameters
    ----------
    log
        The machines' runs, as from ``rl.read_run_log(path, ages=True)``. With dates, a machine's age is its days of
        running since its first run in the log.
    model
        "power_law" (Crow-AMSAA) or "log_linear". "auto" takes the power law unless the other fits clearly better, and
        fits only the later ages if neither follows the whole record. Where a second curve fits about as well, its
        bounds on the MTBF, the repairs to come and the overhaul age allow for both.
    stopped_at
        For records that end on a failure: "failure" if that stopped them, or else the age to which they ran on.
        Without it, such a record is taken as stopped by its failure, with a warning if no row closes it.

    Returns
    -------
    RepairFit
        ``params`` and ``log_likelihood``; the present MTBF, the repairs to come and the best overhaul age, with bounds.

    References
    ----------
    MIL-HDBK-189 (1981). Meeker and Escobar (1998), Statistical Methods for Reliability Data.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> log = rl.RunLog(["A"] * 5, durations=[10, 30, 45, 90, 160])
    >>> rl.repairable.fit(log, "power_law", stopped_at=500)
    RepairFit(power_law: shape=0.5176, scale=22.31)
    """
    return RepairFit(fitted(checked_histories(log, stopped_at), model), tuple(map(on_page, doubts_among(log.reading))))


def trend_test(
    log: RunLog, method: str | None = None, significance: float = 0.10, *, stopped_at: Any = None
) -> TrendTest:
    """A trend test: whether repairs come faster, or slower, as the machines age.

    Parameters
    ----------
    log
        The machines' runs, as from ``rl.read_run_log(path, ages=True)``.
    method
        "laplace" and "mil_hdbk" assume a Poisson process, and raise false alarms where repairs cluster.
        "lewis_robinson" allows any distribution of independent gaps. "lawless_nadeau" assumes only that machines are
        independent, and needs five repaired ones. By default, the test that the data support.
    significance
        How often a constant rate may be taken for a trend, in both directions together.
    stopped_at
        As in ``fit``. A failure that stopped its record is left out of the test.

    Returns
    -------
    TrendTest
        ``statistic``, the two-sided ``p_value``, and ``trend``: "worsening", "improving" or "not shown".

    Examples
    --------
    >>> import reliab_lab as rl
    >>> log = rl.RunLog(["A"] * 6, durations=[10, 30, 45, 90, 160, 165], failed=[True] * 5 + [False])
    >>> rl.repairable.trend_test(log, "laplace")
    TrendTest(Laplace: statistic -1.875, p = 0.061, improving)
    """
    significance = _checks.probability("significance", significance)
    histories = checked_histories(log, stopped_at)
    if method is None:
        return choice.verdict(choice.supported(histories), significance)
    return TESTS[_checks.choice("method", method, TESTS)](histories, significance)
