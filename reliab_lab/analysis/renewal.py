"""A renewal process as the rival of the NHPP: does each repair make the machine as good as new?

Parts that wear out then make the rate rise at first, with no ageing.
"""

from dataclasses import dataclass

import numpy as np

from reliab_lab.data.life_data import LifeData
from reliab_lab.errors import FitError
from reliab_lab.fitting import Fit
from reliab_lab.fitting.estimate import fit
from reliab_lab.repairable.histories import Histories
from reliab_lab.repairable.process import RepairForecast
from reliab_lab.repairable.trend import TrendTest, by_score
from reliab_lab.spares import forecast_spares
from reliab_lab.spares.drift import drift

_CLEAR_GAIN = 3.0  # in log-likelihood


@dataclass(frozen=True, eq=False)
class Renewal:
    life: Fit  # a Weibull, fitted to the runs between repairs
    running: np.ndarray  # each machine's time since its last repair
    trend: TrendTest  # whether later runs are shorter, or longer

    def forecast(self, horizon: float, level: float, seed: int) -> RepairForecast:
        found = forecast_spares(self.life.data, horizon=horizon, running_ages=self.running, seed=seed)
        low, high = np.searchsorted(found.demand.cumsum(), [(1 - level) / 2, (1 + level) / 2])
        return RepairForecast(found.expected_demand, int(low), int(high), horizon, level)


def renewal_in(histories: Histories, to_beat: float, significance: float) -> Renewal | None:
    """None unless lives that wear out explain the log clearly better than a log-likelihood of ``to_beat``."""
    gaps = histories.gaps
    if not gaps.all():  # two repairs at once are no wear
        return None
    latest = np.zeros(histories.n_machines)
    latest[histories.machine[histories.is_last]] = histories.age[histories.is_last]
    running = histories.end - latest
    try:
        life = fit(LifeData(gaps, running[running > 0]))
    except FitError:
        return None
    if life.params["shape"] <= 1 or life.log_likelihood < to_beat + _CLEAR_GAIN:
        return None
    lengths = np.concatenate([gaps, running])
    score = drift(np.concatenate([histories.age - gaps, latest]), lengths, np.arange(lengths.size) < gaps.size).score
    return Renewal(life, running, by_score("Cox's test on the runs between repairs", score, significance))
