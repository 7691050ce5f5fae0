"""The one formatter of numbers, times, percents, probabilities and p-values."""

import math
import re
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd


def number(value: Any, digits: int = 4) -> str:
    """``value`` to so many significant digits, without an exponent where that is readable."""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if not isinstance(value, Real):
        if isinstance(value, pd.Timestamp):
            return str(value).removesuffix(" 00:00:00")
        return "" if value is None or value is pd.NaT or value is pd.NA else str(value)
    if isinstance(value, Integral):
        return str(value)
    real = float(value)
    if not math.isfinite(real):
        return "" if math.isnan(real) else "∞" if real > 0 else "−∞"
    if 10 ** (digits - 1) <= abs(real) < 1e7:
        return f"{real:.0f}"
    return f"{real + 0.0:.{digits}g}"


def amount(value: float, unit: str, digits: int = 3) -> str:
    """Such as "1200 hours". The unit may be empty."""
    return f"{number(float(value), digits)} {unit}".strip()


def with_unit(label: str, unit: str) -> str:
    """A heading such as "Scale, hours"."""
    return f"{label}, {unit}" if unit else label


def counted(count: int, noun: str, plural: str = "") -> str:
    """Such as "1 spare" or "1,200 spares"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {plural or noun + 's'}"


def percent(share: float) -> str:
    """An estimated share: three digits, or two below 10%."""
    return f"{number(100 * float(share), 2 if share < 0.1 else 3)}%"


def exact_percent(share: float) -> str:
    """A share that the user has stated, such as a confidence level, with all of its digits."""
    return f"{100 * share:.10g}%"


def simulated_percent(share: float, decimals: int = 0) -> str:
    """A chance found by simulation, which is never shown as certain or as impossible."""
    least = 10.0 ** -(decimals + 2)
    if share > 1 - least:
        return f"over {1 - least:.{decimals}%}"
    return f"under {least:.{decimals}%}" if share < least else f"{share:.{decimals}%}"


def confidence(level: float) -> str:
    return f"{exact_percent(level)} confidence"


def p_value(value: float) -> str:
    """Such as "p = 0.034" or "p < 0.001"."""
    return "p < 0.001" if value < 0.001 else f"p = {value:.2g}"


def chance(value: float) -> str:
    """A probability with enough digits to show how far it is from 1."""
    if not 0.99 < value < 1:
        return number(float(value), 3)
    return f"{value:.{2 - math.floor(math.log10(1 - value))}f}" if value < 1 - 1e-9 else f"1 − {1 - value:.2g}"


def formula(distribution: Any) -> str:
    """A distribution's repr, rounded for reading."""
    return re.sub(
        r"\d+\.\d+(e[-+]\d+)?", lambda found: number(float(found[0])), repr(distribution).replace(", threshold=0.0", "")
    )
