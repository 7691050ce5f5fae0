"""Repair logs: against surpyval on a log of a usual size, and growth to a million repairs.

Each library starts from its own form of the data, made beforehand: a RunLog, or arrays.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from surpyval import recurrent

import reliab_lab as rl
from benchmarks.measure import duration, heading, row, timed
from benchmarks.peers import race
from reliab_lab.reports.your_repairs import RepairReport
from reliab_lab.studies.accuracy.repairs import Fleet

SIZES = (10_000, 100_000, 1_000_000)


def made_up(machines: int, repairs: float) -> rl.RunLog:
    return Fleet(machines, repairs, lambda age: age**1.4, youngest=0.5).sample(np.random.default_rng(1))[0]


def differs(ours: Any, theirs: Any) -> str:
    return "" if np.allclose(ours, theirs, rtol=1e-3, atol=0) else "another answer"


def against_surpyval(log: rl.RunLog) -> None:
    runs = log.arrays
    arrays = {"x": runs.stop.copy(), "i": runs.unit.astype(int), "c": (~runs.failed).astype(int)}
    ages = np.unique(runs.stop[runs.failed])

    def our_mean() -> Any:
        return rl.repairable.mean_cumulative(log)["mean"].to_numpy()

    def their_mean() -> Any:
        found = recurrent.NonParametricCounting.fit(**arrays)
        found.mcf_cb(ages)
        return found.mcf(ages)

    def our_fit(model: str) -> list[float]:
        return list(rl.repairable.fit(log, model).params.values())

    tasks: dict[str, tuple[Callable[[], Any], Callable[[], Any]]] = {
        "mean cumulative function with bounds": (our_mean, their_mean),
        "Laplace test": (
            lambda: rl.repairable.trend_test(log, "laplace").statistic,
            lambda: recurrent.laplace(**arrays).statistic,
        ),
        "power law": (partial(our_fit, "power_law"), lambda: recurrent.CrowAMSAA.fit(**arrays).params[::-1]),
        "log-linear": (partial(our_fit, "log_linear"), lambda: recurrent.CoxLewis.fit(**arrays).params),
    }
    for task, (ours, theirs) in tasks.items():
        race(f"{task}, {log.n_failures:,} repairs", 1, ours, {"surpyval": theirs}, differs)


def growth() -> None:
    jobs: dict[str, Callable[[rl.RunLog], Any]] = {
        "mean cumulative function": rl.repairable.mean_cumulative,
        "Laplace test": lambda log: rl.repairable.trend_test(log, "laplace"),
        "power law and present MTBF with bounds": lambda log: rl.repairable.fit(log).mtbf_interval(),
        "first page of the report": lambda log: RepairReport(log).first_page(),
    }
    logs = [made_up(size // 20, 30) for size in SIZES]
    heading("job", *(f"{log.n_failures:,} repairs" for log in logs), "growth in the last step")
    for name, job in jobs.items():
        seconds = [timed(partial(job, log), budget=0.3)[0] for log in logs]
        row(name, *map(duration, seconds), f"{seconds[-1] / seconds[-2]:.1f}")


def main() -> None:
    heading("task", "reliab_lab", "fastest right peer", "ratio (target)", "other peers")
    against_surpyval(made_up(41, 1.75))
    against_surpyval(made_up(500, 30))
    growth()
