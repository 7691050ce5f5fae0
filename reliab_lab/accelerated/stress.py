"""Life-stress relations: Arrhenius, Eyring, inverse power and exponential.

In each, ln life = intercept + Σ (coefficient × term + fixed part).

Reference: Nelson (1990), Accelerated Testing.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.reading.stresses import unit_in
from reliab_lab.data.reading.words import plain
from reliab_lab.errors import InputError
from reliab_lab.text.names import listed
from reliab_lab.text.numbers import number

RELATIONS = {"arrhenius": "Arrhenius", "power": "inverse power", "exponential": "exponential", "eyring": "Eyring"}
THERMAL = ("arrhenius", "eyring")
TEMPERATURE_UNITS = {"C": "°C", "F": "°F", "K": "K"}
KELVINS_PER_EV = 11605.0  # 1/k as the field's tables round it; the exact value is 0.004% less

_UNIT_WORDS = {
    "C": ("c", "с", "celsius", "centigrade"),  # the second is Cyrillic
    "F": ("f", "fahrenheit"),
    "K": ("k", "к", "kelvin", "kelvins"),
}
_BEFORE_A_UNIT = re.compile(r"^(?:temperature|temp|degrees?|deg|o|t)(?=.)")


def temperature_unit_in(name: str) -> str:
    """C, F or K if the name ends in one, as "oven_C" and "T (°F)" do. Otherwise ""."""
    last_words = re.findall(r"[^\W\d_]+", plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)))[-1:]
    spellings = {*last_words, *(_BEFORE_A_UNIT.sub("", word) for word in last_words)}
    return next((unit for unit, known in _UNIT_WORDS.items() if spellings.intersection(known)), "")


def matched(what: str, name: Any, names: Collection[str]) -> str:
    """The one of ``names`` that is meant. As in a file's header, case and punctuation do not matter."""
    alike = [own for own in names if plain(own) == plain(name)]
    return alike[0] if len(alike) == 1 else _checks.choice(what, name, names)


@dataclass(frozen=True)
class Stress:
    """``unit`` is that of a temperature, and ``known`` a coefficient that is given and not estimated.

    Each term falls as the stress rises, so a positive coefficient means that stress shortens life.
    """

    name: str
    relation: str
    unit: str = ""
    known: float | None = None

    def kelvins(self, values: Array) -> Array:
        if self.unit == "F":
            return (values + 459.67) / 1.8
        return values + 273.15 if self.unit == "C" else values

    def term(self, values: Array) -> Array:
        if self.relation in THERMAL:
            return KELVINS_PER_EV / self.kelvins(values)
        return -np.log(values) if self.relation == "power" else -values

    def fixed_part(self, values: Array) -> Array | float:
        """What this stress adds to ln life with nothing to estimate."""
        part = 0.0 if self.known is None else self.known * self.term(values)
        return part - np.log(self.kelvins(values)) if self.relation == "eyring" else part

    def check(self, values: Array) -> None:
        least = values.min()
        if self.relation in THERMAL and self.kelvins(least) <= 0:
            raise InputError(f"{self.at(least)} is not above absolute zero. Check the value and its unit.")
        if self.relation == "power" and least <= 0:
            raise InputError(
                f"{self.name} is {least:g}, but the inverse power relation needs a stress above 0. Take the "
                "exponential relation, or a scale that starts from no stress."
            )

    @property
    def coefficient_name(self) -> str:
        if self.relation in THERMAL:
            return "activation energy"
        return "exponent" if self.relation == "power" else "coefficient"

    @property
    def symbol(self) -> str:
        """The unit to write after a value: a temperature's, or one that ends the name, as in "voltage_kV"."""
        return TEMPERATURE_UNITS[self.unit] if self.unit else unit_in(self.name)

    def at(self, value: float) -> str:
        """Such as "85 °C", "35 kV" or "load 35"."""
        figure = number(float(value), 6)
        return f"{figure} {self.symbol}" if self.symbol else f"{self.name} {figure}"


def checked_stress(name: str, relation: Any, temperature_unit: str | None, known: float | None) -> Stress:
    relation = _checks.choice("relation", str(relation).lower(), RELATIONS)
    if relation not in THERMAL:
        return Stress(name, relation, known=known)
    named = temperature_unit_in(name)
    if temperature_unit is None and not named:
        raise InputError(
            f"The name {name!r} does not say whether its temperatures are in °C, °F or K, and the answer depends on "
            "that. Set temperature_unit to C, F or K, or end the name with the unit."
        )
    unit = named
    if temperature_unit is not None:
        spelt = temperature_unit_in(str(temperature_unit)) or temperature_unit
        unit = _checks.choice("temperature_unit", spelt, TEMPERATURE_UNITS)
    if named and unit != named:
        raise InputError(
            f"The name {name!r} says {TEMPERATURE_UNITS[named]}, but temperature_unit says {TEMPERATURE_UNITS[unit]}. "
            "Correct the name, or leave temperature_unit out."
        )
    return Stress(name, relation, unit, known)


def numbers_by_stress(what: str, given: Any, names: Collection[str]) -> dict[str, float]:
    if not hasattr(given, "items"):
        raise InputError(f"{what} must give a number under a stress's name, as in {{{next(iter(names))!r}: 1}}.")
    return {
        matched(f"stress in {what}", name, names): _checks.number(f"{name} in {what}", value)
        for name, value in given.items()
    }


def checked_conditions(what: str, given: Any, stresses: Sequence[Stress]) -> dict[str, float]:
    """A value for each stress, in their order."""
    values = numbers_by_stress(what, given, [stress.name for stress in stresses])
    for stress in stresses:
        if stress.name not in values:
            raise InputError(f"There is no value for {stress.name!r} in {what}. Give one for every stress.")
        stress.check(np.array([values[stress.name]]))
    return {stress.name: values[stress.name] for stress in stresses}


def design_of(stresses: Sequence[Stress], values: Mapping[str, Any]) -> tuple[Array, Array]:
    """For each record a row of 1 and the terms whose coefficients are estimated; and the fixed part of its ln life."""
    columns = {stress: np.atleast_1d(values[stress.name]) for stress in stresses}
    ones = np.ones(columns[stresses[0]].size)
    terms = [stress.term(column) for stress, column in columns.items() if stress.known is None]
    fixed = np.zeros(ones.size)
    for stress, column in columns.items():
        fixed += stress.fixed_part(column)
    return np.column_stack([ones, *terms]), fixed


def in_words(stresses: Sequence[Stress], conditions: Mapping[str, float]) -> str:
    if len({stress.symbol or stress.name for stress in stresses}) < len(stresses):  # the units would not tell which
        return listed([f"{stress.name} {number(conditions[stress.name], 6)}" for stress in stresses])
    return listed([stress.at(conditions[stress.name]) for stress in stresses])
