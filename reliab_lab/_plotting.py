"""The one door from a result's ``.plot()`` to the plots. matplotlib is loaded only when it is first used."""

from importlib import import_module
from typing import Any


def backend() -> Any:
    return import_module("reliab_lab.plots")
