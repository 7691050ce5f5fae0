"""What one life for all the records overlooks."""

from reliab_lab.data.life_data import LifeData
from reliab_lab.wording import listed


def stress_warnings(data: LifeData) -> list[str]:
    varied = [name for name, values in (data.arrays.stress or {}).items() if values.min() < values.max()]
    if not varied:
        return []
    return [
        f"The units ran at different levels of {listed(varied)}, which this one life ignores. For the life at a given "
        "stress, use rl.accelerated.fit."
    ]
