import numpy as np
import pytest
from pytest import approx
from scipy import stats

import reliab_lab as rl
from reliab_lab.systems import Block, analysis
from reliab_lab.systems.description import read_system
from reliab_lab.workbench.cli import main

TEXT = """parts:
  a: {distribution: weibull, shape: 2, scale: 1e2}
  b: {distribution: exponential, scale: 300}
system:
  series:
    - b
    - k_out_of_n:
        k: 2
        of: [a, a, b]
"""


def test_a_nested_description_against_simulation():
    parts = {
        "a": {"distribution": "weibull", "shape": 2, "scale": 100},
        "b": {"distribution": "lognormal", "mu": 5, "sigma": 1},
    }
    vote = {"k_out_of_n": {"k": 2, "of": ["a", {"parallel": ["a", "b"]}, "b"]}}
    block, lives, _ = read_system({"series": ["b", {"cold_standby": [vote, {"series": ["a", "b"]}]}]}, parts)
    rng = np.random.default_rng(1)
    a, b = 100 * rng.weibull(2, (3, 200_000)), rng.lognormal(5, 1, (4, 200_000))

    def simulated(a):
        return np.minimum(b[0], np.median([a[0], np.maximum(a[1], b[1]), b[2]], axis=0) + np.minimum(a[2], b[3]))

    assert block.life(lives).cdf(np.quantile(simulated(a), [0.1, 0.5, 0.9])) == approx([0.1, 0.5, 0.9], abs=0.004)
    assert block.life(lives).mean() == approx(simulated(a).mean(), rel=0.005)
    removed = 1 - np.mean(simulated(a + 1e9) < 150) / np.mean(simulated(a) < 150)
    assert analysis.importance(block, lives, 150).loc["a", "risk_removed"] == approx(removed, abs=0.005)


def test_importance_and_spares_by_hand():
    lives = {name: rl.Exponential(-1 / np.log(r)) for name, r in {"a": 0.9, "b": 0.8, "c": 0.7}.items()}
    block = Block("series", ("a", Block("parallel", ("b", "c"))))
    assert analysis.importance(block, lives, 1)["birnbaum"].to_dict() == approx({"a": 0.94, "b": 0.27, "c": 0.18})
    steps = analysis.added_spares(block, lives, 1, 0.97)
    assert steps["spare for"].to_list() == ["", "a", "b"] and steps["reliability"].iloc[-1] == approx(0.99 * 0.988)


def test_a_system_that_is_a_weibull_gets_that_weibull():
    errors, models = analysis.stand_ins(rl.series(*[rl.Weibull(2, 100)] * 4))
    assert errors.index[0] == "Weibull" and (models["Weibull"].beta, models["Weibull"].gamma) == approx(
        (2, 50), rel=1e-4
    )


@pytest.mark.parametrize(
    "old, new, message",
    [
        ("[a, a, b]", "[a, a, c]", "line 9: system > series > item 2 > k_out_of_n > of > item 3: Unknown part 'c'"),
        ("k: 2", "k: 4", "line 8: system > series > item 2 > k_out_of_n > k: k is 4"),
        ("series", "serial", "line 5: system > serial: Unknown scheme 'serial'. Did you mean 'series'?"),
        ("shape: 2", "shape: -2", "line 2: parts > a: shape must be greater than 0"),
        ("shape: 2", "beta: 2", "line 2: parts > a > beta: Unknown key"),
        (", scale: 300", "", "line 3: parts > b: scale must be given"),
        ("distribution: exponential, scale: 300", "file: nowhere.csv", "line 3: parts > b > file: Cannot read"),
        ("distribution: exponential, scale: 300", "file: days.csv", "in days, but time_unit is h"),
        ("    - b", "    - [b]", "line 6: system > series > item 1: give a part's name"),
        ("system:\n  series:\n    - b", "system: &loop\n  series:\n    - *loop", "contains itself"),
    ],
)
def test_a_mistake_is_reported_by_its_place(tmp_path, capsys, old, new, message):
    (tmp_path / "days.csv").write_text("days\n5\n9")
    (tmp_path / "mine.yaml").write_text(TEXT.replace(old, new))
    assert main(["run", "12", "-f", str(tmp_path / "mine.yaml"), "--out", str(tmp_path)]) == 2
    assert message in capsys.readouterr().err


def test_gamma_and_loglogistic_parts_against_scipy():
    parts = {
        "seal": {"distribution": "gamma", "shape": 2.5, "scale": 400},
        "motor": {"distribution": "loglogistic", "shape": 3, "scale": 900},
    }
    block, lives, _ = read_system({"series": ["motor", {"cold_standby": ["seal", "seal"]}]}, parts)
    times = np.array([50, 800, 4000])
    expected = stats.fisk(3, scale=900).sf(times) * stats.gamma(5, scale=400).sf(times)
    assert block.life(lives).sf(times) == approx(expected, rel=1e-7)
