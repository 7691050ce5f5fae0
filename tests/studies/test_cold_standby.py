from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, optimize, stats

import reliab_lab as rl
from reliab_lab import plots, published
from reliab_lab.distributions.kwcwg import SUBMODELS
from reliab_lab.studies import cold_standby as study
from reliab_lab.studies.cold_standby.rows import _printed_fits
from reliab_lab.studies.cold_standby.sampling import accepted_samples
from reliab_lab.workbench import ledger

DESIGN = study.Design(unit_shapes=[0.5, 1.5])


@pytest.fixture(scope="module")
def fits():
    return study.simulate(DESIGN)


@pytest.fixture(scope="module")
def limits():
    return study.noise_free(DESIGN)


def moment_error(lives, system):
    return abs(lives.mean(axis=1) / system.mean() - 1) + abs(lives.std(axis=1, ddof=1) / system.std() - 1)


def test_samples_pass_the_rule_and_share_no_value():
    lives = DESIGN.lives(0.5, 100)
    assert moment_error(lives, DESIGN.system(0.5, 100)).max() <= 5e-4
    assert np.unique(lives).size == 5000


def test_sampling_against_the_literal_redraw_loop():
    system, rng = DESIGN.system(0.8, 1), np.random.default_rng(1)
    drawn = rng.weibull(0.8, (2, 60000, 41)).sum(axis=0)
    literal = drawn[moment_error(drawn, system) <= 0.03]
    paired = np.vstack([accepted_samples(system, 41, 5, 0.03, rng) for _ in range(250)])
    halves = lambda x, axis: x[:, :20].mean(axis=axis)  # noqa: E731
    for statistic in (np.max, np.min, np.mean, np.std, stats.skew, halves):
        assert stats.ks_2samp(statistic(literal, axis=1), statistic(paired, axis=1)).pvalue > 0.005


def test_a_hopeless_tolerance_is_refused():
    with pytest.raises(rl.InputError, match="Raise the tolerance"):
        accepted_samples(DESIGN.system(1, 1), 20, 5, 1e-9, np.random.default_rng(1))


def test_a_row_of_fits_describes_its_own_sample(fits):
    lives, exact = DESIGN.lives(1.5, 750)[3], DESIGN.system(1.5, 750)
    for _, row in fits.query("unit_shape == 1.5 and unit_scale == 750 and sample == 3").iterrows():
        model = study.distribution(row)
        assert row["minus_two_loglik"] == pytest.approx(-2 * model.logpdf(lives).sum(), abs=1e-6)
        assert row["sd_error_percent"] == pytest.approx(100 * abs(model.std() / exact.std() - 1), abs=1e-5)


def test_a_combination_does_not_depend_on_its_company_or_the_workers(fits):
    alone = study.simulate(study.Design([750], [0.5, 1.5]), n_jobs=2)
    pd.testing.assert_frame_equal(alone, fits.query("unit_scale == 750").reset_index(drop=True), check_exact=True)


def test_divergences_against_an_independent_quadrature(limits):
    expected = {"EW": [0.003, 0.008], "CWG": [0.957, 0.803], "W": [8.028, 7.287]}
    for model, values in expected.items():
        assert_allclose(limits["kl_x1000"].xs(model, level="model"), values, atol=5e-4)


def verdicts(fits, design=DESIGN):
    return ledger.to_frame("", study.ledger_rows(fits, design)).set_index("item")["verdict"]


def with_the_weibull_for(model, fits):
    """As if the search for this model had never left the plain Weibull."""
    weibull = fits[fits["model"] == "W"].assign(model=model)
    weibull = weibull.fillna(dict.fromkeys(SUBMODELS[model], 1.0))
    return pd.concat([fits[fits["model"] != model], weibull], ignore_index=True)


@pytest.mark.parametrize("model", ["EW", "CWG", "Kw-E"])
def test_the_weibull_in_place_of_a_model_makes_its_rows_disagree(fits, model):
    found = verdicts(with_the_weibull_for(model, fits))
    own = found.index.str.contains(f", {model}: ")
    assert found[own].index.str.endswith("less the Weibull's").sum() >= 8
    assert set(found[own]) == {"disagrees"}
    assert "disagrees" not in set(found[~own])


def test_no_row_lets_the_weibull_pass_within_the_honest_tolerance(fits):
    rows = [row for row in study.ledger_rows(fits, DESIGN) if row.item.endswith("less the Weibull's")]
    assert len(rows) > 10
    assert {replace(row, computed=0.0).verdict for row in rows} == {"disagrees"}


def test_a_shift_common_to_all_models_is_caught(fits):
    found = verdicts(fits.assign(minus_two_loglik=fits["minus_two_loglik"] + 10))
    assert set(found[found.index.str.endswith("GE: −2Λ")]) == {"disagrees"}


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_honest_runs_never_disagree(seed):
    design = study.Design(unit_shapes=[1.75], seed=seed)
    found = verdicts(study.simulate(design), design)
    assert set(found) == {"agrees", "explained", "unexplained"}
    assert found.index.is_unique


def test_the_whole_study_sets_table_3_beside_its_own_counts():
    rows = study.ledger_rows(study.simulate(study.Design()), study.Design())
    found = {row.item: row.verdict for row in rows}
    assert "disagrees" not in found.values()
    assert all(row.tolerance < abs(row.published) for row in rows)
    assert found["Table 3 by AIC, CWG: first"] == "unexplained"
    assert [verdict for item, verdict in found.items() if "from Appendix B" in item] == ["agrees"] * 23
    assert found["Appendix A, scale 2500, shape 0.8, GE: sd_error_percent"] == "explained"
    assert found["Appendix A, shape 0.8, GE: sd_error_percent"] == "agrees"
    assert found["Appendix A, shape 0.5, GE: sd_error_percent"] == "unexplained"
    assert found["Appendix A, scale 2500, shape 1.75, GE: −2Λ"] == "explained"
    assert found["Appendix A, scale 100, shape 2, Kw-E: −2Λ less the Weibull's"] == "explained"


def test_the_cut_tail_against_quadrature():
    def moment(order, stop):
        return integrate.quad(lambda t: t**order * np.exp(-t), 0, stop)[0]

    stop = optimize.brentq(lambda end: 1 - moment(1, end) - 0.0095, 1, 20)  # the printed ΔM
    exact = DESIGN.system(0.8, 2500)
    sd = exact.mean() * np.sqrt(moment(2, stop) - moment(1, stop) ** 2)
    assert study.exponential_fits().loc[(0.8, 2500), "sd_error_if_cut"] == pytest.approx(100 * (sd / exact.std() - 1))


def test_a_cause_is_withdrawn_if_the_printed_columns_do_not_bear_it_out(monkeypatch):
    entries = _printed_fits()
    spoiled = entries.assign(sd_error_if_cut=entries["sd_error_if_cut"] + 1, mean_by_sd=0.0)
    monkeypatch.setattr("reliab_lab.studies.cold_standby.rows._printed_fits", lambda: spoiled)
    design = study.Design(unit_shapes=[0.8, 1.75], models=["W", "GE"])
    found = verdicts(study.simulate(design), design)
    assert found["Appendix A, scale 2500, shape 0.8, GE: sd_error_percent"] == "unexplained"
    assert found["Appendix A, scale 2500, shape 1.75, GE: −2Λ"] == "unexplained"


def test_kw_e_tends_to_the_weibull():
    times, b = np.array([0.3, 1, 2]), 1e12
    assert_allclose(rl.KwCWG(b ** (1 / 2.9), a=2.9, b=b).logsf(times), -(times**2.9), rtol=1e-3)


def test_the_errors_of_averaged_parameters(fits):
    block = fits.query("unit_shape == 1.5 and unit_scale == 750")
    averaged = rl.KwCWG(**block.query("model == 'EW'")[["gamma", "beta", "a"]].mean())
    found = study.averaging(block, DESIGN).loc["EW", "Δσ, %"]
    error = 100 * abs(averaged.std() / DESIGN.system(1.5, 750).std() - 1)
    assert found["their averaged parameters"] == pytest.approx(error, abs=1e-5)
    assert found["printed"] == 1.26


def test_residuals_are_in_points_from_the_exact_distribution():
    ax = plots.empirical_cdf([1, 2, 3], {"fit": rl.Exponential(1)}, ax=plots.figure(), exact=rl.Exponential(2))
    sample, curve = ax.lines
    assert sample.get_ydata()[1] == pytest.approx(100 * (0.5 - 1 + np.exp(-1)))
    assert curve.get_ydata()[-1] == pytest.approx(100 * (np.exp(-1.5) - np.exp(-3)))


def test_first_places_in_appendix_a_charge_for_the_parameters():
    lowest = {}
    for entry in published.table("cold_standby/appendix_a").itertuples():
        aic = entry.minus_two_loglik + (4 if entry.model in ("W", "CEG", "EE", "GE") else 6)
        lowest.setdefault((entry.unit_scale, entry.unit_shape), []).append((aic, entry.model))
    best_two = [sorted(block)[:2] for block in lowest.values()]
    winners = Counter(first[1] if first[0] < second[0] else "tie" for first, second in best_two)
    assert study.printed_first_places().to_dict() == winners


def test_other_designs_write_no_rows(fits, limits):
    assert study.ledger_rows(fits, study.Design(units=3), limits) == []


def test_verdicts():
    fault = ledger.Fault.pinned("A misprint.", "53.43")
    found = [ledger.Row.printed("", "53.13", value, fault).verdict for value in (53.134, 53.434, 53.44, np.nan)]
    assert found == ["agrees", "explained", "disagrees", "disagrees"]
