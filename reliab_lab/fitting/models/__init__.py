"""Every model that ``fit`` knows, by name. ``add_model`` adds a user's own."""

from reliab_lab.fitting.models.base import Model
from reliab_lab.fitting.models.family import FAMILY
from reliab_lab.fitting.models.lines import EXPONENTIAL, LOGLOGISTIC, LOGNORMAL, NORMAL, WEIBULL
from reliab_lab.fitting.models.shape_scale import GAMMA
from reliab_lab.fitting.models.threshold import WEIBULL3
from reliab_lab.fitting.models.two_modes import COMPETING, COMPETING_MIXTURE, LIMITED, MIXTURE

_SINGLE_MODE = (WEIBULL, WEIBULL3, EXPONENTIAL, LOGNORMAL, NORMAL, GAMMA, LOGLOGISTIC)
_TWO_MODES = (MIXTURE, COMPETING, COMPETING_MIXTURE, LIMITED)

MODELS: dict[str, Model] = {model.name: model for model in (*_SINGLE_MODE, *_TWO_MODES, *FAMILY.values())}
