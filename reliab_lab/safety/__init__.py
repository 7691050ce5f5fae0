"""The profit of a plant whose safety system has hidden (dangerous undetected) failures and false (spurious) trips.

Reference: "the safety paper" of docs/references.md.
"""

from reliab_lab.safety.costs import Costs
from reliab_lab.safety.plant import Plant
from reliab_lab.safety.testing import best_test_interval

__all__ = ["Costs", "Plant", "best_test_interval"]
