"""Runs a study's tasks here, on local cores or on a Dask cluster, and keeps finished ones for a restart."""

import hashlib
import os
import sys
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

import joblib
import numpy as np
import pandas as pd
import scipy
from tqdm import tqdm

from reliab_lab._environment import NO_PROGRESS
from reliab_lab.errors import InputError

# Turns a batch of keys into one table for each. Its result for a key must not depend on the rest of the batch.
Work = Callable[[list[Any]], list[pd.DataFrame]]


def seeded(seed: int, *key: float) -> np.random.Generator:
    """A stream that depends on the seed and the task alone, not on the worker or on what else is run."""
    words = np.array(key, dtype="<f8").view("<u4")
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=tuple(map(int, words))))


@cache
def code_version() -> str:
    """A digest of the package's source and of the numerical libraries' versions."""
    digest = hashlib.sha256(f"{np.__version__} {scipy.__version__}".encode())
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def read_exact(path: Path, **options: Any) -> pd.DataFrame:
    """A CSV whose floats come back to the last bit, which pandas's own parser does not promise in every version."""
    table = pd.read_csv(path, **options)
    floats = table.select_dtypes(float).columns
    table[floats] = pd.read_csv(path, dtype=object, **options)[floats].map(float)
    return table


class _Checkpoints:
    """One CSV for each finished key, named by all that its numbers depend on."""

    def __init__(self, folder: str | Path | None, settings: str) -> None:
        self.folder, self.settings = Path(folder) if folder else None, settings

    def _path(self, folder: Path, key: Hashable) -> Path:
        return folder / f"{hashlib.sha256(repr((code_version(), self.settings, key)).encode()).hexdigest()[:32]}.csv"

    def load(self, key: Hashable) -> pd.DataFrame | None:
        if self.folder is None or not (path := self._path(self.folder, key)).exists():
            return None
        text = path.read_bytes()
        if not text.endswith(b"#complete\n"):  # cut short by a crash
            return None
        return read_exact(path, comment="#")

    def save(self, key: Hashable, table: pd.DataFrame) -> None:
        if self.folder is not None:
            self.folder.mkdir(parents=True, exist_ok=True)
            self._path(self.folder, key).write_bytes(table.to_csv(index=False).encode() + b"#complete\n")


def _keyed(work: Work, batch: list[Any]) -> list[tuple[Any, pd.DataFrame]]:
    return list(zip(batch, work(batch), strict=True))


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
        try:
            client.wait_for_workers(1, timeout=120)
        except TimeoutError:
            raise InputError(f"The scheduler has no workers. Start some: dask worker {scheduler}") from None
        futures = client.map(partial(_on_same_version, task, code_version()), batches, pure=False)
        for future in as_completed(futures, loop=client.loop):
            yield future.result()


def run_tasks(
    work: Work,
    batches: Sequence[Sequence[Hashable]],
    *,
    settings: str,
    label: str,
    n_jobs: int = 1,
    scheduler: str | None = None,
    checkpoint_dir: str | Path | None = None,
) -> pd.DataFrame:
    """The tables of all keys, in their order. ``settings`` must spell out all that ``work`` depends on."""
    store, keys = _Checkpoints(checkpoint_dir, settings), [key for batch in batches for key in batch]
    done = {key: table for key in keys if (table := store.load(key)) is not None}
    pending = [left for batch in batches if (left := [key for key in batch if key not in done])]
    task = partial(_keyed, work)
    if scheduler and pending:
        results = _on_cluster(task, pending, scheduler)
    else:
        pool = joblib.Parallel(n_jobs=n_jobs, return_as="generator_unordered", batch_size=1)
        results = pool(map(joblib.delayed(task), pending))
    quiet = bool(os.environ.get(NO_PROGRESS))
    with tqdm(desc=label, total=len(keys), initial=len(done), ncols=80, file=sys.stderr, disable=quiet) as bar:
        for finished in results:
            for key, table in finished:
                store.save(key, table)
                done[key] = table
            bar.update(len(finished))
    return pd.concat([done[key] for key in keys], ignore_index=True)
