"""Long studies: on a cluster, with a worker lost, and after an interruption."""

import subprocess
import sys
import threading
import time
from functools import partial

import pandas as pd
import pytest
from distributed import Client, LocalCluster

import reliab_lab as rl
from reliab_lab.studies import cold_standby
from reliab_lab.workbench import tasks

DESIGN = cold_standby.Design(unit_scales=range(100, 115), unit_shapes=[1, 2], sample_size=2500, samples=4)


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_a_cluster_gives_the_serial_numbers_though_a_worker_is_lost(tmp_path):
    contact, started, found = tmp_path / "scheduler.json", [], []

    def start(*arguments):
        options = [
            "--host",
            "127.0.0.1",
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
            "--scheduler-file",
            contact,
        ]
        started.append(
            subprocess.Popen(
                [sys.executable, "-m", "dask", *arguments, *options], cwd=tmp_path, stderr=subprocess.DEVNULL
            )
        )

    try:
        start("scheduler", "--port", "0")
        for name in "12":
            start("worker", "--nthreads", "1", "--no-nanny", "--name", name)
        serial = cold_standby.simulate(DESIGN)
        with Client(scheduler_file=str(contact), set_as_default=False) as watcher:
            watcher.wait_for_workers(2, timeout=120)
            study = threading.Thread(
                target=lambda: found.append(cold_standby.simulate(DESIGN, scheduler=watcher.scheduler.address))
            )
            study.start()
            wait_for(lambda: len(busy := watcher.processing()) == 2 and all(busy.values()))
            started[1].kill()
            study.join(180)
            assert len(watcher.nthreads()) == 1
    finally:
        for process in started:
            process.kill()
            process.wait()
    pd.testing.assert_frame_equal(found[0], serial, check_exact=True)


def work(calls, keys):
    if calls[-1:] == ["stop"]:
        raise KeyboardInterrupt
    calls += keys + ["stop"] * (keys == [2] and calls[0:1] == ["fragile"])
    return [
        pd.DataFrame({"key": key, "value": tasks.seeded(1, key).normal(size=50) * 1e-7, "even": key % 2 == 0})
        for key in keys
    ]


def test_an_interrupted_study_resumes_and_reuses_nothing_foreign(tmp_path, monkeypatch):
    def run(calls, settings="a", folder=tmp_path):
        return tasks.run_tasks(
            partial(work, calls), [[1], [2], [3, 4]], settings=settings, label="", checkpoint_dir=folder
        )

    with pytest.raises(KeyboardInterrupt):
        run(["fragile"])
    pd.testing.assert_frame_equal(run(resumed := []), run([], folder=None), check_exact=True)
    assert resumed == [3, 4]
    cut = next(tmp_path.iterdir())
    cut.write_bytes(cut.read_bytes()[:-30])
    run(mended := [])
    run(other := [], settings="b")
    monkeypatch.setattr(tasks, "code_version", lambda: "another")
    run(newer := [])
    assert len(mended) == 1 and other == newer == [1, 2, 3, 4]


def test_the_study_keeps_its_checkpoints_apart_by_seed(tmp_path):
    small = cold_standby.Design([100], [2])
    first, second = (cold_standby.simulate(design, checkpoint_dir=tmp_path) for design in (small, small.reseeded(1)))
    pd.testing.assert_frame_equal(cold_standby.simulate(small, checkpoint_dir=tmp_path), first, check_exact=True)
    assert not first.equals(second)


def test_a_worker_of_another_version_is_refused():
    with pytest.raises(rl.InputError, match="same ones on every node"):
        tasks._on_same_version(list, "another", [])


def test_waiting_for_workers_says_so(monkeypatch, capsys):
    monkeypatch.setattr(tasks, "_WAIT_FOR_WORKERS", 0.1)
    cluster = LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0")
    with cluster, pytest.raises(rl.InputError, match="no workers"):
        tasks.run_tasks(list, [[1]], scheduler=cluster.scheduler_address)
    assert "for Dask workers. Start some with: dask worker " in capsys.readouterr().err
