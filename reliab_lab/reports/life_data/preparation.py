"""What the user says about the times, applied to the data as read."""

from reliab_lab.data.life_arrays import FAILED
from reliab_lab.data.life_data import LifeData, from_arrays
from reliab_lab.data.reading.table import DOUBT
from reliab_lab.reports.time_unit import settled

_AS_INTERVALS = {
    "up": "within the {} before its recorded time",
    "nearest": "within half of {} of its recorded time",
    "down": "within the {} after its recorded time",
}


def prepared(
    data: LifeData, time_unit: str | None = None, recorded_to: float | None = None, rounding: str = "up"
) -> LifeData:
    """The data under the user's unit, with rounded failure times as intervals. A second call changes nothing."""
    unit, doubts = settled(data.time_unit, time_unit or "")
    notes = [DOUBT + doubt for doubt in doubts]
    if recorded_to is not None and FAILED in data.arrays.status:
        data = data.as_intervals(recorded_to, rounding)
        step = f"{recorded_to:g} {unit}".strip()
        notes.append(f"Each failure is taken to lie {_AS_INTERVALS[rounding].format(step)}.")
    reading = (*data.reading, *(note for note in notes if note not in data.reading))
    if reading == data.reading and unit == data.time_unit:
        return data
    return from_arrays(data.arrays, reading, unit)
