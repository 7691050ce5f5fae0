import numpy as np
import pytest
from matplotlib.text import Text
from pytest import approx

import reliab_lab as rl
from reliab_lab import plots

DATA = rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100])


@pytest.mark.parametrize("model", ["weibull", "lognormal", "normal"])
def test_a_model_is_straight_on_its_own_paper(model):
    ax = plots.probability_plot(rl.fit(DATA, model), b_lives=[0.1], ax=plots.figure())
    line = next(line for line in ax.lines if "likelihood" in line.get_label())
    x, y = ax.transData.transform(line.get_xydata()[line.get_ydata() < 0.9999]).T
    assert np.corrcoef(x, y)[0, 1] == approx(1, abs=1e-9)
    assert ax.lines[0].get_ydata() == approx([0.098, 0.254, 0.411, 0.567, 0.723], abs=5e-4)
    assert "10" in [label.get_text() for label in ax.get_yticklabels()]


def test_the_contour_lies_at_its_drop_in_likelihood():
    ax, fit = plots.likelihood_contour(DATA, [0.9], ax=plots.figure()), rl.fit(DATA)
    for scale, shape in ax.lines[0].get_xydata()[::20]:
        life = rl.Weibull(shape, scale)
        assert life.logpdf([30, 49, 82, 90, 96]).sum() + life.logsf([10, 45, 100]).sum() == approx(
            fit.log_likelihood + np.log(0.1), abs=1e-4
        )


def test_interval_data_are_plotted_by_turnbull():
    data = rl.LifeData([], [30], [(0, 10), (10, 20), (20, 30)], counts=[4, 1, 2, 3])
    points = plots.probability_plot(data, ax=plots.figure()).lines[0]
    assert (
        points.get_xydata() == approx(np.array([[10, 0.1], [20, 0.3], [30, 0.6]])) and "Turnbull" in points.get_label()
    )


def words(ax):
    """The text of the legend and of the box beside the Axes."""
    texts = [*ax.get_legend().get_texts(), *ax.artists[0].findobj(Text)]
    return " ".join(text.get_text() for text in texts).replace("\n", " ")


def test_the_box_carries_the_parameters_the_counts_and_the_method():
    ax = plots.probability_plot(rl.fit(DATA), level=0.8, unit="h", ax=plots.figure())
    assert "Model Shape β Scale η Failures Suspensions Method Points Bounds" in words(ax)
    assert "Weibull 3.02 87.96 h 5 3 maximum likelihood Benard's ranks 80% two-sided" in words(ax)


def test_weibayes_without_failures_claims_no_estimate():
    ax = plots.probability_plot(rl.weibayes(rl.LifeData([], [100, 200]), 2), ax=plots.figure())
    assert all(text in words(ax) for text in ("2 (assumed)", "63% lower bound", "95% one-sided"))


def test_modes_are_drawn_in_series_over_the_pooled_points():
    data = rl.LifeData([10, 20, 30, 40], modes=["seal", "seal", "seal", "shaft"])
    ax = plots.probability_plot(data, modes=rl.fitting.fit_modes(data, "exponential"), b_lives=[0.1], ax=plots.figure())
    times, failed = next(line for line in ax.lines if "all modes" in line.get_label()).get_data()
    assert failed == approx(1 - np.exp(-4 / 100 * times))
    assert len(ax.lines[0].get_xdata()) == 4 and len(ax.collections) == 1
    assert [text.get_text() for text in ax.texts] == ["B10 = 2.63"]
    assert "shaft alone mean life 100, 1 failure" in words(ax)
    with pytest.raises(rl.InputError, match="life data alone"):
        plots.probability_plot(rl.fit(data), modes={"seal": rl.fit(data)})


@pytest.mark.parametrize("count", [3, 20])
def test_the_results_stay_on_the_page_and_clear_of_the_data(count):
    odd = "_$x^$ \\frac{ " + "long " * 30
    fits = {f"{row} {odd}": rl.fit(rl.LifeData(np.array([3, 5, 9]) * (row + 1))) for row in range(count)}
    ax = plots.probability_plot(fits, level=None, title=odd, unit=odd, ax=plots.figure())
    ax.figure.draw_without_rendering()
    key = ax.get_legend().get_window_extent()
    box = ax.artists[0].get_window_extent()
    assert ax.bbox.x1 < min(key.x0, box.x0) and max(key.x1, box.x1) <= ax.figure.bbox.x1
    assert 0 <= box.y0 < box.y1 <= key.y0
    assert ax.bbox.height > 0.6 * ax.figure.bbox.height
