"""Running notebooks: their parameters, their results and the command line."""
