"""Reads the file of an accelerated test for the notebook, whose parameter for the columns is ``stresses``."""

from collections.abc import Mapping
from typing import Any

from reliab_lab.data.life_data import LifeData
from reliab_lab.data.reading.life import read_life_data
from reliab_lab.errors import InputError

_ARGUMENT = "stress_columns: "


def read_test(source: Any, stresses: Mapping[str, str], **settings: Any) -> LifeData:
    try:
        return read_life_data(source, stress_columns=list(stresses), **settings)
    except InputError as refusal:
        if not str(refusal).startswith(_ARGUMENT):
            raise
        problem = str(refusal).removeprefix(_ARGUMENT)
        raise InputError(
            f"stresses: {problem} Set stresses to each column's relation, as in {{temp_C: arrhenius}}, and use to its "
            "value in use, as in {temp_C: 40}."
        ) from None
