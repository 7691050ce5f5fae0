"""What notebooks 01 and 02 show and say about their results."""

from collections.abc import Sequence

import pandas as pd

from reliab_lab.studies.cold_standby.candidates import THESIS_MODELS
from reliab_lab.studies.cold_standby.printed import printed_first_places, stopped_early

_THESIS_CHOICE = "CWG"
_FIGURES_9_TO_11 = [["CWG", "ECEG", "GCEG"], ["Kw-E", "W", "EE"], ["EW", "GW", "CEG", "GE"]]
_MOST_CURVES = 4


def featured(models: Sequence[str], usual: Sequence[str]) -> list[str]:
    """Those of the ``usual`` models that compete, and all that the thesis did not try. Of a small field, all."""
    chosen = [name for name in usual if name in models]
    is_small = len(models) <= len(usual)
    return chosen + [name for name in models if name not in chosen and (is_small or name not in THESIS_MODELS)]


def figure_groups(models: Sequence[str]) -> list[list[str]]:
    """The models of each plot: as in the thesis's figures, and then those that it did not try."""
    groups = [[name for name in figure if name in models] for figure in _FIGURES_9_TO_11]
    others = [name for name in models if name not in THESIS_MODELS]
    groups += [others[start : start + _MOST_CURVES] for start in range(0, len(others), _MOST_CURVES)]
    return [group for group in groups if group]


def _joined(phrases: list[str]) -> str:
    if len(phrases) < 2:
        return "".join(phrases)
    return f"{', '.join(phrases[:-1])} and {phrases[-1]}"


def schemes_conclusion(risk: pd.Series, mean: pd.Series, shape: float, scale: float, mission: float) -> list[str]:
    """``risk`` in the mission and ``mean`` life are by scheme."""
    return [
        f"With units of shape {shape:g} and scale {scale:g} h, a mission of {mission:g} h fails with "
        f"probability {risk['one unit']:.3g} for one unit, {risk['hot parallel']:.3g} for a hot pair, "
        f"{risk['cold standby']:.3g} for a cold pair and {risk['2 out of 3']:.3g} for 2 out of 3.",
        f"The mean life is {mean['one unit']:.0f} h for one unit, {mean['cold standby']:.0f} h for the "
        f"cold pair and {mean['2 out of 3']:.0f} h for 2 out of 3. Judge redundancy by the risk in the mission, not by "
        "the mean.",
    ]


def fits_made(fits: pd.DataFrame) -> list[str]:
    """How many fits there are, and which stopped at a limit."""
    samples = len(fits) // fits["model"].nunique()
    at_limit = fits[fits["at_boundary"]].groupby(["model", "unit_shape"]).size()
    sentences = [f"{len(fits)} fits to {samples} samples."]
    for (model, shape), count in at_limit.items():
        sentences.append(f"{model} at unit shape {shape:g}: {count} fits have no finite maximum and stop near a limit.")
    return sentences


def screened_places(first_places: pd.Series) -> str:
    """The first places of the thesis's three best, where they compete, and of the leader."""
    names = dict.fromkeys([first_places.idxmax(), "EW", "CWG", "Kw-E"])
    counts = [f"{name} {first_places[name]}" for name in names if name in first_places]
    return f"This run's first places by AIC with small moment errors: {_joined(counts)}, of {first_places.sum()}."


def _advice(best: str, rival: str, divergence: pd.DataFrame, worst_error: pd.Series) -> str:
    wins = (divergence.idxmin() == best).sum()
    mean_divergence = divergence.mean(axis=1).clip(lower=0)  # an exact model's may round to just below 0
    others = [name for name in dict.fromkeys([rival, "W"]) if name != best and name in worst_error]
    errors = [f"Its B0.1 is off by at most {worst_error[best]:.0f}%"]
    for name in others:
        possessive = "the Weibull's" if name == "W" else f"{name}'s"
        errors.append(f"{possessive} by {worst_error[name]:.0f}%")
    return (
        f"Use {best}. It comes closest to the exact distribution at {wins} of {divergence.shape[1]} unit shapes, "
        f"with a mean divergence (× 1000) of {mean_divergence[best]:.3f} against {mean_divergence[rival]:.3f} for "
        f"{rival}. {_joined(errors)}. Where no formula is needed, use rl.cold_standby itself, which is exact."
    )


def _places(best: str, rival: str, firsts: pd.DataFrame) -> str:
    this_seed = firsts.iloc[:, 0]
    fewest, most = firsts.min(axis=1), firsts.max(axis=1)
    text = (
        f"By AIC, {best} takes {this_seed[best]} first places of {this_seed.sum()} and {rival} {this_seed[rival]}. "
        f"Over {firsts.shape[1]} seed(s) they take {fewest[best]} to {most[best]} and {fewest[rival]} to {most[rival]}."
    )
    if this_seed.max() > this_seed[[best, rival]].max():
        text += f" {this_seed.idxmax()} takes the most, {this_seed.max()}."
    return text


def _thesis() -> str:
    own = printed_first_places()
    return (
        "The thesis counts 33 first places for CWG and 31 for EW, weighing the criteria and the moment errors with no "
        f"fixed rule. Its own Appendix A, ranked by AIC alone, gives EW {own['EW']}, CWG {own['CWG']} and {own['tie']} "
        f"ties, and {len(stopped_early())} of its fits there are worse than a model that they contain. AIC alone does "
        "not give its counts, on its fits or on ours at its settings."
    )


def contest_conclusion(divergence: pd.DataFrame, worst_error: pd.Series, firsts: pd.DataFrame) -> list[str]:
    """The best model, set against the thesis's choice or else against the second best.

    Parameters
    ----------
    divergence
        The least divergence × 1000 of each model, the best first, with a column for each unit shape.
    worst_error
        Each model's greatest error in B0.1, in percent.
    firsts
        Each model's first places by AIC, with a column for each seed.
    """
    best, *others = divergence.index
    rival = _THESIS_CHOICE if _THESIS_CHOICE in others else others[0]
    return [_advice(best, rival, divergence, worst_error), _places(best, rival, firsts), _thesis()]
