"""The profit of a plant whose safety system can fail unseen, and can trip without cause."""

from reliab_lab.safety.costs import Costs
from reliab_lab.safety.plant import Plant
from reliab_lab.safety.testing import best_test_interval

__all__ = ["Costs", "Plant", "best_test_interval"]
