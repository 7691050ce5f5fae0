"""Clean files of 200,000 rows, against pandas.read_csv, which checks nothing."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import reliab_lab as rl
from benchmarks.measure import duration, heading, row, timed

ROWS = 200_000
TARGET = 8


def main() -> None:
    rng = np.random.default_rng(0)
    times = np.round(1000 * rng.weibull(2, ROWS) + 1, 2)
    plain = {"time": times, "status": rng.choice(["F", "S"], ROWS)}
    more = {"mode": rng.choice(["seal", "bearing"], ROWS), "count": rng.integers(1, 5, ROWS)}
    files = {
        "time and status": plain,
        "whole hours and a flag": {"hours": times.astype(int), "failed": rng.integers(0, 2, ROWS)},
        "serial, time, status, mode and count": {"serial": [f"P-{n}" for n in range(ROWS)], **plain, **more},
    }
    heading("columns", "read_life_data", "pandas.read_csv", "times as long (at most)")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "clean.csv")
        for name, columns in files.items():
            pd.DataFrame(columns).to_csv(path, index=False)
            ours, data = timed(partial(rl.read_life_data, path))
            theirs, frame = timed(partial(pd.read_csv, path))
            if len(data.to_frame()) != len(frame):
                raise SystemExit("The two readers found different numbers of rows.")
            verdict = ", MISSED" if ours > TARGET * theirs else ""
            row(name, duration(ours), duration(theirs), f"{ours / theirs:.1f} ({TARGET}{verdict})")
