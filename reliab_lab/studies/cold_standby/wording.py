"""What notebooks 01 and 02 show and say about their results."""

from collections.abc import Sequence

import pandas as pd

from reliab_lab.studies.cold_standby.candidates import THESIS_MODELS
from reliab_lab.studies.cold_standby.experiment import Design
from reliab_lab.studies.cold_standby.printed import printed_first_places
from reliab_lab.studies.cold_standby.ranking import TIE
from reliab_lab.text.names import listed
from reliab_lab.text.numbers import counted

_THESIS_CHOICE = "CWG"
_FIGURES_9_TO_11 = [["CWG", "ECEG", "GCEG"], ["Kw-E", "W", "EE"], ["EW", "GW", "CEG", "GE"]]
_MOST_CURVES = 4
_TOLERABLE_ERROR = 10  # percent, in B0.1, of a model that is recommended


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
    return f"This run's first places by AIC with small moment errors: {listed(counts)}, of {first_places.sum()}."


def system_name(design: Design) -> str:
    """The system in a few words."""
    block = design.block
    count = len(list(block.parts()))
    if design.is_cold_pair:
        return "a cold-standby pair"
    if count == 1:
        return "a single unit"
    plain = {
        "series": f"{count} units in series",
        "parallel": f"{count} units in hot standby",
        "k_out_of_n": f"{block.k} out of {count} units",
        "cold_standby": f"{count} units in cold standby",
    }
    if count == len(block.members) and block.scheme in plain:
        return plain[block.scheme]
    return f"this system of {count} units"


def _name(model: str) -> str:
    return "the Weibull" if model == "W" else model


def _advice(system: str, rival: str, divergence: pd.DataFrame, worst_error: pd.Series) -> str:
    """The closest model is recommended only if it also serves for the early failures."""
    best = divergence.index[0]
    own = divergence.loc[best]
    if own.max() < TIE:
        return f"Use {_name(best)} for {system}: it matches the exact distribution at every unit shape tried."
    wins = (own < divergence.min() + TIE).sum()
    closeness = (
        f"comes closest to the exact distribution at {wins} of {counted(len(own), 'unit shape')}, with a mean "
        f"divergence (× 1000) of {own.mean():.3f} against {divergence.loc[rival].mean():.3f} for {_name(rival)}"
    )
    errors = worst_error[divergence.index].round()
    tail = _early_failures(best, rival, errors)
    if errors[best] <= min(_TOLERABLE_ERROR, errors.get("W", _TOLERABLE_ERROR)):
        return f"Use {_name(best)} for {system}: it {closeness}. {tail}"
    return f"For {system}, {_name(best)} {closeness}. But do not rely on it for early failures. {tail}"


def _early_failures(best: str, rival: str, errors: pd.Series) -> str:
    named = dict.fromkeys([rival, "W", errors.idxmin()])  # of equals, the first is the best
    others = [f"{errors[name]:,.0f}% for {_name(name)}" for name in named if name != best and name in errors]
    return f"Its B0.1 life is off by at most {errors[best]:,.0f}%, against {listed(others)}."


def _places(best: str, rival: str, firsts: pd.DataFrame) -> str:
    this_seed = firsts.iloc[:, 0]
    counts = [f"{_name(name)} {this_seed[name]}" for name in dict.fromkeys([rival, this_seed.idxmax()]) if name != best]
    own = f"{_name(best)} takes {this_seed[best]} of {counted(this_seed.sum(), 'first place')}"
    text = f"On the samples, by AIC, {listed([own, *counts])}"
    fewest, most = firsts.loc[best].min(), firsts.loc[best].max()
    if fewest < most:
        text += f"; over {firsts.shape[1]} seeds {_name(best)} takes {fewest} to {most}"
    return text + "."


def _thesis(design: Design | None) -> str:
    if design and not design.is_cold_pair:
        return "The thesis tried its method only on a cold-standby pair, so none of its numbers applies here."
    own = printed_first_places()
    return (
        "The thesis chose CWG for the pair, by 33 first places to EW's 31 under no fixed rule, but its own Appendix A "
        f"ranked by AIC gives EW {own['EW']} and CWG {own['CWG']}, with {own['tie']} ties."
    )


def contest_conclusion(
    divergence: pd.DataFrame, worst_error: pd.Series, firsts: pd.DataFrame, design: Design | None = None
) -> list[str]:
    """The best model, set against the thesis's choice or else against the second best.

    Parameters
    ----------
    divergence
        The least divergence × 1000 of each model, the best first, with a column for each unit shape.
    worst_error
        Each model's greatest error in B0.1, in percent.
    firsts
        Each model's first places by AIC, with a column for each seed.
    design
        That of the run, so that its system can be named.
    """
    best, *others = divergence.index
    rival = _THESIS_CHOICE if _THESIS_CHOICE in others else others[0]
    return [
        _advice(system_name(design) if design else "this system", rival, divergence, worst_error),
        _places(best, rival, firsts),
        f"{_thesis(design)} Where no formula is needed, use the system's exact distribution, as notebook 12 does.",
    ]
