"""Competing risks: what removing a failure mode would gain. Independent modes give R(t) = Π R_mode(t)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from reliab_lab._checks import Array
from reliab_lab._numerics.jets import log1mexp
from reliab_lab.analysis.life_tables import Result
from reliab_lab.analysis.modes import UNLABELLED
from reliab_lab.distributions.ensemble import Ensemble, Known

_DRAWS = 1000
_MOST_MODES = 8
_B10 = special.logit(np.array([0.1]))


@dataclass(frozen=True)
class _Line:
    """A life, and the share of its risk that each of its modes causes: one row, or a row for each draw."""

    life: Ensemble
    shares: Mapping[str, Array]


class _Without(Ensemble):
    """The lines in series, less the risk of one mode, or of none for ""."""

    def __init__(self, lines: Sequence[_Line], removed: str) -> None:
        left = [(line.life, 1 - line.shares.get(removed, 0.0)) for line in lines]
        self.kept = [(life, share) for life, share in left if np.any(share > 0)]
        self.start = np.min([life.start for life, _ in self.kept], axis=0)

    def logs(self, t: Array) -> tuple[Array, Array]:
        log_sf = np.sum([share * life.logs(t)[1] for life, share in self.kept], axis=0)
        return log1mexp(log_sf), log_sf


def _at_estimate(fitted: Result, failures: Mapping[str, int]) -> _Line:
    total = sum(failures.values())
    return _Line(Known(fitted.distribution), {mode: np.array(count / total) for mode, count in failures.items()})


def _drawn(fitted: Result, failures: Mapping[str, int], rng: np.random.Generator) -> _Line:
    weights = rng.gamma(np.array(list(failures.values())) + 0.5, size=(_DRAWS, len(failures)))
    shares = weights / weights.sum(axis=1, keepdims=True)
    return _Line(fitted.draws(_DRAWS, seed=rng), {mode: shares[:, [place]] for place, mode in enumerate(failures)})


def _figures(lines: Sequence[_Line], removed: str, age: float) -> tuple[Array, Array]:
    """B10, and the reliability at ``age``."""
    life = _Without(lines, removed)
    return life.quantile(_B10, tolerance=1e-5)[:, 0], np.exp(life.logs(np.full((1, 1), age))[1][:, 0])


def gains(
    fits: Mapping[tuple[str, ...], Result], failures: Mapping[str, int], age: float, level: float, seed: int
) -> pd.DataFrame:
    """A row for each of the commonest modes, the greatest gain first. ``fits`` has a life for each line of modes.

    The columns are B10 without the mode; its ``ratio`` to today's, with two-sided bounds; and the reliability at
    ``age`` without the mode, with its lower bound; and the chance that its gain is the greatest. Modes that share a
    line share its risk as they do its failures.
    """
    rng = np.random.default_rng(seed)
    counts = {line: {mode: failures[mode] for mode in line} for line in fits}
    estimated = [_at_estimate(fitted, counts[line]) for line, fitted in fits.items()]
    drawn = [_drawn(fitted, counts[line], rng) for line, fitted in fits.items()]
    rows = {}
    lives_drawn = []
    with np.errstate(all="ignore"):
        today, _ = _figures(estimated, "", age)
        today_drawn, _ = _figures(drawn, "", age)
        for mode in [mode for mode in failures if mode != UNLABELLED][:_MOST_MODES]:
            b10, reliability = _figures(estimated, mode, age)
            b10_drawn, reliability_drawn = _figures(drawn, mode, age)
            lives_drawn.append(b10_drawn)
            ratios = np.nan_to_num(b10_drawn / today_drawn, nan=1.0, posinf=np.inf)
            low, high = np.quantile(ratios, [(1 - level) / 2, (1 + level) / 2], method="inverted_cdf")
            rows[mode] = {
                "failures": failures[mode],
                "b10": b10[0],
                "ratio": b10[0] / today[0],
                "ratio_low": low,
                "ratio_high": high,
                "reliability": reliability[0],
                "reliability_low": np.quantile(reliability_drawn, 1 - level),
            }
    table = pd.DataFrame.from_dict(rows, orient="index")
    table["chance_best"] = np.mean(lives_drawn == np.max(lives_drawn, axis=0), axis=1)
    return table.sort_values(["b10", "reliability"], ascending=False)
