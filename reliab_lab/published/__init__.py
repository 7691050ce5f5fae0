"""The sources' printed tables, misprints included. An empty cell was not printed or is not legible."""

from importlib.resources import files

import pandas as pd


def table(name: str, as_text: str = "") -> pd.DataFrame:
    """A printed table, such as ``"cold_standby/table_2"``. The column ``as_text`` keeps its printed digits."""
    with (files(__name__) / f"{name}.csv").open(encoding="utf-8") as file:
        return pd.read_csv(file, dtype={as_text: str})
