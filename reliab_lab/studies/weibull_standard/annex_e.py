"""Annex E: its four spreadsheets cell by cell, and the lines fitted to them. The pins are worked in mpmath."""

import numpy as np
import pandas as pd

from reliab_lab import published
from reliab_lab.data.life_data import LifeData
from reliab_lab.fitting import Fit, plotting_positions
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.estimation.location_scale import EXTREME_VALUE
from reliab_lab.studies.weibull_standard.examples import E_1, E_3, relays
from reliab_lab.workbench.ledger import Fault, Row

# The standard gives no unit for the relays' scales. This one is our inference from their size.
_RELAY_SCALE_UNIT = 2000
_PRINTED_RELAY_FITS = {
    "welding": {"shape": "3.59", "scale": "1066"},
    "contact erosion": {"shape": "6.53", "scale": "825"},
}
_TRUE_RELAY_FITS = {
    "welding": {"shape": "3.5492", "scale": "1071.49"},
    "contact erosion": {"shape": "7.4649", "scale": "812.94"},
}
_SIX_FOR_EIGHT = "Our copy has 6 for 8, as it has in this table's times: 176 and 376 for Table E.3's 178 and 378."
_CELL_FAULTS = {
    ("E.5", "H", 5): Fault.pinned(_SIX_FOR_EIGHT, "0.89210"),
    ("E.5", "ln t", 1): Fault.pinned(_SIX_FOR_EIGHT, "2.48491"),
    ("E.5", "ln t", 4): Fault.pinned(_SIX_FOR_EIGHT, "5.18178"),
    ("E.5", "ln H", 1): Fault.pinned(_SIX_FOR_EIGHT, "-2.39790"),
    ("E.5", "ln H", 4): Fault.pinned(_SIX_FOR_EIGHT, "-0.58202"),
}


def _sheet(data: LifeData) -> pd.DataFrame:
    """Every column that Annex E works out, for failures numbered from 1."""
    points = plotting_positions(data)
    points.index += 1
    cumulative = points["cumulative_hazard"]
    columns = {
        "adjusted rank": points["adjusted_rank"],
        "median rank": points["probability"],
        "ln t": np.log(points["time"]),
        "height": EXTREME_VALUE.height(points["probability"].to_numpy()),
        "hazard": 1 / points["reverse_rank"],
        "H": cumulative,
        "ln H": np.log(cumulative),
        "F": 1 - np.exp(-cumulative),
    }
    return pd.DataFrame(columns)


def cells() -> pd.DataFrame:
    """Each worked cell of Tables E.1, E.3, E.5 and E.6, printed and computed."""
    sheets = {"E.1": _sheet(E_1), "E.3": _sheet(E_3), "E.5": _sheet(E_3), "E.6": _sheet(relays().for_mode("welding"))}
    table = published.table("weibull_standard/annex_e_sheets", as_text="printed")
    table["computed"] = [sheets[cell.table].loc[cell.failure, cell.column] for cell in table.itertuples()]
    return table


def _cell_rows(*tables: str) -> list[Row]:
    rows = []
    for table, column, failure, text, computed in cells().itertuples(index=False):
        if table in tables:
            fault = _CELL_FAULTS.get((table, column, failure))
            rows.append(Row.printed(f"Table {table}, {column} {failure}", text, computed, fault))
    return rows


def _height_at_time_1(line: Fit) -> float:
    """The intercept of y on x (equation I.4)."""
    return float(-line.params["shape"] * np.log(line.params["scale"]))


def example_rows() -> list[Row]:
    """Tables E.1, E.3 and E.5, and their lines."""
    forward = fit(E_1, method="rank_regression")
    backward = fit(E_1, method="rank_regression", direction="y_on_x")
    suspended = fit(E_3, method="rank_regression")
    hazard = fit(E_3, method="hazard_plot")
    backward_scale = Fault.pinned("Worked from rounded coefficients: exp(4.5403/0.8839).", "170.19")
    hazard_scale = Fault.pinned("Worked from rounded coefficients: exp(4.338/0.729).", "383.4")
    return [
        *_cell_rows("E.1", "E.3", "E.5"),
        Row.printed("E.1, x on y: slope", "1.1115", 1 / forward.params["shape"]),
        Row.printed("E.1, x on y: intercept", "5.1265", np.log(forward.params["scale"])),
        Row.printed("E.1, x on y: shape", "0.8997", forward.params["shape"]),
        Row.printed("E.1, x on y: scale", "168.42", forward.params["scale"]),
        Row.printed("E.1, y on x: intercept", "-4.5403", _height_at_time_1(backward)),
        Row.printed("E.1, y on x: shape", "0.8839", backward.params["shape"]),
        Row.printed("E.1, y on x: scale", "170.15", backward.params["scale"], backward_scale),
        Row.printed("E.1: r²", "0.9824", forward.r_squared),
        Row.printed("E.3: slope", "1.2305", 1 / suspended.params["shape"]),
        Row.printed("E.3: intercept", "6.0102", np.log(suspended.params["scale"])),
        Row.printed("E.3: shape", "0.8127", suspended.params["shape"]),
        Row.printed("E.3: scale", "407.55", suspended.params["scale"]),
        Row.printed("E.3: r²", "0.9833", suspended.r_squared),
        Row.printed("E.5: intercept", "-4.338", _height_at_time_1(hazard)),
        Row.printed("E.5: shape", "0.729", hazard.params["shape"]),
        Row.printed("E.5: scale", "384", hazard.params["scale"], hazard_scale),
        Row.printed("E.5: r²", "0.973", hazard.r_squared),
    ]


def _relay_line(mode: str, direction: str) -> dict[str, float]:
    line = fit(relays().for_mode(mode), method="hazard_plot", direction=direction)
    return {"shape": line.params["shape"], "scale": line.params["scale"] / _RELAY_SCALE_UNIT}


def relay_lines() -> pd.DataFrame:
    """The printed fit of each mode beside both regressions through its hazards. Scales are in 2,000 cycles."""
    rows = {}
    for mode, printed in _PRINTED_RELAY_FITS.items():
        rows[mode, "printed"] = {name: float(text) for name, text in printed.items()}
        rows[mode, "x on y"] = _relay_line(mode, "x_on_y")
        rows[mode, "y on x"] = _relay_line(mode, "y_on_x")
    return pd.DataFrame(rows).T.rename(columns={"scale": "scale, 2,000 cycles"})


def relay_rows() -> list[Row]:
    """Table E.6, and the line of each mode."""
    tried = (
        "The standard states neither its regression nor the unit of its scales. X on y, in units of 2,000 cycles, "
        "comes within 1.5% of three of its four figures. The cause of what remains is not known."
    )
    rows = _cell_rows("E.6")
    for mode, printed in _PRINTED_RELAY_FITS.items():
        for name, computed in _relay_line(mode, "x_on_y").items():
            fault = Fault.unknown(tried, _TRUE_RELAY_FITS[mode][name])
            rows.append(Row.printed(f"Relays, {mode}: {name}", printed[name], computed, fault))
    return rows
