"""Fits an accelerated life test."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from reliab_lab import _checks
from reliab_lab.accelerated.model import LINES, StressModel
from reliab_lab.accelerated.result import AcceleratedFit
from reliab_lab.accelerated.stress import Stress, checked_stress, matched, numbers_by_stress
from reliab_lab.data.life_data import LifeData, checked_data, from_arrays
from reliab_lab.errors import InputError
from reliab_lab.text.names import listed

_OWN_KEYS = ("intercept", "shape", "sigma")


def fit(
    data: LifeData,
    stresses: Mapping[str, str],
    model: str = "weibull",
    *,
    known: Mapping[str, float] | None = None,
    temperature_unit: str | None = None,
    leave_out: Mapping[str, float] | Sequence[Mapping[str, float]] | None = None,
) -> AcceleratedFit:
    """Fits a constant-stress accelerated life test, all its levels together, by maximum likelihood.

    This is the accelerated failure time (AFT) model ln T = Xβ + σW, where X holds a term for each stress. Stress
    changes the scale of the life, and leaves its shape. The effects of several stresses multiply. The records may be
    right-censored, interval-censored, left-censored or left-truncated.

    Parameters
    ----------
    data
        Life data with stresses, from ``rl.read_life_data(path, stress_columns=[...])`` or ``rl.LifeData``.
    stresses
        The relation for each stress. With T in kelvins and b the coefficient, life is proportional to:

        - "arrhenius": exp(11605 b/T), where b is the activation energy in eV.
        - "eyring": the same, divided by T.
        - "power": S^−b, where b is the exponent.
        - "exponential": exp(−b S).
    model
        "weibull", "lognormal" or "exponential".
    known
        Coefficients to take as given, by stress. No bound covers an error in them.
    temperature_unit
        "C", "F" or "K". It is needed unless the stress's name ends in the unit, as "oven_C" and "T (°F)" do.
    leave_out
        A level whose units are not to be used, such as ``{"oven_C": 175}``, or a list of levels.

    Returns
    -------
    AcceleratedFit
        Its ``at`` gives the life in use.

    Raises
    ------
    FitError
        If units failed at only one level of a stress whose coefficient is not ``known``.

    References
    ----------
    Nelson (1990), Accelerated Testing. Meeker and Escobar (1998), Statistical Methods for Reliability Data.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> oven = [125, 125, 125, 150, 150, 150, 150, 125]
    >>> data = rl.LifeData([610, 950, 1300, 140, 260, 310, 420], [1500], stresses={"oven_C": oven})
    >>> test = rl.accelerated.fit(data, {"oven_C": "arrhenius"})
    >>> b10 = test.at({"oven_C": 85}).b_life_interval(0.10, side="lower")
    >>> print(f"{test.params['oven_C']:.2f} eV; B10 in use {b10.estimate:.0f}, and at least {round(b10.low, -2):.0f}")
    0.83 eV; B10 in use 9107, and at least 2300
    """
    checked_data(data)
    model = _checks.choice("model", model, LINES)
    checked = _checked_stresses(data, stresses, known, temperature_unit)
    if leave_out is not None:
        data = _without(data, leave_out)
    for stress in checked:
        stress.check((data.arrays.stress or {})[stress.name])
    return AcceleratedFit(StressModel.fitted(data, checked, model))


def _checked_stresses(data: LifeData, given: Any, known: Any, temperature_unit: str | None) -> tuple[Stress, ...]:
    if not isinstance(given, Mapping) or not given:
        raise InputError(f'stresses must give the relation for each, as in {{"oven_C": "arrhenius"}}, not {given!r}.')
    if not data.stresses:
        raise InputError(
            f"These data record no stress. Read them with rl.read_life_data(path, stress_columns={list(given)!r}), or "
            "give rl.LifeData its stresses."
        )
    relations = {matched("stress", name, data.stresses): relation for name, relation in given.items()}
    for name in relations.keys() & _OWN_KEYS:
        raise InputError(f"A stress cannot be called {name!r}, which names a parameter. Rename it.")
    coefficients = {} if known is None else numbers_by_stress("known", known, relations)
    return tuple(
        checked_stress(name, relation, temperature_unit, coefficients.get(name)) for name, relation in relations.items()
    )


def _without(data: LifeData, leave_out: Any) -> LifeData:
    values = data.arrays.stress or {}
    left_out = np.zeros(data.arrays.time.size, dtype=bool)
    for given in leave_out if isinstance(leave_out, list | tuple) else [leave_out]:
        level = numbers_by_stress("leave_out", given, data.stresses)
        if not level:
            continue
        is_there = np.all([np.isclose(values[name], value, rtol=1e-9, atol=0) for name, value in level.items()], axis=0)
        if not is_there.any():
            named = listed([f"{name} {value:g}" for name, value in level.items()])
            raise InputError(f"leave_out: no unit was tested at {named}. Give a level as it stands in the data.")
        left_out |= is_there
    if left_out.all():
        raise InputError("leave_out names every level, so nothing is left to fit.")
    return from_arrays(data.arrays.select(~left_out), data.reading, data.time_unit)
