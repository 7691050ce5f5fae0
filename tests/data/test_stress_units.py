"""A stress whose cells carry a unit must not pass under the name of another."""

import pandas as pd
import pytest

import reliab_lab as rl


def read(name, unit):
    frame = pd.DataFrame({"time": [90, 40], name: [f"100 {unit}", f"150 {unit}"]})
    return rl.read_life_data(frame, stress_columns=[name])


@pytest.mark.parametrize(("name", "unit"), [("oven_C", "°F"), ("T (°C)", "K"), ("voltage_V", "kV")])
def test_cells_in_another_unit_than_the_name_are_refused(name, unit):
    with pytest.raises(rl.InputError, match="is named as in"):
        read(name, unit)


@pytest.mark.parametrize(
    ("name", "unit"), [("T_celsius", "°C"), ("oven_C", "°С"), ("voltage_kV", "kV"), ("oven", "°F")]
)
def test_cells_in_the_same_unit_are_read(name, unit):
    assert read(name, unit).arrays.stress[name].tolist() == [100, 150]
