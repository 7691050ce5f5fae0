"""What our results must be near, from quadrature in SciPy. tests/studies/test_cold_standby_pins.py is the route."""

from importlib.resources import files

import pandas as pd


def _read(name: str, index: list[str]) -> pd.DataFrame:
    with (files(__package__) / name).open(encoding="utf-8") as file:
        return pd.read_csv(file).set_index(index)


def endless_sample() -> pd.DataFrame:
    """Each model's fit to an endless sample of pairs of unit scale 1, by unit shape."""
    return _read("pinned_fits.csv", ["unit_shape", "model"])


def expected_places() -> pd.DataFrame:
    """How often each model should take each place by AIC in the thesis's 80 combinations."""
    return _read("pinned_places.csv", ["model"])
