"""Words and figures for a reader: messages, the one formatter of numbers, and the names of models and methods."""
