"""Which cells of an Excel sheet are durations. Excel stores one as a number of days, and only its format tells."""

import re
from functools import lru_cache

from reliab_lab.data.reading.sheet_marks import attribute

# A format such as h:mm also shows the time of day of a date. Dates since 1927 are larger numbers than this.
_MOST_DAYS = 10_000
_BUILT_IN = {"18": "h:mm", "19": "h:mm:ss", "20": "h:mm", "21": "h:mm:ss", "45": "mm:ss", "47": "mm:ss.0"}
_ELAPSED_STYLE = b'<%sxf numFmtId="46"/>'  # [h]:mm:ss
_STYLED_NUMBER = re.compile(
    rb"""(\ss=["'])(\d+)(["'][^<>]*(?<!/)>(?:<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</[\w:]+>))?<(?:\w+:)?v>)([\d.]+)(?=<)"""
)


@lru_cache(maxsize=256)
def _longest_duration(number_format: str) -> float:
    """In days: no limit for elapsed time such as [h], and 0 for a format that shows no clock, or shows a year."""
    codes = re.sub(r""""[^"]*"|[\\_*].""", "", number_format.lower())
    if re.search(r"\[(h+|m+|s+)\]", codes):
        return float("inf")
    codes = re.sub(r"\[[^\]]*\]|am/pm|a/p|\.0+", "", codes)
    is_clock = re.fullmatch(r"[dhms\W]+", codes) and re.search("[hs]", codes)
    return _MOST_DAYS if is_clock else 0


def is_duration(days: float, number_format: str) -> bool:
    return abs(days) < _longest_duration(number_format)


class XlsxStyles:
    """Restyles a duration in a format such as h:mm as elapsed time. calamine would read it as a date in 1900."""

    def __init__(self, xml: bytes) -> None:
        self.xml = xml
        self._formats: list[str] = []
        styles = re.search(rb"<(\w+:)?cellXfs\b[^<>]*>(.*?)</(?:\w+:)?cellXfs>", xml, re.S)
        if styles:
            own = re.findall(rb"<(?:\w+:)?numFmt\s[^<>]*>", xml[: styles.start()])
            formats = _BUILT_IN | {attribute(tag, b"numFmtId"): attribute(tag, b"formatCode") for tag in own}
            tags = re.findall(rb"<(?:\w+:)?xf\b[^<>]*>", styles[2])
            self._formats = [formats.get(attribute(tag, b"numFmtId"), "") for tag in tags]
            self.xml = xml[: styles.end(2)] + _ELAPSED_STYLE % (styles[1] or b"") + xml[styles.end(2) :]

    def applied_to(self, sheet: bytes) -> bytes:
        if not any(_longest_duration(shown) == _MOST_DAYS for shown in self._formats):
            return sheet
        return _STYLED_NUMBER.sub(self._restyled, sheet)

    def _restyled(self, cell: re.Match[bytes]) -> bytes:
        start, style, middle, days = cell.groups()
        if int(style) < len(self._formats) and is_duration(float(days), self._formats[int(style)]):
            return b"%s%d%s%s" % (start, len(self._formats), middle, days)
        return cell[0]
