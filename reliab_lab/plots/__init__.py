"""Functions that draw on an Axes and return it. Without ``ax`` they start a new figure."""

from reliab_lab.plots import accelerated as accelerated
from reliab_lab.plots.blank_paper import weibull_paper
from reliab_lab.plots.curves import bars, curves, empirical_cdf, lines, membership_plot
from reliab_lab.plots.diagram import block_diagram
from reliab_lab.plots.fit_checks import likelihood_contour, survival_plot
from reliab_lab.plots.fleet import demand_plot, timeline
from reliab_lab.plots.forecasts import failures_plot, fleet_life_plot
from reliab_lab.plots.paper import hazard_plot, probability_plot
from reliab_lab.plots.repairs import duane_plot, mean_cumulative_plot
from reliab_lab.plots.style import figure

__all__ = [
    "bars",
    "block_diagram",
    "curves",
    "demand_plot",
    "duane_plot",
    "empirical_cdf",
    "failures_plot",
    "figure",
    "fleet_life_plot",
    "hazard_plot",
    "likelihood_contour",
    "lines",
    "mean_cumulative_plot",
    "membership_plot",
    "probability_plot",
    "survival_plot",
    "timeline",
    "weibull_paper",
]
