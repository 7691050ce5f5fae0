"""The notebooks' interactive panels. They serve the notebooks, and are not an API of their own."""

from reliab_lab.explorers.accuracy import coverage
from reliab_lab.explorers.redundancy import mission, synthesis
from reliab_lab.explorers.safety import membership
from reliab_lab.explorers.spares import ordering
from reliab_lab.explorers.standby import combinations, schemes
from reliab_lab.explorers.weibull import bad_batch, bounds, planning, sampling
from reliab_lab.explorers.your_data import fleet, life_data
from reliab_lab.explorers.your_repairs import repairs
from reliab_lab.explorers.your_system import system
from reliab_lab.explorers.your_test import accelerated_test

__all__ = [
    "accelerated_test",
    "bad_batch",
    "bounds",
    "combinations",
    "coverage",
    "fleet",
    "life_data",
    "membership",
    "mission",
    "ordering",
    "planning",
    "repairs",
    "sampling",
    "schemes",
    "synthesis",
    "system",
]
