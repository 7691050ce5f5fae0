"""What a part's file supports: one life, or its failure modes in series."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from reliab_lab.analysis.choice import Choice
from reliab_lab.analysis.modes import Modes
from reliab_lab.data.life_data import LifeData, from_arrays
from reliab_lab.distributions import Distribution
from reliab_lab.errors import FitError
from reliab_lab.fitting.checks.significance import compare_designs
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.result import Fit
from reliab_lab.fitting.weibayes import Weibayes, weibayes
from reliab_lab.systems.parts import FromFile
from reliab_lab.systems.system import Part
from reliab_lab.systems.voting import series

Fits = Mapping[str, Fit | Weibayes]  # by failure mode, or under "" for all the failures together


@dataclass(frozen=True, eq=False)
class Evidence:
    """One file and the ``parts`` that rest on it. In cold standby a life ``must_end``, or it could not be added."""

    source: FromFile
    parts: tuple[str, ...]
    must_end: bool = False

    @property
    def data(self) -> LifeData:
        return self.source.fit.data

    @cached_property
    def modes(self) -> Modes | None:
        """None unless the file names several."""
        return Modes(self.data) if len(self.data.modes) > 1 and self.data.n_failures else None

    @cached_property
    def _best_fits(self) -> Fits:
        """As the report on life data would choose them, unless the user has named a model."""
        if self.source.is_prescribed:
            return {"": self.source.fit}
        if self.modes and self.modes.differ:
            try:
                return {self.modes.name(line): found for line, found in self.modes.fits.items()}
            except FitError:  # the modes stay together, and the report says so
                pass
        return {"": fit(self.data, Choice(self.data).model)}

    def _is_endless(self, found: Fit | Weibayes) -> bool:
        return self.must_end and found.model == "weibull_limited"

    @property
    def is_made_to_end(self) -> bool:
        """Whether a Weibull stands for a better model, in which some units never fail."""
        return not self.source.is_prescribed and all(map(self._is_endless, self._best_fits.values()))

    @cached_property
    def fits(self) -> Fits:
        if self.is_made_to_end:
            return {mode: fit(found.data) for mode, found in self._best_fits.items()}
        return self._best_fits

    @property
    def pools_unlike_modes(self) -> bool:
        return self.modes is not None and self.modes.differ and len(self.fits) == 1

    @cached_property
    def groups_differ(self) -> bool:
        try:
            designs = [self.data.for_group(name) for name in self.data.groups]
            return len(designs) > 1 and compare_designs(*designs).rejected
        except FitError:  # a group is too small to be fitted
            return False

    def repeated(self, times: int) -> Fits:
        """The fits if the same results had been seen so many times over."""
        return {mode: _repeated(found, times) for mode, found in self.fits.items()}


def _repeated(found: Fit | Weibayes, times: int) -> Fit | Weibayes:
    arrays = found.data.arrays
    data = from_arrays(arrays.changed(count=times * arrays.count))
    return weibayes(data, found.params["shape"]) if isinstance(found, Weibayes) else fit(data, found.model)


def joined(lives: list[Distribution]) -> Distribution:
    return lives[0] if len(lives) == 1 else series(*lives)


def with_bounds(fits: Fits) -> Distribution:
    return joined([Part(found) for found in fits.values()])


def at_estimates(fits: Fits) -> Distribution:
    return joined([found.distribution for found in fits.values()])
