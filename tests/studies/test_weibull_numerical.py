"""The pins of notebooks 04 and 05, and the causes that their ledgers state, worked again without the package."""

from dataclasses import dataclass
from fractions import Fraction

import mpmath as mp
import numpy as np
import pytest
from pytest import approx
from scipy import stats

import reliab_lab as rl
from reliab_lab.studies import weibull_standard as standard
from reliab_lab.studies.weibull_standard import annex_j, mean_life, sudden_death

FAILURES = [5, 10, 17, 32, 32, 33, 34, 36, 54, 55, 55, 58, 58, 61, 64, 65, 65, 66, 67, 68]
B10_HEIGHT = mp.log(-mp.log(0.9))


def normal_quantile(p):
    return mp.sqrt(2) * mp.erfinv(2 * p - 1)


@dataclass
class Clause10:
    """The standard's equations, for r failures of n."""

    shape: float
    scale: float
    r: int
    n: int

    @classmethod
    def fitted(cls, failures, n):
        """Equations 17 and 18."""
        r = len(failures)
        times = [mp.mpf(t) for t in failures + failures[-1:] * (n - r)]

        def score(b):
            weighted_log = sum(t**b * mp.log(t) for t in times) / sum(t**b for t in times)
            return weighted_log - 1 / b - sum(map(mp.log, failures)) / r

        shape = mp.findroot(score, 1.5)
        return cls(shape, (sum(t**shape for t in times) / r) ** (1 / shape), r, n)

    def constants(self):
        """Equations 28 to 30."""
        q = self.r / self.n
        return 0.49 * q - 0.134 + 0.622 / q, 0.2445 * (1.78 - q) * (2.25 + q), 0.029 - 1.083 * mp.log(1.325 * q)

    def shape_limit(self, p):
        """Equations 22 to 27."""
        q = self.r / self.n
        c = 2.14628 - 1.361119 * q
        freedom = (self.r - 1) * c
        chi_squared = mp.findroot(lambda x: mp.gammainc(freedom / 2, 0, x / 2, regularized=True) - p, freedom)
        return self.shape * (chi_squared / (self.r * c)) ** (1 / (1 + q**2))

    def scale_limit(self, p):
        """Equations 31 to 34 and 38."""
        a4, a5, a6 = self.constants()
        x = normal_quantile(1 - p)
        d = (-a6 * x**2 + x * mp.sqrt(x**2 * (a6**2 - a4 * a5) + self.r * a4)) / (self.r - a5 * x**2)
        return self.scale * mp.exp(-d / self.shape)

    def b10(self):
        return self.scale * mp.exp(B10_HEIGHT / self.shape)

    def b10_bound(self, level):
        """Equations 41 to 44."""
        a4, a5, a6 = self.constants()
        x, r, h = normal_quantile(level), self.r, B10_HEIGHT
        root = mp.sqrt((a6**2 - a4 * a5) * x**2 + r * a4 + 2 * r * h * a6 + r * a5 * h**2)
        delta = (-a6 * x**2 - r * h + x * root) / (r - x**2 * a5)
        return self.b10() * mp.exp(-(delta + h) / self.shape)

    def reliability_bound(self, time, level):
        """Equations 45 to 47."""
        a4, a5, a6 = self.constants()
        c = self.shape * mp.log(self.scale / time)
        return mp.exp(-mp.exp(-c + normal_quantile(level) * mp.sqrt((a4 + c**2 * a5 - 2 * c * a6) / self.r)))


class RegressionLine:
    """Annex B's line, with Fisher's bounds from numerical derivatives in the shape and ln scale."""

    def __init__(self):
        heights = [np.log(-np.log(1 - (i - 0.3) / 40.4)) for i in range(1, 21)]
        spread, self.log_scale = np.polyfit(heights, np.log(FAILURES), 1)
        self.shape = 1 / spread
        at = (self.shape, self.log_scale)
        second = [[mp.diff(self.log_likelihood, at, (2 - i - j, i + j)) for j in (0, 1)] for i in (0, 1)]
        self.covariance = np.linalg.inv(-np.array(second, dtype=float))

    @staticmethod
    def log_likelihood(shape, log_scale):
        z = [shape * (mp.log(t) - log_scale) for t in FAILURES]
        return sum(mp.log(shape) + height - mp.exp(height) for height in z) - 20 * mp.exp(z[-1])

    def limits(self, level):
        steps = stats.norm.interval(level)
        errors = np.sqrt(np.diag(self.covariance))
        shapes = [self.shape * np.exp(step * errors[0] / self.shape) for step in steps]
        return shapes + [np.exp(self.log_scale + step * errors[1]) for step in steps]

    def reliability_bound(self, time, level):
        x = np.log(time) - self.log_scale
        gradient = np.array([x, -self.shape])
        return np.exp(-np.exp(self.shape * x + stats.norm.ppf(level) * np.sqrt(gradient @ self.covariance @ gradient)))


def widening_of_groups_of_four():
    """From the expected information of the smallest-extreme-value distribution, by quadrature."""

    def mean(function):
        return mp.quad(lambda z: function(z) * mp.exp(z - mp.exp(z)), [-60, -5, 0, 2, 6])

    scores = [lambda z: mp.exp(z) - 1, lambda z: z * mp.exp(z) - z - 1]
    covariance = mp.matrix([[mean(lambda z, a=a, b=b: a(z) * b(z)) for a in scores] for b in scores]) ** -1

    def variance(height):
        return covariance[0, 0] + 2 * height * covariance[0, 1] + height**2 * covariance[1, 1]

    return mp.sqrt(4 * variance(mp.log(mp.log(2))) / variance(mp.log(mp.log(2) / 4))) - 1


ANNEX_B = Clause10.fitted(FAILURES, 40)
LAWLESS = Clause10.fitted(list(annex_j.LAWLESS.to_frame().query("status == 'F'")["time"]), 40)
LOCOMOTIVES = Clause10(annex_j.LOCOMOTIVES.shape, annex_j.LOCOMOTIVES.scale, 37, 96)


@pytest.fixture(scope="module")
def rows():
    found = standard.numerical_rows() + standard.few_failure_rows([1600, 2900, 3100], 5)
    return {row.item: row for row in found}


def test_every_pin_comes_from_another_route(rows):
    line = RegressionLine()
    limits = [f"Annex B, regression: {name}, limit {end}" for name in ("shape", "scale") for end in (1, 2)]
    routes = dict(zip(limits, line.limits(0.90), strict=True))
    routes |= {f"Annex D, shape {shape:g}": mp.gamma(1 + 1 / shape) for shape in standard.annex_d()["shape"]}
    routes |= {
        "Annex B: scale, limit 1 in the annex itself": ANNEX_B.scale_limit(0.05),
        "Annex B: B10": ANNEX_B.b10(),
        "Annex B: B10, lower bound": ANNEX_B.b10_bound(0.90),
        "Table B.2: R(5), lower bound": ANNEX_B.reliability_bound(5, 0.90),
        "Table B.2: R(5) by regression, lower bound": line.reliability_bound(5, 0.90),
        "Table B.2: R(100)": mp.exp(-((100 / ANNEX_B.scale) ** ANNEX_B.shape)),
        "J.4.2, the standard's method: B10, 95% lower bound": LAWLESS.b10_bound(0.95),
        "J.4.3: shape, 90% lower limit": LOCOMOTIVES.shape_limit(0.05),
        "J.4.3: shape, 90% upper limit": LOCOMOTIVES.shape_limit(0.95),
        "J.4.3: B10, 97.5% lower bound": LOCOMOTIVES.b10_bound(0.975),
        "Table 4, group of 70": 1 - mp.root(0.5, 70),
        "Sudden death: mean over scale": mp.gamma(1 + 1 / 2.13),
        "Sudden death: wider bounds, %": 100 * widening_of_groups_of_four(),
    }
    for item, row in rows.items():
        assert row.verdict != "disagrees", item
        if row.fault:
            assert row.verdict != "agrees", item
            assert row.fault.true_value == approx(float(routes[item]), abs=row.fault.tolerance), item


def test_the_regression_intervals_of_annex_b_are_fishers_at_80_percent():
    shape_low, shape_high, scale_low, scale_high = RegressionLine().limits(0.80)
    assert f"{shape_low:.3f} {shape_high:.3f} {scale_low:.2f} {scale_high:.1f}" == "0.998 2.029 79.04 162.4"


def test_a_swap_of_the_lower_limits_gives_the_79_but_not_the_70_05():
    regressions = RegressionLine().limits(0.80)[2]
    likelihoods = [float(fit.scale_limit(0.05)) for fit in (ANNEX_B, Clause10(2.091, 84, 20, 40))]
    assert [round(regressions), round(likelihoods[0])] == [79, 70]
    assert [f"{limit:.2f}" for limit in (regressions, *likelihoods)] == ["79.04", "69.59", "69.76"]


def test_the_equations_worked_in_notebook_04_give_what_the_package_does(in_process):
    names, _ = in_process("04")
    for item, (by_hand, package) in (names["worked"] | names["also_worked"]).items():
        assert by_hand == approx(package, rel=1e-7), item
    assert np.exp(names["peak"].x) == approx([names["beta"], names["eta"]], rel=1e-3)


def test_the_printed_b10_and_its_bound_come_from_the_rounded_estimates():
    rounded = Clause10(2.091, 84, 20, 40)
    assert [float(rounded.b10()), float(rounded.b10_bound(0.90))] == approx([28.63, 20.43], abs=0.005)


def test_the_shape_interval_of_j43_is_the_95_percent_one():
    assert [float(LOCOMOTIVES.shape_limit(p)) for p in (0.025, 0.975)] == approx([1.61, 3.04], abs=0.005)


def test_the_locomotives_fit_is_that_of_their_data(outside):
    fit = rl.fit(rl.read_life_data(outside / "locomotive_controls.csv"))
    assert fit.params == approx({"shape": LOCOMOTIVES.shape, "scale": LOCOMOTIVES.scale}, rel=1e-7)


def test_annex_d_is_rounded_to_nearest_or_down_and_never_up():
    table = standard.annex_d()
    excess = 1e4 * (table["printed"].astype(float) - table["computed"])
    assert excess.between(-1, -0.5).sum() == 13
    assert excess.between(0.01, 0.5).sum() > 13
    assert not excess.between(0.5, 1).any()


def test_eights_read_as_sixes_explain_two_entries_of_annex_d():
    printed = standard.annex_d().set_index("shape")["printed"]
    for shape in (1.05, 2.7):
        assert float(printed[shape].replace("6", "8")) == approx(float(mp.gamma(1 + 1 / shape)), abs=5e-5)


def test_durations_of_exponential_lives_are_harmonic_sums():
    def longest_of(count):
        return sum(Fraction(1, i) for i in range(1, count + 1))

    lengths = [Fraction(10, 4), longest_of(10) / 4]
    expected = [[float(length / rival) for rival in (10, 40, longest_of(40))] for length in lengths]
    assert sudden_death.duration_shares(10, 4, 1).to_numpy() == approx(np.array(expected), rel=1e-6)


def test_ten_sets_are_too_few_to_fix_the_27_percent():
    widenings = sudden_death.simulated_widenings(20)
    assert widenings.min() < 0.15 and widenings.max() > 0.27


def test_the_rough_mean_life_is_the_printed_interval_of_the_scale_and_needs_wear_out():
    assert mean_life.rough_mean_life(rl.fit(standard.ANNEX_B), 0.90) == approx((70, 108), abs=0.5)
    with pytest.raises(rl.FitError, match="lower limit is 1 or more, and it is 0.785"):
        mean_life.rough_mean_life(rl.fit(annex_j.LAWLESS), 0.90)
    with pytest.raises(rl.FitError, match="at least 10 failures.*the default interval"):
        mean_life.rough_mean_life(rl.fit(standard.TABLE_3), 0.90)


def test_the_rough_mean_life_holds_six_times_in_ten_with_forty_failures():
    truth = rl.Weibull(2, 100)
    limits = [mean_life.rough_mean_life(rl.fit(rl.LifeData(lives)), 0.90) for lives in truth.rvs((500, 40), 0)]
    assert np.mean([low < truth.mean() < high for low, high in limits]) == approx(0.6, abs=0.06)
