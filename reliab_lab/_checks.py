"""Argument checks shared by the whole package, so that every refusal is worded alike."""

import math
from collections.abc import Collection
from contextlib import suppress
from difflib import get_close_matches
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliab_lab.errors import InputError

Array = NDArray[Any]
TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def number(name: str, value: Any) -> float:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value!r}.")
    return float(value)


def positive(name: str, value: Any) -> float:
    if number(name, value) <= 0:
        raise InputError(f"{name} must be greater than 0, not {value}.")
    return float(value)


def non_negative(name: str, value: Any) -> float:
    if number(name, value) < 0:
        raise InputError(f"{name} must be 0 or more, not {value}.")
    return float(value)


def probability(name: str, value: Any) -> float:
    if not 0 < number(name, value) < 1:
        raise InputError(f"{name} must lie strictly between 0 and 1 (write 0.9 for 90%), not {value}.")
    return float(value)


def whole(name: str, value: Any, least: int = 0) -> int:
    if number(name, value) != int(value) or value < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value}.")
    return int(value)


def choice(name: str, value: Any, options: Collection[str]) -> str:
    if isinstance(value, str) and value in options:
        return value
    lowered = {option.lower(): option for option in options}
    close = get_close_matches(str(value).lower(), lowered, n=1)
    hint = f" Did you mean {lowered[close[0]]!r}?" if close else ""
    raise InputError(f"Unknown {name} {value!r}.{hint} Valid: {', '.join(options) or 'none'}.")


def flag(name: str, value: Any) -> bool:
    words = TRUTH | {"1": True, "0": False}
    return words[choice(f"value for {name}", str(value).strip().lower(), words)]


def floats(name: str, values: Any) -> Array:
    """``values`` as a float array. Dates and flags are refused: NumPy would turn them into numbers silently."""
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "mMbc":
            return array.astype(float, copy=False)
        problem = f"got {array.dtype} values"
    except (TypeError, ValueError) as error:
        problem = str(error)
    raise InputError(f"{name} must be a number or a list of numbers ({problem}).")


def probabilities(name: str, values: Any) -> Array:
    array = floats(name, values)
    if not np.all((array >= 0) & (array <= 1)):
        raise InputError(f"{name} must lie between 0 and 1 (write 0.1 for 10%).")
    return array


def generator(seed: Any) -> np.random.Generator:
    if seed is None or isinstance(seed, np.random.Generator | np.random.SeedSequence | np.random.RandomState):
        return np.random.default_rng(seed)
    return np.random.default_rng(whole("seed", seed))


def from_text(value: Any) -> Any:
    """The number that a string spells, or else ``value`` itself. YAML and command lines leave 1e-6 a string."""
    if isinstance(value, str):
        for convert in (int, float):
            with suppress(ValueError):
                return convert(value)
    return value
