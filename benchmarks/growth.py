"""Time and peak memory at a usual size and at ten times that, each in a process of its own."""

import resource
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np

import reliab_lab as rl
from benchmarks.measure import duration, heading, row
from reliab_lab.studies import cold_standby
from reliab_lab.studies.accuracy.fleets import FleetDesign
from reliab_lab.studies.weibull_standard import simulated_test

Work = Callable[[], Any]
_OFFICE = "http://schemas.openxmlformats.org"


def study(size: int, folder: Path) -> Work:
    return lambda: cold_standby.simulate(cold_standby.Design(unit_scales=range(100, 100 + size // 400)))


def long_samples(size: int, folder: Path) -> Work:
    return lambda: cold_standby.simulate(cold_standby.Design(sample_size=size))


def _data(size: int) -> rl.LifeData:
    rng = np.random.default_rng(1)
    return simulated_test(
        rl.series(rl.Weibull(0.9, 5000), rl.Weibull(3, 1000)).rvs(size, rng), rng.uniform(500, 1500, size)
    )


def weibull(size: int, folder: Path) -> Work:
    data = _data(size)
    return lambda: rl.fit(data).b_life_interval(0.1)


def regression(size: int, folder: Path) -> Work:
    data = _data(size)
    return lambda: rl.fit(data, method="rank_regression")


def models(size: int, folder: Path) -> Work:
    data = _data(size)
    return lambda: rl.compare(data, ["lognormal", "weibull3", "EW", "weibull_mixture"])


def text(size: int, folder: Path) -> Work:
    with (folder / "a.csv").open("w", encoding="cp1251") as file:
        file.write("Наработка, ч;Состояние\n")
        file.writelines(f"{i + 1},5;{'отказ' if i % 3 else 'работает'}\n" for i in range(size))
    return lambda: rl.read_life_data(folder / "a.csv")


def workbook(size: int, folder: Path) -> Work:
    cells = "".join(f'<row r="{i}"><c r="A{i}"><v>{i}.5</v></c></row>' for i in range(1, size + 1))
    link = f'<Relationships><Relationship Id="r" Type="{_OFFICE}/officeDocument/2006/relationships/'
    with zipfile.ZipFile(folder / "a.xlsx", "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("_rels/.rels", link + 'officeDocument" Target="xl/workbook.xml"/></Relationships>')
        book.writestr(
            "xl/_rels/workbook.xml.rels", link + 'worksheet" Target="worksheets/sheet1.xml"/></Relationships>'
        )
        book.writestr("xl/workbook.xml", '<workbook><sheets><sheet name="A" sheetId="1" r:id="r"/></sheets></workbook>')
        book.writestr("xl/worksheets/sheet1.xml", f"<worksheet><sheetData>{cells}</sheetData></worksheet>")
    return lambda: rl.read_life_data(folder / "a.xlsx")


def _log(size: int) -> rl.RunLog:
    return FleetDesign(rl.Weibull(1.5, 900).rvs, size, history=730, stagger=0.5).log(np.random.default_rng(1))


def run_log(size: int, folder: Path) -> Work:
    _log(size).to_frame().to_csv(folder / "a.csv", index=False)
    return lambda: rl.read_run_log(folder / "a.csv")


def forecast(size: int, folder: Path) -> Work:
    log = _log(size)
    return lambda: rl.forecast_spares(log)


CASES = {
    "study, {:,} fits": (study, 4000),
    "study, samples of {:,}": (long_samples, 1000),
    "Weibull fit and B10 bounds, {:,} rows": (weibull, 100_000),
    "rank regression, {:,} rows": (regression, 100_000),
    "four other models, {:,} rows": (models, 100_000),
    "reading text, {:,} rows": (text, 100_000),
    "reading xlsx, {:,} rows": (workbook, 100_000),
    "reading a run log, {:,} positions": (run_log, 10_000),
    "spares forecast, {:,} positions": (forecast, 10_000),
}


def _measure(case: Callable[[int, Path], Work], size: int) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        work, started = case(size, Path(folder)), time.perf_counter()
        work()
        seconds = time.perf_counter() - started
    status = Path("/proc/self/status")  # on Linux, ru_maxrss would inherit the parent's peak
    if status.exists():
        return seconds, int(status.read_text().split("VmHWM:")[1].split()[0]) / 1e3
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def main() -> None:
    heading("job", "time", "peak memory", "time at ten times the size", "peak memory", "growth in time")
    for name, (case, size) in CASES.items():
        with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
            small, large = pool.map(_measure, [case] * 2, [size, 10 * size])
        figures = [cell for seconds, peak in (small, large) for cell in (duration(seconds), f"{peak:.0f} MB")]
        row(name.format(size), *figures, f"{large[0] / small[0]:.1f}")
