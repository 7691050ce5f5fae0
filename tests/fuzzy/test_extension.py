import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import reliab_lab as rl
from reliab_lab.fuzzy import extend, from_fit, trapezoidal, triangular

ALPHAS = [0, 0.13, 0.5, 0.77, 1]


def test_a_trapezoid_by_hand():
    x = trapezoidal(0, 2, 3, 7)
    assert x.cut(0.25) == (0.5, 6) and x.expected_value() == 3
    assert x.membership([-1, 0, 1, 2.5, 6, 7]) == approx([0, 0, 0.5, 1, 0.25, 0])
    assert x.credibility([-1, 1, 2.5, 5, 8]) == approx([1, 0.75, 0.5, 0.25, 0])
    assert x.credibility(1, 6) == approx(0.75) and triangular(2, 2, 2).credibility(2) == 1


@pytest.mark.parametrize(
    "function, inputs, low, high",
    [
        (lambda x: np.sin(x), {"x": triangular(0, 3, 7)}, -1, 1),
        (
            lambda x, y: (x - 0.3217) ** 2 + (y + 0.711) ** 2,
            {"x": triangular(0, 1, 2), "y": triangular(-1, 0, 1)},
            0,
            1.6783**2 + 1.711**2,
        ),
        (
            lambda x, y: (x + y - 1.1) ** 2 + 50 * (x - y - 0.13) ** 2,
            {"x": triangular(0, 1, 1), "y": triangular(0, 0, 1)},
            0,
            0.01 + 50 * 1.13**2,
        ),
        (lambda x: abs(x - 0.123), {"x": trapezoidal(-1, -1, 1, 1)}, 0, 1.123),
        (
            lambda **x: np.exp(-sum((v - 0.37) ** 2 for v in x.values())),
            dict.fromkeys("abcdefg", triangular(0, 0.9, 1)),
            np.exp(-7 * 0.63**2),
            1,
        ),
    ],
)
def test_an_extreme_inside_a_cut_is_found(function, inputs, low, high):
    assert extend(function, **inputs).cut(0) == approx((low, high), abs=1e-6)


@given(st.floats(-3, 3), st.floats(0.1, 2), st.floats(0.1, 2))
def test_a_square_at_every_level(peak, left, right):
    x = triangular(peak - left, peak, peak + right)
    y = extend(lambda x: x * x, x=x)
    for alpha in ALPHAS:
        a, b = x.cut(alpha)
        assert y.cut(alpha) == approx(
            (0 if a <= 0 <= b else min(a * a, b * b), max(a * a, b * b)), abs=0.01 if alpha % 0.5 else 1e-9
        )


def test_a_sum_its_expected_value_and_its_shares():
    y = extend(
        lambda a, b, c, d: 3 * a - b + c + 0 * d,
        a=triangular(0, 1, 2),
        b=triangular(0, 0, 2),
        c=10,
        d=triangular(0, 1, 9),
    )
    assert y.cut(0.5) == approx((10.5, 14.5)) and y.expected_value() == approx(12.5)
    assert y.shares == approx({"a": 0.75, "b": 0.25, "d": 0})


def test_buckleys_number_stacks_the_confidence_intervals():
    fit = rl.fit(rl.LifeData([12, 20, 34, 65, 91, 134, 178]))
    shape, interval = from_fit(fit, "shape", "fisher"), fit.interval("shape", 0.9, "fisher")
    assert shape.cut(0.1) == approx((interval.low, interval.high)) and shape.cut(1) == approx([fit.params["shape"]] * 2)


def test_the_grid_is_evaluated_in_chunks():
    sizes = []
    extend(
        lambda **x: sizes.append(x["a"].size) or sum(x.values()), **dict.fromkeys("abcdefghijk", triangular(0, 1, 2))
    )
    assert max(sizes) <= 20_000 < 3**11 < sum(sizes)


@pytest.mark.parametrize(
    "ask, message",
    [
        (
            lambda: extend(sum, **{f"x{i}": triangular(0, 1, 2) for i in range(30)}),
            "limit of 20,000,000.*plain numbers",
        ),
        (lambda: extend(lambda x: np.log(x), x=triangular(-1, 1, 2)), "nan at x=-1"),
        (lambda: extend(lambda x: max(x, 1), x=triangular(0, 1, 2)), "numpy.vectorize"),
        (lambda: extend(lambda x: np.sum(x), x=triangular(0, 1, 2)), "one value for each"),
        (lambda: triangular(3, 1, 2), "in order"),
        (lambda: triangular(1, 2, 3).cut(50), "between 0 and 1"),
    ],
)
def test_mistakes(ask, message):
    with pytest.raises(rl.InputError, match=message):
        ask()
