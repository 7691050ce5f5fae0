import numpy as np
import pytest
from pytest import approx

import reliab_lab as rl
from reliab_lab import plots


def test_the_rulings_are_those_of_annex_i():
    ax = plots.weibull_paper(first=1, ax=plots.figure())
    points = [(1, 0.001), (2, 0.01), (5, 0.1), (20, 0.5), (100, 0.9), (1000, 0.999)]
    x, y = (ax.transData - ax.transAxes).transform(points).T
    assert 6.91 * x == approx([0, 0.69, 1.61, 3.00, 4.61, 6.91], abs=0.01)
    assert 8.84 * y == approx([0, 2.31, 4.66, 6.54, 7.74, 8.84], abs=0.01)


@pytest.mark.parametrize("decades", [1, 3, 8])
def test_each_ray_has_the_shape_written_on_it(decades):
    ax = plots.weibull_paper(10, decades, ax=plots.figure())
    for label in ax.texts[1:]:
        (ray,) = [line for line in ax.lines if tuple(line.get_xydata()[-1]) == label.xy]
        times, fractions = ray.get_data()
        slope = np.diff(np.log(-np.log(1 - fractions))) / np.diff(np.log(times))
        assert slope == approx(float(label.get_text()))
        assert fractions.max() < 0.999
    assert len(ax.texts) == 7


@pytest.mark.parametrize("name, value", [("first", 0), ("decades", 0), ("decades", 2.5), ("decades", 9)])
def test_impossible_paper_is_refused_by_name(name, value):
    with pytest.raises(rl.InputError, match=name):
        plots.weibull_paper(**{name: value})
