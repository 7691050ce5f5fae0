"""Tasks written in a notebook: what is resumed, and what must not be."""

import os
import subprocess
import sys
import threading

import numpy as np
import pandas as pd
import pytest

import reliab_lab as rl
from reliab_lab.workbench import run_tasks, seeded
from reliab_lab.workbench.fingerprint import fingerprint

CELLS = """
import dataclasses, functools
import numpy as np, pandas as pd
import reliab_lab as rl
from reliab_lab.workbench import seeded

trials = 3
unused = 1
names = {"pump", "seal", "valve"}
weights = np.arange(2000.0)
fit = rl.fit(rl.LifeData([10, 25, 31, 47]))

@dataclasses.dataclass
class Unit:
    scale: float = 100
    @property
    def life(self):
        return rl.Weibull(2, self.scale)

@functools.cache
def factorial(n):
    return n * factorial(n - 1) if n else 1

def scaled(by):
    return lambda x, power=1: (by * x) ** power

double = scaled(2)

def simulate(key):
    lives = [Unit().life.rvs(1, seeded(1, key))[0] for _ in range(trials)]
    extra = factorial(3) + weights.sum() + len("".join(names)) + fit.params["shape"]
    return pd.DataFrame({"life": double(np.array(lives)) + extra})

work = lambda batch: [simulate(key) for key in batch]
"""


def work_of(cells):
    names = {"__name__": "__main__"}
    exec(cells, names)
    return names["work"]


def modified(folder):
    return {path: path.stat().st_mtime_ns for path in folder.iterdir()}


@pytest.mark.parametrize("settings", [None, "the same"])
@pytest.mark.parametrize(
    "old, new",
    [
        ("trials = 3", "trials = 4"),
        ("+ extra", "- extra"),
        ("seeded(1,", "seeded(2,"),
        ("float = 100", "float = 200"),
        ("Weibull(2,", "Weibull(3,"),
        ("else 1", "else 2"),
        ("scaled(2)", "scaled(3)"),
        ("power=1", "power=2"),
        ("2000.0)", "2000.0); weights[1000] = 0"),
        ('"seal"', '"bearing"'),
        ("31, 47", "31, 48"),
    ],
)
def test_nothing_is_resumed_from_other_code_or_other_values(tmp_path, old, new, settings):
    first = run_tasks(work_of(CELLS), [[1]], settings=settings, checkpoint_dir=tmp_path)
    changed = work_of(CELLS.replace(old, new))
    second = run_tasks(changed, [[1]], settings=settings, checkpoint_dir=tmp_path)
    assert second.equals(run_tasks(changed, [[1]])) and not second.equals(first)


def test_comments_and_unused_values_do_not_prevent_resuming(tmp_path):
    first = run_tasks(work_of(CELLS), [[1], [2]], checkpoint_dir=tmp_path)
    before = modified(tmp_path)
    again = work_of("# A remark\n" + CELLS.replace("unused = 1", "unused = 2"))
    assert run_tasks(again, [[1], [2]], checkpoint_dir=tmp_path).equals(first)
    assert len(before) == 2 and modified(tmp_path) == before


@pytest.mark.parametrize(
    "kind",
    [
        "class Unit(typing.NamedTuple):\n    scale: float = 100",
        "class Unit(enum.Enum):\n    scale: float = 100",
        "class Unit:\n    scale: float = 100\n    def life(self, age: float) -> float: ...",
        "@dataclasses.dataclass(frozen=True, slots=True)\nclass Unit:\n    scale: float = 100",
    ],
)
def test_a_users_annotated_class_counts_by_its_content(kind):
    cells = f"import dataclasses, enum, typing\n{kind}\nwork = lambda batch: Unit"
    looked_at = work_of(cells + "\nUnit.__annotations__")
    assert fingerprint(work_of(cells)) == fingerprint(looked_at) != fingerprint(work_of(cells.replace("100", "200")))


def test_another_process_finds_the_same_fingerprint():
    code = CELLS + "from reliab_lab.workbench.fingerprint import fingerprint; print(fingerprint(work))"
    printed = subprocess.check_output([sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": "7"}, text=True)
    assert printed.strip() == fingerprint(work_of(CELLS))


@pytest.mark.parametrize(
    "cells",
    [
        "import my_helpers\nwork = lambda batch: my_helpers.value()",
        "from my_helpers import value\nwork = lambda batch: value()",
        "def work(batch):\n    import my_helpers\n    return my_helpers.value()",
        "data_file = 'my_helpers.py'\nwork = lambda batch: open(data_file).read()",
    ],
)
def test_a_users_module_and_a_named_file_count_too(tmp_path, monkeypatch, cells):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    found = []
    for value in (1, 1, 22):
        (tmp_path / "my_helpers.py").write_text(f"def value():\n    return {value}")
        found.append(fingerprint(work_of(cells)))
        sys.modules.pop("my_helpers", None)
    assert found[0] == found[1] != found[2]


def test_work_that_cannot_be_told_from_other_work_runs_without_checkpoints(tmp_path):
    lock = threading.Lock()
    by_name = work_of("import pandas as pd\nn = 1\nwork = lambda batch: [pd.DataFrame({'a': [globals()['n']]})]")
    for work in (lambda batch: [pd.DataFrame({"a": [int(not lock.locked())]})], by_name):
        with pytest.warns(UserWarning, match="cannot be resumed"):
            assert run_tasks(work, [[1]], checkpoint_dir=tmp_path)["a"].to_list() == [1]
    assert not modified(tmp_path)


def test_a_resumed_table_is_the_one_that_was_saved(tmp_path):
    table = pd.DataFrame({"code": ["010", "1"], "text": ["pump #2", "NA"], 5: [np.inf, np.nan], "ok": [True, None]})
    table["day"] = pd.to_datetime(["2024-01-31", None])
    table["small"] = np.float32([0.1, 1e-30])
    run_tasks(lambda batch: [table], [[1]], checkpoint_dir=tmp_path)
    before = modified(tmp_path)
    resumed = run_tasks(lambda batch: [table], [[1]], checkpoint_dir=tmp_path)
    pd.testing.assert_frame_equal(resumed, table, check_exact=True)
    assert len(before) == 1 and modified(tmp_path) == before


def test_a_table_that_would_not_come_back_the_same_is_not_kept(tmp_path):
    with pytest.warns(UserWarning, match="cannot be resumed"):
        run_tasks(lambda batch: [pd.DataFrame({"pair": [(1, 2)]})], [[1]], checkpoint_dir=tmp_path)
    assert not modified(tmp_path)


@pytest.mark.parametrize(
    "work, batches, message",
    [
        (list, [5, 10], r"such as \[\[5\], \[10\]\]"),
        (list, ["pump"], "list of lists"),
        (list, [], "no keys"),
        (list, [[[1, 2]]], "tuple"),
        (lambda batch: pd.DataFrame({"a": [1]}), [[1]], "one DataFrame for each key"),
        (lambda batch: [], [[1]], "one DataFrame for each key"),
    ],
)
def test_a_wrong_call_is_explained(work, batches, message):
    with pytest.raises(rl.InputError, match=message):
        run_tasks(work, batches)


def test_a_stream_follows_its_key_whether_number_or_text():
    draws = [seeded(1, *key).random() for key in [(), (5,), (5, 0), ("pump",), ("seal",), ("pump", 5)]]
    assert len(set(draws)) == 6 and seeded(1, "pump").random() == draws[3]
    five = np.random.SeedSequence(1, spawn_key=(0, 0x40140000))  # the two halves of the double 5.0
    assert draws[1] == np.random.default_rng(five).random()
    with pytest.raises(rl.InputError, match="numbers or text"):
        seeded(1, None)


def test_a_redirected_log_gets_no_progress_bar(monkeypatch, capsys):
    monkeypatch.delenv("RELIAB_LAB_NO_PROGRESS")
    run_tasks(work_of(CELLS), [[1]], settings="", label="Pumps")
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    run_tasks(work_of(CELLS), [[1]], settings="", label="Pumps")
    assert "Pumps: 100%" in capsys.readouterr().err
