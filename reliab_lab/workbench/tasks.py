"""Runs a study's tasks here, on local cores or on a Dask cluster, and keeps finished ones for a restart."""

import hashlib
import os
import sys
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Any

import joblib
import numpy as np
import pandas as pd
from tqdm import tqdm

from reliab_lab.errors import InputError
from reliab_lab.workbench.checkpoints import Checkpoints
from reliab_lab.workbench.environment import NO_PROGRESS
from reliab_lab.workbench.fingerprint import code_version

# Turns a batch of keys into one table for each. Its result for a key must not depend on the rest of the batch.
Work = Callable[[list[Any]], list[pd.DataFrame]]
_WAIT_FOR_WORKERS = 120  # seconds


def _eight_bytes(part: float | str) -> bytes:
    if isinstance(part, str):
        return hashlib.sha256(part.encode()).digest()[:8]
    if not isinstance(part, Real | np.bool_):
        raise InputError(f"The key of a stream must be numbers or text, not {part!r}. Spread a tuple: seeded(1, *key).")
    return np.array(part, dtype="<f8").tobytes()


def seeded(seed: int, *key: float | str) -> np.random.Generator:
    """A random stream that depends on the seed and the task alone, not on the worker or on what else is run.

    Parameters
    ----------
    seed
        The study's seed: a whole number, 0 or more.
    key
        Numbers or names that tell this task from the others. Different keys give independent streams.

    Returns
    -------
    numpy.random.Generator

    Examples
    --------
    >>> seeded(1, "pump", 20).random() == seeded(1, "pump", 20).random()
    True
    >>> seeded(1, "pump", 20).random() == seeded(1, "pump", 40).random()
    False
    """
    words = np.frombuffer(b"".join(map(_eight_bytes, key)), dtype="<u4")
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=tuple(map(int, words))))


def _keyed(work: Work, batch: list[Any]) -> list[tuple[Any, pd.DataFrame]]:
    returned = work(batch)
    tables = list(returned) if isinstance(returned, Iterable) else []
    if len(tables) != len(batch) or not all(isinstance(table, pd.DataFrame) for table in tables):
        raise InputError("work must return a list with one DataFrame for each key: [simulate(key) for key in batch].")
    return list(zip(batch, tables, strict=True))


def _on_same_version(task: Callable[[list[Any]], Any], version: str, batch: list[Any]) -> Any:
    if version != code_version():
        raise InputError("A Dask worker runs another reliab_lab, NumPy or SciPy. Install the same ones on every node.")
    return task(batch)


def _on_cluster(task: Callable[[list[Any]], Any], batches: list[list[Any]], scheduler: str) -> Iterator[Any]:
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError('scheduler needs Dask. In the checkout, run: pip install ".[dask]"') from None
    try:
        client = Client(scheduler, timeout=15, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(f"No Dask scheduler answers at {scheduler}. Start one, or leave scheduler empty.") from None
    with client:
        if not client.nthreads():
            advice = f"Start some with: dask worker {scheduler}"
            print(f"Waiting up to {_WAIT_FOR_WORKERS} s for Dask workers. {advice}", file=sys.stderr, flush=True)
        try:
            client.wait_for_workers(1, timeout=_WAIT_FOR_WORKERS)
        except TimeoutError:
            raise InputError(f"The scheduler has no workers. Start some: dask worker {scheduler}") from None
        futures = client.map(partial(_on_same_version, task, code_version()), batches, pure=False)
        for future in as_completed(futures, loop=client.loop):
            yield future.result()


def _checked(batches: Iterable[Any]) -> list[list[Hashable]]:
    listed = []
    for batch in batches:
        if isinstance(batch, str) or not isinstance(batch, Iterable):
            raise InputError(f"batches must be a list of lists of keys, such as [[5], [10]], but it holds {batch!r}.")
        listed.append(list(batch))
        if not all(isinstance(key, Hashable) for key in listed[-1]):
            raise InputError(f"Each key must be a number, a name or a tuple of them, unlike those in {batch!r}.")
    if not any(listed):
        raise InputError("batches holds no keys, so there is nothing to run.")
    return listed


def _shows_progress() -> bool:
    """In a terminal or a notebook, but not in a log."""
    if os.environ.get(NO_PROGRESS) or sys.stderr is None:
        return False
    return sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel")


def run_tasks(
    work: Work,
    batches: Sequence[Sequence[Hashable]],
    *,
    settings: str | None = None,
    label: str = "Tasks",
    n_jobs: int = 1,
    scheduler: str | None = None,
    checkpoint_dir: str | Path | None = None,
) -> pd.DataFrame:
    """Runs a simulation in pieces: here, on several cores or on a Dask cluster.

    Parameters
    ----------
    work
        Takes a list of keys, and returns a list with a DataFrame for each. It may be defined in a notebook. If it
        draws from ``seeded(seed, key)``, the numbers are the same wherever it runs.
    batches
        Lists of keys. A key is a number, a name or a tuple of them, and a worker takes one list at a time.
    settings
        Rarely needed. Text that stands for what ``work`` depends on without naming it, such as a database. If given,
        it must also spell out the values that ``functools.partial`` has bound to ``work``.
    label
        Shown beside the progress bar.
    n_jobs
        The number of cores, or -1 for all.
    scheduler
        The address of a Dask scheduler, to be used in place of the cores.
    checkpoint_dir
        Where each finished key is kept for a restart. It is reused only while ``work`` is the same, with the
        functions, values and files that it names, and the versions of the libraries.

    Returns
    -------
    DataFrame
        The tables of all keys one under another, in the order of the keys, with the rows numbered afresh.

    Examples
    --------
    >>> def simulate(size):
    ...     return pd.DataFrame({"size": size, "life": seeded(1, size).weibull(2, size)})
    >>> lives = run_tasks(lambda batch: [simulate(size) for size in batch], [[2], [3]])
    >>> lives["size"].to_list()
    [2, 2, 3, 3, 3]
    """
    batches = _checked(batches)
    keys = [key for batch in batches for key in batch]
    store = Checkpoints(checkpoint_dir, work, keys, settings, code_version())
    stored = {key: store.load(key) for key in keys}
    done = {key: table for key, table in stored.items() if table is not None}
    unfinished = [[key for key in batch if key not in done] for batch in batches]
    pending = [batch for batch in unfinished if batch]
    task = partial(_keyed, work)
    if scheduler and pending:
        results = _on_cluster(task, pending, scheduler)
    else:
        pool = joblib.Parallel(n_jobs=n_jobs, return_as="generator_unordered", batch_size=1)
        results = pool(map(joblib.delayed(task), pending))
    quiet = not _shows_progress()
    with tqdm(desc=label, total=len(keys), initial=len(done), ncols=80, file=sys.stderr, disable=quiet) as bar:
        for finished in results:
            for key, table in finished:
                store.save(key, table)
                done[key] = table
            bar.update(len(finished))
    return pd.concat([done[key] for key in keys], ignore_index=True)
