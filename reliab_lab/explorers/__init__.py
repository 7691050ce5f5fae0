"""The notebooks' interactive panels."""

from reliab_lab.explorers.standby import combinations, schemes

__all__ = ["combinations", "schemes"]
