"""Whether a model suits the data: tests of fit, rounded times, and the standard's advice."""
