"""The report on a user's fleet, shared by the notebook and its panel."""
