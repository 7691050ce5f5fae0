"""Reliability block diagrams of independent units. Each system is a distribution again, so they nest.

Reference: Meeker and Escobar (1998), Statistical Methods for Reliability Data.
"""

from reliab_lab.systems.blocks import Block
from reliab_lab.systems.standby import cold_standby
from reliab_lab.systems.voting import k_out_of_n, parallel, series

__all__ = ["Block", "cold_standby", "k_out_of_n", "parallel", "series"]
