"""Point estimates: the likelihood, regression on ranks, and estimates that assume no model."""
