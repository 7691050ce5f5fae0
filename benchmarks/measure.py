"""Timing, and the tables that report it."""

import contextlib
import io
import time
from collections.abc import Callable
from typing import Any


def timed(work: Callable[[], Any], budget: float = 1.0) -> tuple[float, Any]:
    """The median time of repeated calls, and the result. The first call is a warm-up unless it uses the budget."""
    times: list[float] = []
    with contextlib.redirect_stdout(io.StringIO()):
        while sum(times) < budget or (len(times) < 4 and sum(times) < 4 * budget):
            started = time.perf_counter()
            result = work()
            times.append(time.perf_counter() - started)
    kept = sorted(times[1:] or times)
    return kept[len(kept) // 2], result


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


def heading(*columns: str) -> None:
    print()
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def ratio(theirs: float, ours: float, target: float) -> str:
    return (
        f"{theirs / ours:,.{0 if theirs > 10 * ours else 1}f} ({target:g}{', MISSED' * bool(theirs < target * ours)})"
    )
