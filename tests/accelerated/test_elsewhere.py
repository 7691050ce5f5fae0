"""An accelerated test given to a call that knows nothing of stress."""

import pytest

import reliab_lab as rl

OVEN = [125, 125, 125, 150, 150, 150, 150, 125]
DATA = rl.LifeData([610, 950, 1300, 140, 260, 310, 420], [1500], stresses={"oven_C": OVEN})


def test_pooled_levels_are_told():
    results = [rl.fit(DATA), rl.weibayes(DATA, 2), rl.forecast_failures(DATA, 100)]
    results.append(rl.forecast_spares(DATA, horizon=100, shape=2, replicates=200))
    assert all("different levels of oven_C" in " ".join(found.warnings) for found in results)


def test_a_single_level_is_plain_life_data():
    data = rl.LifeData([610, 950, 1300], stresses={"oven_C": [125] * 3})
    assert "oven_C" not in " ".join(rl.fit(data).warnings)


def test_the_survivors_of_the_test_are_not_taken_for_a_fleet():
    use = rl.accelerated.fit(DATA, {"oven_C": "arrhenius"}).at({"oven_C": 85})
    with pytest.raises(rl.InputError, match="not a fleet in use"):
        rl.forecast_failures(use, 100)
    with pytest.raises(rl.InputError, match=r"Pass its \.distribution"):
        rl.forecast_spares(use, fleet_size=10)
