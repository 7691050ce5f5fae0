"""Every model that ``fit`` knows, by name."""

from reliab_lab.fitting.models.base import Model
from reliab_lab.fitting.models.family import FAMILY
from reliab_lab.fitting.models.lines import EXPONENTIAL, LOGNORMAL, NORMAL, WEIBULL
from reliab_lab.fitting.models.threshold import WEIBULL3
from reliab_lab.fitting.models.two_modes import COMPETING, COMPETING_MIXTURE, LIMITED, MIXTURE

MODELS: dict[str, Model] = {
    model.name: model
    for model in (WEIBULL, WEIBULL3, EXPONENTIAL, LOGNORMAL, NORMAL, MIXTURE, COMPETING, COMPETING_MIXTURE, LIMITED)
} | dict(FAMILY)
