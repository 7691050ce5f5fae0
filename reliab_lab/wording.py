"""Numbers and distributions as short text."""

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


def counted(count: int, noun: str, plural: str = "") -> str:
    """Such as "1 spare" or "1,200 spares"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {plural or noun + 's'}"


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
