"""The notebooks' interactive panels. They serve the notebooks, and are not an API of their own."""

from reliab_lab.explorers.standby import combinations, schemes
from reliab_lab.explorers.weibull import bad_batch, bounds, planning, sampling

__all__ = ["bad_batch", "bounds", "combinations", "planning", "sampling", "schemes"]
