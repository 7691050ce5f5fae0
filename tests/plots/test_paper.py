import numpy as np
import pytest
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
