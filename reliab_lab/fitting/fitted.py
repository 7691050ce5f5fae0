"""What every life that is estimated from life data has: bounds, draws, a plot and a display."""

from abc import abstractmethod
from contextlib import suppress
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from reliab_lab import _checks, _plotting
from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData
from reliab_lab.errors import FitError
from reliab_lab.fitting import display
from reliab_lab.fitting.uncertainty.bounds.base import Method
from reliab_lab.fitting.uncertainty.bounds.drawn import DRAWS, AnyQuantity, Drawn
from reliab_lab.fitting.uncertainty.bounds.interval import kind_of
from reliab_lab.fitting.uncertainty.draws.sets import Draws
from reliab_lab.fitting.uncertainty.lives import Bounded
from reliab_lab.fitting.uncertainty.parameters import Parametric
from reliab_lab.text import pointers
from reliab_lab.text.cards import card
from reliab_lab.text.names import capitalised
from reliab_lab.text.numbers import counted

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SLOW = "Bounds are not computed for this display. Ask for them with .summary() and .b_life_interval(0.10)."


class Fitted(pointers.Pointing, Bounded, Parametric[Draws]):
    """A model estimated from life data. It also has bounds on its parameters, and draws of them."""

    _remedies = pointers.FIT

    if TYPE_CHECKING:

        @property
        def model(self) -> str: ...

        @property
        def warnings(self) -> tuple[str, ...]: ...

    @property
    @abstractmethod
    def data(self) -> LifeData: ...

    @property
    @abstractmethod
    def description(self) -> str: ...

    @abstractmethod
    def _bounds(self, method: str | None, seed: int) -> tuple[str, Method]: ...

    @property
    def _has_quick_bounds(self) -> bool:
        """Whether the default bounds take too little time to hold up a display."""
        return True

    @property
    def _method_of_draws(self) -> str:
        return "posterior"

    @cached_property
    def _kept(self) -> dict[tuple[str, int], Any]:
        """Simulations and draws, by name and seed."""
        return {}

    def __getstate__(self) -> dict[str, object]:
        """What is kept is large, and comes back from its seeds."""
        return vars(self) | {"_kept": {}}

    def _drawn(self, method: str | None, seed: int) -> tuple[str, AnyQuantity]:
        if method not in (None, self._method_of_draws):
            raise FitError(f"This bound comes from draws of the parameters, which {method!r} has not. Name no method.")
        key = ("draws", _checks.whole("seed", seed))
        if key not in self._kept:
            self._kept[key] = Drawn(self.draws(DRAWS, seed=key[1]))
        return self._method_of_draws, self._kept[key]

    def _limits(self, parameter: str, tails: Array, method: str | None, seed: int) -> tuple[str, Array]:
        name, bounds = self._bounds(method, seed)
        return name, bounds.parameter(parameter, tails)

    def plot(self, **options: Any) -> "Axes":
        """The data and the fit on probability paper, with its band, its parameters and the counts.

        Parameters
        ----------
        **options
            Passed to ``rl.plots.probability_plot``, such as ``title``, ``unit``, ``level``, ``b_lives`` or ``ax``.

        Returns
        -------
        Axes

        Examples
        --------
        >>> import reliab_lab as rl
        >>> rl.fit(rl.LifeData([30, 49, 82])).plot(ax=rl.plots.figure()).get_title()
        'Weibull probability plot'
        """
        return _plotting.backend().probability_plot(self, **options)

    def _repr_html_(self) -> str:
        lives = None
        if self._has_quick_bounds:
            with suppress(FitError):  # the summary's notes give the reason
                lives = self.b_life_interval(display.FRACTIONS, display.LEVEL)
        bound = partial(self.interval, level=display.LEVEL) if self._has_quick_bounds else None
        parameters = self._summary(bound, display.LEVEL)
        rows = display.fit_rows(parameters, self.distribution, lives, self.model, self.data.time_unit)
        notes = list(dict.fromkeys(parameters["note"]))
        if lives:
            notes.insert(0, f"{kind_of(lives)}.")
        elif not getattr(self, "at_boundary", False):
            notes.append(_SLOW)
        lead = f"{counted(self.data.n_failures, 'failure')} and {counted(self.data.n_suspensions, 'suspension')}."
        return card(capitalised(self.description), *rows, lead=lead, notes=notes, warnings=self.warnings)

    def _explain(self, name: str) -> None:
        """Libraries disagree on what alpha and beta mean, so only a Weibull's are translated."""
        keys = self.params
        others = pointers.WEIBULL_PARAMETERS if self.model in ("weibull", "weibull3") else {}
        remedies = {f"{key} {others.get(key, '')}": f'fit.params["{key}"]' for key in keys}
        remedies[pointers.OTHER_PARAMETERS] = f"fit.params, whose keys are {', '.join(keys)}"
        pointers.explain(type(self).__name__, name, {**remedies, **self._remedies})

    @property
    def _may_be_negative(self) -> bool:
        return "threshold" in self.params or bool(self.distribution.support()[0] < 0)
