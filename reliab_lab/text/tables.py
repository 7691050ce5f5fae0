"""Tables in which a row that cannot be computed says why."""

import warnings
from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from reliab_lab.errors import FitError
from reliab_lab.text.message import Message, joined, reason


def rows_or_reasons(makers: Mapping[str, Callable[[], dict[str, Any]]]) -> pd.DataFrame:
    """A row from each maker. The column ``note``, if there is one, holds its refusal or its cautions."""
    rows = {}
    notes = {}
    for name, make in makers.items():
        try:
            rows[name], cautions = _with_cautions(make)
        except FitError as error:
            rows[name] = {}
            cautions = [reason(error)]
        if cautions:
            notes[name] = joined(cautions)
    table = pd.DataFrame(list(rows.values()), index=list(rows))
    return table.assign(note=pd.Series(notes, dtype=object)) if notes else table


def _with_cautions(make: Callable[[], dict[str, Any]]) -> tuple[dict[str, Any], list[Message]]:
    """The row, and each distinct warning that it raised for the user. Other warnings go their usual way."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        row = make()
    cautions = []
    for warning in caught:
        if isinstance(warning.message, UserWarning):
            cautions.append(reason(warning.message))
        else:
            warnings.warn_explicit(warning.message, warning.category, warning.filename, warning.lineno)
    return row, list(dict.fromkeys(cautions))
