"""The graphical half of the standard. Every pin is worked here again, without the package."""

import mpmath as mp
import numpy as np
import pytest
from pytest import approx
from scipy import optimize, special, stats

from reliab_lab import published
from reliab_lab.fitting import benard_rank
from reliab_lab.fitting.estimation import ranks
from reliab_lab.studies import weibull_standard as standard
from reliab_lab.studies.weibull_standard import annex_e, graphical
from reliab_lab.studies.weibull_standard.richer_models import annex_b_checks

E_1 = [12, 20, 34, 65, 91, 134, 178, 246, 378, 512]
E_5_AT_RISK = {12: 11, 65: 8, 91: 7, 178: 5, 378: 3, 450: 2}


@pytest.fixture(scope="module")
def rows():
    return {row.item: row for row in standard.graphical_rows() + standard.relay_rows()}


def least_squares(x, y):
    """Slope and intercept of y on x."""
    (slope, intercept), _ = mp.qr_solve(mp.matrix([[value, 1] for value in x]), mp.matrix(y))
    return slope, intercept


def hazard_points(at_risk):
    hazards = np.cumsum([mp.mpf(1) / units for units in at_risk.values()])
    return [mp.log(time) for time in at_risk], [mp.log(hazard) for hazard in hazards]


def binomial_rank(level, n, rank):
    """The percentage failed at which at least ``rank`` of ``n`` fail with probability ``level`` per cent."""

    def excess(p):
        return sum(mp.binomial(n, k) * p**k * (1 - p) ** (n - k) for k in range(rank, n + 1)) - mp.mpf(level) / 100

    return 100 * mp.findroot(excess, (0, 1), solver="bisect")


def plain_critical_r_squared():
    lives = np.sort(np.random.default_rng(7).weibull(2, (200_000, 40)))[:, :20]
    heights = np.log(-np.log(1 - (np.arange(1, 21) - 0.3) / 40.4))
    return np.quantile(stats.pearsonr(*np.broadcast_arrays(np.log(lives), heights), axis=1).statistic ** 2, 0.1)


def independent_values():
    values = {"Table 3, rank % 2": 100 * (mp.mpf(5 * 9 / 8 + 9) / 6 - 0.3) / 8.4}
    values["Annex B: critical r²"] = plain_critical_r_squared()
    for level, n, rank in [(5, 14, 11), (5, 19, 12), (50, 11, 1), (50, 11, 8)]:
        values[f"Annex C, {level}% rank {rank} of {n}"] = binomial_rank(level, n, rank)

    heights = [mp.log(-mp.log(1 - (rank - 0.3) / 10.4)) for rank in range(1, 11)]
    slope, intercept = least_squares([mp.log(time) for time in E_1], heights)
    values["E.1, y on x: scale"] = mp.exp(-intercept / slope)

    x, y = hazard_points(E_5_AT_RISK)
    slope, intercept = least_squares(x, y)
    values["E.5: scale"] = mp.exp(-intercept / slope)
    values["Table E.5, H 5"] = mp.exp(y[4])
    for failure in (1, 4):
        values[f"Table E.5, ln t {failure}"] = x[failure - 1]
        values[f"Table E.5, ln H {failure}"] = y[failure - 1]

    relays = published.table("weibull_standard/annex_e_relays")
    for mode, failed in relays.groupby("mode"):
        x, y = hazard_points({cycles / 2000: 30 - place for place, cycles in failed["cycles"].items()})
        slope, intercept = least_squares(y, x)
        values[f"Relays, {mode}: shape"] = 1 / slope
        values[f"Relays, {mode}: scale"] = mp.exp(intercept)
    return values


def test_every_pin_comes_from_another_route(rows):
    values = independent_values()
    assert {item for item, row in rows.items() if row.verdict != "agrees"} == set(values)
    for item, value in values.items():
        assert rows[item].verdict != "disagrees", item
        assert float(value) == approx(rows[item].fault.true_value, abs=rows[item].fault.tolerance), item


def test_only_the_relays_and_the_critical_value_have_no_known_cause(rows):
    unknown = [item.split(":")[0].split(",")[0] for item, row in rows.items() if row.verdict == "unexplained"]
    assert unknown == ["Annex B"] + ["Relays"] * 4


def test_the_stated_causes_give_the_printed_numbers(rows):
    assert round(100 * (2.438 - 0.3) / 8.4, 1) == rows["Table 3, rank % 2"].published
    assert round(np.exp(4.5403 / 0.8839), 2) == rows["E.1, y on x: scale"].published
    assert round(np.exp(4.338 / 0.729)) == rows["E.5: scale"].published
    for item, row in rows.items():
        if item.startswith("Table E.5") and row.fault:
            assert f"{row.computed:.3f}".replace("8", "6") == f"{row.published:.3f}".replace("8", "6"), item


def test_annex_c_itself_contradicts_its_four_odd_entries(rows):
    printed = standard.annex_c().set_index(["level_percent", "n", "rank"])["printed"]
    assert len(printed) == 1303
    assert printed.index.is_unique
    for (level, n, rank), text in printed.items():
        row = rows[f"Annex C, {level}% rank {rank} of {n}"]
        if row.fault:
            mirror = printed[100 - level, n, n + 1 - rank]
            assert mirror in row.fault.reason
            assert 100 - float(mirror) == approx(row.computed, abs=0.005)
            assert sum(a != b for a, b in zip(text, f"{row.computed:.2f}", strict=True)) == 1


def disagreeing(prefix):
    found = [row for row in standard.graphical_rows() if row.item.startswith(prefix)]
    return np.mean([row.verdict == "disagrees" for row in found])


def test_annex_c_tells_exact_ranks_from_wrong_ones(monkeypatch):
    monkeypatch.setattr(graphical, "exact_rank", lambda rank, n, level: special.betaincinv(rank, n - rank + 2, level))
    assert disagreeing("Annex C") > 0.99
    monkeypatch.setattr(graphical, "exact_rank", lambda rank, n, level: benard_rank(rank, n))
    assert disagreeing("Annex C, 50%") > 0.8


def test_table_e3_tells_benards_ranks_from_mean_ranks(monkeypatch):
    monkeypatch.setattr(ranks, "benard_rank", lambda rank, n: rank / (n + 1))
    assert disagreeing(("E.3", "Table E.3, median rank", "Table E.3, height")) == 1


def test_what_is_said_of_the_relays_lines():
    lines = annex_e.relay_lines()
    misses = abs(lines.xs("x on y", level=1) / lines.xs("printed", level=1) - 1)
    assert (misses < 0.015).to_numpy().tolist() == [[True, True], [False, True]]
    erosion = lines.loc["contact erosion", "shape"]
    assert erosion["y on x"] < erosion["printed"] < erosion["x on y"]


def test_annex_b_gains_against_scipy():
    failures = np.array([5, 10, 17, 32, 32, 33, 34, 36, 54, 55, 55, 58, 58, 61, 64, 65, 65, 66, 67, 68])

    def weibull(time, shape, scale):
        """Density and reliability."""
        survival = np.exp(-((time / scale) ** shape))
        return shape / scale * (time / scale) ** (shape - 1) * survival, survival

    def threshold(time, shape, scale, shift):
        return weibull(time + shift, shape, scale)

    def mixture(time, shape_1, scale_1, shape_2, scale_2, odds):
        return (odds * np.array(weibull(time, shape_1, scale_1)) + weibull(time, shape_2, scale_2)) / (1 + odds)

    def competing(time, shape_1, scale_1, shape_2, scale_2):
        density_1, survival_1 = weibull(time, shape_1, scale_1)
        density_2, survival_2 = weibull(time, shape_2, scale_2)
        return density_1 * survival_2 + density_2 * survival_1, survival_1 * survival_2

    def deviance(model, start):
        def at(logs):
            density, survival = model(failures, *np.exp(logs))
            return -2 * (np.log(density).sum() + 20 * np.log(survival[-1]))

        return optimize.minimize(at, np.log(start), method="Nelder-Mead", options={"maxfev": 5000}).fun

    starts = {threshold: [5, 150, 70], mixture: [1.5, 40, 8, 75, 0.5], competing: [1, 150, 8, 75]}
    gains = [deviance(weibull, [2, 80]) - deviance(model, start) for model, start in starts.items()]
    table = annex_b_checks(repeats=4)
    assert table["gain"].tolist() == approx(gains, abs=1e-3)
    assert table["p by χ²"].tolist() == approx(stats.chi2.sf(gains, [1, 3, 2]), abs=1e-3)
    assert table.loc["weibull_competing", "p by simulation"] == 1 / 5  # about one true Weibull in 100 gains as much
