"""The ways in which a description may give a part: a file, a distribution, a failure rate or a plain reliability."""

import io
import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from reliab_lab import _checks
from reliab_lab.data.life_data import LifeData
from reliab_lab.data.reading.life import read_life_data
from reliab_lab.data.reading.settings import SWITCHES
from reliab_lab.data.reading.words import UNITS, plain
from reliab_lab.distributions import Distribution, Exponential, Gamma, KwCWG, Loglogistic, Lognormal, Normal, Weibull
from reliab_lab.errors import InputError
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.result import Fit
from reliab_lab.fitting.weibayes import Weibayes, weibayes
from reliab_lab.systems.places import DescriptionError, Place, at, check_keys

FAMILIES: dict[str, Any] = {
    "weibull": Weibull,
    "exponential": Exponential,
    "lognormal": Lognormal,
    "normal": Normal,
    "gamma": Gamma,
    "loglogistic": Loglogistic,
    "kw_cwg": KwCWG,
}
_READING = list(read_life_data.__kwdefaults__ or {})
_FORMS = ("file", "distribution", "failure_rate", "mtbf", "reliability")
_LARGEST_LOG = 600  # of a scale that a float can hold, with room to work


@dataclass(frozen=True)
class GivenLife:
    life: Distribution


@dataclass(frozen=True)
class GivenRate:
    """A failure rate or an MTBF, which stands for a rate that is the same at every age."""

    life: Distribution


@dataclass(frozen=True)
class GivenReliability:
    """One point of a life. Without a ``shape``, ``life`` has a constant rate, which the user has not vouched for."""

    life: Distribution
    reliability: float
    time: float
    shape: float | None


@dataclass(frozen=True, eq=False)
class FromFile:
    """``fit`` is of all the failures together. ``is_prescribed`` tells whether the user named its model or shape."""

    fit: Fit | Weibayes
    file_name: str
    is_prescribed: bool

    @property
    def life(self) -> Distribution:
        return self.fit.distribution


Described = GivenLife | GivenRate | GivenReliability | FromFile


class PartReader:
    """``uploads`` holds, by name, the content of files that are not on disk."""

    def __init__(self, time_unit: str, mission_time: float | None, uploads: Mapping[str, bytes]) -> None:
        self._time_unit = time_unit
        self._mission_time = mission_time
        self._uploads = uploads
        self._file_unit = ""
        # Parts that rest on the same data err alike, so they must come out as one object.
        self._data: dict[str, LifeData] = {}
        self._fitted: dict[tuple[LifeData, str, Any], FromFile] = {}

    def read(self, spec: Any, place: Place) -> Described:
        forms = [form for form in _FORMS if isinstance(spec, Mapping) and form in spec]
        if not forms:
            raise DescriptionError(
                place,
                "give a distribution with its parameters, or a file of life data, or a reliability, failure_rate or "
                "mtbf, as in {reliability: 0.99}.",
            )
        if len(forms) > 1:
            raise DescriptionError(place, f"give only one of {' and '.join(forms)}.")
        match forms[0]:
            case "file":
                return self._from_file(spec, place)
            case "distribution":
                return _given_life(spec, place)
            case "reliability":
                return self._given_reliability(spec, place)
            case _:
                return _given_rate(spec, place)

    def _given_reliability(self, spec: Mapping[str, Any], place: Place) -> GivenReliability:
        check_keys(spec, place, ["reliability"], ["at", "shape"])
        with at(*place, "reliability"):
            if _checks.from_text(spec["reliability"]) == 1:
                raise InputError("A part that cannot fail needs no place in the system. Leave it out.")
            reliability = _checks.probability("reliability", _checks.from_text(spec["reliability"]))
        time = _positive(spec, "at", place) or self._mission_time
        if time is None:
            raise DescriptionError(place, "say for what time this reliability holds, as in at: 1000.")
        shape = _positive(spec, "shape", place)
        hazard = -math.log(reliability)
        log_scale = math.log(time) - math.log(hazard) / (shape or 1)
        if abs(log_scale) > _LARGEST_LOG:
            raise DescriptionError(place, "these values give no life that can be computed. Check them.")
        scale = math.exp(log_scale)
        life = Exponential(scale) if shape is None else Weibull(shape, scale)
        return GivenReliability(life, reliability, time, shape)

    def _from_file(self, spec: Mapping[str, Any], place: Place) -> FromFile:
        check_keys(spec, place, ["file"], ["model", "shape", *_READING])
        with at(*place, "file"):
            data = self._read_data(spec)
        model = spec.get("model", "weibull")
        shape = _checks.from_text(spec.get("shape"))
        key = data, str(spec.get("model")), str(shape)
        with at(*place):
            if "shape" in spec and model != "weibull":
                raise InputError("A given shape belongs to the Weibull. Leave out shape or model.")
            if shape is None and not data.n_failures:
                raise InputError(
                    "There are no failures in its file, so no life can be fitted. Add a Weibull shape from "
                    "experience, such as shape: 1 for a constant failure rate or shape: 2 for wear."
                )
            if key not in self._fitted:
                result = fit(data, model) if shape is None else weibayes(data, shape)
                is_prescribed = "model" in spec or shape is not None
                self._fitted[key] = FromFile(result, Path(str(spec["file"])).name, is_prescribed)
        return self._fitted[key]

    def _read_data(self, spec: Mapping[str, Any]) -> LifeData:
        settings = {key: _argument(key, spec[key]) for key in _READING if key in spec}
        source = spec["file"]
        is_path = isinstance(source, str | Path)
        key = repr((Path(source).resolve() if is_path else id(source), settings))
        if key not in self._data:
            if is_path and source in self._uploads:
                source = io.BytesIO(self._uploads[spec["file"]])
                source.name = spec["file"]
            self._data[key] = read_life_data(source, **settings)
            self._check_unit(self._data[key].time_unit)
        return self._data[key]

    def _check_unit(self, unit: str) -> None:
        if unit not in UNITS.values():
            return
        ours = UNITS.get(plain(self._time_unit))
        if ours and unit != ours:
            raise InputError(f"Its times are in {unit}, but time_unit is {self._time_unit}. Use one unit throughout.")
        if self._file_unit and unit != self._file_unit:
            raise InputError(f"Its times are in {unit}, but another file's are in {self._file_unit}. Use one unit.")
        self._file_unit = unit


def _argument(name: str, value: Any) -> Any:
    """An experiment file leaves yes and no as text."""
    return _checks.flag(name, value) if name in SWITCHES and value is not None else value


def _positive(spec: Mapping[str, Any], key: str, place: Place) -> float | None:
    if key not in spec:
        return None
    with at(*place, key):
        return _checks.positive(key, _checks.from_text(spec[key]))


def _given_life(spec: Mapping[str, Any], place: Place) -> GivenLife:
    with at(*place, "distribution"):
        family = FAMILIES[_checks.choice("distribution", spec["distribution"], FAMILIES)]
    names = [item.name for item in fields(family) if item.init]
    optional = [name for name in names if hasattr(family, name)]  # a default is an attribute of the class
    needed = [name for name in names if name not in optional]
    check_keys(spec, place, ["distribution", *needed], optional)
    with at(*place):
        return GivenLife(family(**{name: _checks.from_text(spec[name]) for name in names if name in spec}))


def _given_rate(spec: Mapping[str, Any], place: Place) -> GivenRate:
    rate = _positive(spec, "failure_rate", place)
    if rate is None:
        check_keys(spec, place, ["mtbf"], [])
        mtbf: Any = _positive(spec, "mtbf", place)
    else:
        check_keys(spec, place, ["failure_rate"], ["per"])
        mtbf = (_positive(spec, "per", place) or 1.0) / rate
    with at(*place):
        return GivenRate(Exponential(mtbf))
