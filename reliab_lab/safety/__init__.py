"""The profit of a plant whose safety system can fail unseen, and can trip without cause."""

from reliab_lab.safety.plant import Costs, Plant
from reliab_lab.safety.testing import best_test_interval

__all__ = ["Costs", "Plant", "best_test_interval"]
