"""What one life for all the records overlooks."""

from reliab_lab.data.life_data import LifeData
from reliab_lab.text.message import Message, doubt
from reliab_lab.text.names import listed


def stress_warnings(data: LifeData) -> list[Message]:
    varied = [name for name, values in (data.arrays.stress or {}).items() if values.min() < values.max()]
    if not varied:
        return []
    warning = doubt(
        "stresses_pooled",
        "The units ran at different levels of {stresses}, which this one life ignores.",
        python="For the life at a given stress, use rl.accelerated.fit.",
        page="For the life at a given stress, use notebook 14.",
        stresses=listed(varied),
    )
    return [warning]
