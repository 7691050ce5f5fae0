"""Dates as people type them. Inside the package a date is a number of days since 1970."""

import datetime as dt
import re
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab.errors import InputError

_EPOCH = dt.datetime(1970, 1, 1)
_SPREADSHEET_EPOCH = -25569  # day 0 of a spreadsheet, on our clock
_NAMES = (
    "january январь января, february февраль февраля, march март марта, april апрель апреля, may май мая, june июнь "
    "июня, july июль июля, august август августа, september сентябрь сентября, october октябрь октября, november "
    "ноябрь ноября, december декабрь декабря"
)
_MONTHS = {
    word[:letters]: month
    for month, names in enumerate(_NAMES.split(","), 1)
    for word in names.split()
    for letters in (3, 4, None)
}
_CLOCK = re.compile(r"(?:t|,? +)(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? *([ap]m)? *(?:z|utc|([-+]\d\d):?(\d\d)?)?$")
_NUMERIC = re.compile(r"(\d{1,2}) ?([./-]) ?(\d{1,2}) ?\2 ?(\d\d|\d{4})")


def _day_and_clock(text: str) -> tuple[str, float]:
    """The date's text, and the time of day in UTC as a part of a day."""
    text = " ".join(text.lower().split())
    days = 0.0
    if clock := _CLOCK.search(text):
        hours, minutes, seconds, half_of_day, zone_hours, zone_minutes = clock.groups()
        hour = int(hours)
        if half_of_day:
            hour = hour % 12 + (12 if half_of_day == "pm" else 0)
        if hour > 24 or int(minutes) > 59:
            return "", 0.0
        zone = 0.0
        if zone_hours:
            sign = zone_hours[0]
            zone = int(zone_hours) + int(sign + (zone_minutes or "0")) / 60
        text = text[: clock.start()]
        days = (hour - zone + int(minutes) / 60 + float(seconds or 0) / 3600) / 24
    return re.sub(r" ?(г|года)\.?$", "", text), days


def _full_year(year: str) -> int:
    if len(year) != 2:
        return int(year)
    return int(year) + (2000 if int(year) < 69 else 1900)


def parse(cell: Any, day_first: bool) -> float | None:
    """Days since 1970, or None if this is no date. A two-digit year lies between 1969 and 2068."""
    if isinstance(cell, dt.datetime):
        moment = cell.astimezone(dt.UTC).replace(tzinfo=None) if cell.tzinfo else cell
        return (moment - _EPOCH) / dt.timedelta(days=1)
    text, clock = _day_and_clock(f"{cell:.15g}" if isinstance(cell, float) else str(cell))
    if re.fullmatch(r"[2-7]\d{4}([.,]\d+)?", text):
        return float(text.replace(",", ".")) + _SPREADSHEET_EPOCH
    if iso := re.fullmatch(r"(\d{4})[./-](\d\d?)[./-](\d\d?)", text) or re.fullmatch(r"([12]\d{3})(\d\d)(\d\d)", text):
        year, month, day = iso.groups()
    elif numeric := _NUMERIC.fullmatch(text):
        day, month, year = numeric.group(1, 3, 4) if day_first else numeric.group(3, 1, 4)
    else:
        text = re.sub(r"(?<=\d)(st|nd|rd|th)\b|^(mon|tue|wed|thu|fri|sat|sun)[a-z]*", "", text)
        names = re.findall(r"[^\W\d_]+", text)
        figures = re.findall(r"\d+", text)
        if len(names) != 1 or names[0] not in _MONTHS or len(figures) != 2:
            return None
        month = str(_MONTHS[names[0]])
        day, year = figures[::-1] if len(figures[0]) == 4 else figures
    with suppress(ValueError, OverflowError):
        full_year = _full_year(year)
        if 1800 <= full_year <= 2200:
            return (dt.datetime(full_year, int(month), int(day)) - _EPOCH).days + clock
    return None


def is_date(cell: Any) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, dt.datetime)
    return len(cell) < 40 and any(parse(cell, day_first) is not None for day_first in (True, False))


def month_of(cell: Any) -> tuple[int | None, int] | None:
    """The year, if it is given, and the month of a label such as June, Jun-25, 2025-06 or 2025-06-01."""
    text = str(cell).lower().strip()
    if numeric := re.fullmatch(r"(\d{4})[./-](\d\d?)|(\d\d?)[./-](\d{4})", text):
        return int(numeric[1] or numeric[4]), int(numeric[2] or numeric[3])
    named = re.fullmatch(r"([^\W\d]+)[ .,'/-]*(\d\d|\d{4})?", text)
    if named and named[1] in _MONTHS:
        return 2000 + int(named[2]) % 100 if named[2] else None, _MONTHS[named[1]]
    days = None if order_shown(cell) == "either" else parse(cell, order_shown(cell) != "month")
    return None if days is None else (timestamps(days).year, timestamps(days).month)


def order_shown(cell: Any) -> str:
    """What a cell says of the order: "day" or "month" first, "either", or "" if it does not matter."""
    numeric = _NUMERIC.fullmatch(_day_and_clock(cell)[0]) if isinstance(cell, str) else None
    if not numeric or int(numeric[1]) == int(numeric[3]):
        return ""
    if int(numeric[1]) > 12 or numeric[2] == ".":
        return "day"
    return "month" if int(numeric[3]) > 12 else "either"


def argument(name: str, value: Any) -> float:
    """A date given as an argument."""
    if isinstance(value, dt.date | np.datetime64) and not pd.isna(value):
        value = pd.Timestamp(value).to_pydatetime()
    shown = order_shown(value)
    days = parse(value, shown != "month") if isinstance(value, str | dt.datetime) and value is not pd.NaT else None
    if days is None or shown == "either" or re.fullmatch(r"[\d]{5}([.,]\d+)?", str(value)):
        raise InputError(f"{name} must be a date such as '2012-12-31', not {value!r}.")
    return days


def timestamps(days: Any) -> Any:
    return pd.to_datetime(np.round(np.asarray(days) * 86400)[()], unit="s")


def text(days: float) -> str:
    return str(timestamps(days)).removesuffix(" 00:00:00")
