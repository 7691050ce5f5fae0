"""Reads life data from a plain CSV file."""

from pathlib import Path

import pandas as pd

from reliab_lab.data.life_data import LifeData


def read_life_data(source: str | Path) -> LifeData:
    """Reads the columns time, status (F, S, I) and optionally count, time_end, entry and mode."""
    frame = pd.read_csv(source)
    numbers = {"count": "count", "end": "time_end", "entry": "entry"}
    more = {key: frame[name].to_numpy(float) for key, name in numbers.items() if name in frame}
    if "mode" in frame:
        more["mode"] = frame["mode"].fillna("").to_numpy(object)
    status = frame["status"].map("FSI".index).to_numpy()
    return LifeData._from_columns(frame["time"].to_numpy(float), status, lambda i: f"{source}, row {i + 2}", **more)
