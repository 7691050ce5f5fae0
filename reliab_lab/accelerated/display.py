"""An accelerated fit in words, and as Jupyter shows it."""

from collections.abc import Iterable

import pandas as pd

from reliab_lab.accelerated.model import StressModel
from reliab_lab.accelerated.stress import RELATIONS, TEMPERATURE_UNITS, Stress
from reliab_lab.fitting.display import FIGURES
from reliab_lab.text.cards import card
from reliab_lab.text.names import capitalised, listed, method_name, model_name, parameter_name
from reliab_lab.text.numbers import counted, number, p_value

CHECK_NAMES = {"relation": "Relation", "common_shape": "Common shape"}


def _relation(stress: Stress) -> str:
    remarks = [TEMPERATURE_UNITS[stress.unit]] if stress.unit else []
    if stress.known is not None:
        remarks.append(f"{stress.coefficient_name} {stress.known:g}")
    return f"{RELATIONS[stress.relation]} in {stress.name}" + (f" ({', '.join(remarks)})" if remarks else "")


def description(model: StressModel) -> str:
    return f"{model_name(model.name)} life, {listed([_relation(stress) for stress in model.stresses])}"


def parameter_label(model: StressModel, key: str) -> str:
    """Such as "Activation energy, eV". The stress is named where there are several."""
    for stress in model.stresses:
        if stress.name == key:
            alike = [own for own in model.stresses if own.coefficient_name == stress.coefficient_name]
            of_which = f" of {key}" if len(alike) > 1 else ""
            return capitalised(stress.coefficient_name) + of_which + (", eV" if stress.unit else "")
    return capitalised(parameter_name(key, model.name))


def fit_card(model: StressModel, summary: pd.DataFrame, checks: pd.DataFrame, warnings: Iterable[str]) -> str:
    figures = summary[list(FIGURES)]
    rows = [[parameter_label(model, str(key)), *map(number, values)] for key, values in figures.iterrows()]
    notes = [f"Bounds: 90% two-sided, by {method_name('posterior')}.", *dict.fromkeys(summary["note"])]
    for key, check in checks.iterrows():
        found = f"not tested. {check['note']}" if pd.isna(check["p_value"]) else f"{p_value(check['p_value'])}."
        notes.append(f"{CHECK_NAMES[str(key)]}: {found}")
    data = model.data
    lead = f"{counted(data.n, 'unit')} at {counted(len(model.levels), 'level')}, {counted(data.n_failures, 'failure')}."
    heading = capitalised(description(model))
    return card(heading, ["", *FIGURES.values()], rows, lead=lead, notes=notes, warnings=warnings)
