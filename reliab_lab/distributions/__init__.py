"""Life distributions."""

from reliab_lab.distributions.base import Distribution
from reliab_lab.distributions.gamma import Gamma
from reliab_lab.distributions.kwcwg import KwCWG
from reliab_lab.distributions.loglogistic import Loglogistic
from reliab_lab.distributions.normal import Lognormal, Normal
from reliab_lab.distributions.weibull import Exponential, Weibull

__all__ = ["Distribution", "Exponential", "Gamma", "KwCWG", "Loglogistic", "Lognormal", "Normal", "Weibull"]
