"""Accelerated life tests (ALT): from lives at raised stress to the life in use."""

from reliab_lab.accelerated.estimate import fit
from reliab_lab.accelerated.life import LifeAtStress
from reliab_lab.accelerated.result import AcceleratedFit

__all__ = ["AcceleratedFit", "LifeAtStress", "fit"]
