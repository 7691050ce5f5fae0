"""What the package raises and warns."""


class InputError(ValueError):
    """The input is wrong. The message names the file, row, column or argument, and the remedy."""


class FitError(Exception):
    """The input is valid but has no estimate. The message says why, and what to use instead."""


class ReadingWarning(UserWarning):
    """A file was read under an assumption that its owner should check."""
