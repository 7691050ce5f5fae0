"""The arguments with which a user settles what a file leaves open."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from reliab_lab import _checks
from reliab_lab.errors import InputError

NO_COLUMN = "-"
HIDDEN = "hidden"
AUTO = "auto"
SWITCHES = ("day_first", "as_dates", "ages")


def as_list(value: Any) -> list[Any]:
    if value is None:
        return []
    return list(value) if isinstance(value, list | tuple | set | range | np.ndarray) else [value]


@dataclass(frozen=True)
class Settings:
    """``columns`` has a key for each role that this reader lets a user name. None means that it was not named."""

    columns: dict[str, Any]
    sheet: str | int | None = None
    encoding: str | None = None
    decimal: str | None = None
    day_first: bool | None = None
    as_dates: bool | None = None
    ages: bool | str | None = None
    failure_code: Any = None
    suspension_code: Any = None
    as_of: Any = None
    stress_columns: Any = None
    unused_columns: Any = None
    skip_rows: Any = None

    @classmethod
    def of(cls, arguments: Mapping[str, Any]) -> "Settings":
        """From the keyword arguments of a reader."""
        roles = {name.removesuffix("_column"): value for name, value in arguments.items() if name.endswith("_column")}
        others = {name: value for name, value in arguments.items() if not name.endswith("_column")}
        return cls(roles, **others)

    def __post_init__(self) -> None:
        if self.decimal:
            _checks.choice("decimal", self.decimal, [".", ","])
        for name in SWITCHES:
            if getattr(self, name) not in (None, True, False) and (name, self.ages) != ("ages", AUTO):
                raise InputError(f"{name} must be True or False, not {getattr(self, name)!r}.")
        for row in as_list(self.skip_rows):
            if row not in (HIDDEN, NO_COLUMN) and not str(row).isdecimal():
                raise InputError(f"skip_rows takes row numbers, {HIDDEN!r}, or {NO_COLUMN!r} for none; not {row!r}.")

    @property
    def named(self) -> dict[str, Any]:
        return {role: given for role, given in self.columns.items() if given is not None}

    @property
    def has_codes(self) -> bool:
        return self.failure_code is not None or self.suspension_code is not None
