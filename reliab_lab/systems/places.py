"""Mistakes in the description of a system, each reported with its place."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from reliab_lab import _checks
from reliab_lab.errors import FitError, InputError

Place = tuple[str | int, ...]


class DescriptionError(InputError):
    """``place`` is the way to the mistake, by keys and by positions in lists."""

    def __init__(self, place: Place, problem: str) -> None:
        self.place = place
        steps = [f"item {step + 1}" if isinstance(step, int) else step for step in place]
        super().__init__(f"{' > '.join(steps)}: {problem}")


@contextmanager
def at(*place: str | int) -> Iterator[None]:
    try:
        yield
    except DescriptionError:
        raise
    except (InputError, FitError) as error:
        raise DescriptionError(place, str(error)) from None


def check_keys(spec: Any, place: Place, needed: list[str], optional: list[str]) -> None:
    if not isinstance(spec, Mapping):
        raise DescriptionError(place, f"give {', '.join(f'{key}: …' for key in needed)} here, not {str(spec)[:60]!r}.")
    for key in spec:
        with at(*place, str(key)):
            _checks.choice("key", key, needed + optional)
    missing = [key for key in needed if key not in spec]
    if missing:
        raise DescriptionError(place, f"{' and '.join(missing)} must be given.")
