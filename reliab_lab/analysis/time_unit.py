"""The unit of time that a report names: the user's, or else the file's. Nothing is converted."""

from reliab_lab.data.reading.words import UNITS, plain
from reliab_lab.text.message import Message, doubt


def is_same_unit(one: str, other: str) -> bool:
    return UNITS.get(plain(one), plain(one)) == UNITS.get(plain(other), plain(other))


def settled(in_file: str, given: str | None) -> tuple[str, list[Message]]:
    """The unit to name, and a doubt if the two are different units. Then the file's is kept."""
    if not given or not in_file:
        return given or in_file, []
    if is_same_unit(given, in_file):
        return given, []
    warning = doubt(
        "units_differ",
        "The file's times are in {in_file}, but time_unit says {given}. Nothing is converted, so every time here, and "
        "each one in the settings, is taken to be in {in_file}. Correct the file, or leave time_unit empty.",
        in_file=in_file,
        given=given,
    )
    return in_file, [warning]
