"""What the user says about the times, applied to the data as read."""

from reliab_lab.analysis.time_unit import settled
from reliab_lab.data.life_arrays import FAILED
from reliab_lab.data.life_data import LifeData, from_arrays
from reliab_lab.data.reading.table import to_check
from reliab_lab.text.message import note
from reliab_lab.text.numbers import amount

_AS_INTERVALS = {
    "up": "within the {step} before its recorded time",
    "nearest": "within half of {step} of its recorded time",
    "down": "within the {step} after its recorded time",
}


def prepared(
    data: LifeData, time_unit: str | None = None, recorded_to: float | None = None, rounding: str = "up"
) -> LifeData:
    """The data under the user's unit, with rounded failure times as intervals. A second call changes nothing."""
    unit, doubts = settled(data.time_unit, time_unit or "")
    notes = list(map(to_check, doubts))
    if recorded_to is not None and FAILED in data.arrays.status:
        data = data.as_intervals(recorded_to, rounding)
        told = f"Each failure is taken to lie {_AS_INTERVALS[rounding]}."
        notes.append(note("read_as_intervals", told, step=amount(recorded_to, unit, 6)))
    reading = (*data.reading, *(new for new in notes if new not in data.reading))
    if reading == data.reading and unit == data.time_unit:
        return data
    return from_arrays(data.arrays, reading, unit)
