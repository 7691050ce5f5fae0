"""Users hold copies of the released notebooks, and so of every name that those call. `released/` has their code."""

from pathlib import Path

import pytest

from reliab_lab.workbench import runner

RELEASED = sorted(Path(__file__).parent.glob("released/*/*.ipynb"))
REPORTS = [path for path in RELEASED if path.name[:2] in ("10", "11", "12", "14", "15")]
SMALLER = {"unit_scales": [1500], "extra_seeds": 0, "fleets": 10, "trials": 100, "system_trials": 4, "n_jobs": 1}
SMALLER |= {"sizes": [5, 10]}


def name(path):
    return f"{path.parent.name}-{path.stem}"


@pytest.mark.parametrize("path", REPORTS, ids=name)
def test_a_released_report_runs_with_its_panel(path, in_process, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    assert in_process(path, live=True)[1]


@pytest.mark.audit
@pytest.mark.parametrize("path", RELEASED, ids=name)
def test_audit_of_the_released_notebooks_on_each_experiment(path, in_process, root):
    experiments = sorted((root / "experiments" / path.stem).glob("*.yaml")) if path in REPORTS else []
    defaults = runner.prepare(path, {}).defaults
    smaller = {key: value for key, value in SMALLER.items() if key in defaults}
    if path.name.startswith("13"):
        smaller["fleets"] = 2  # of each of many designs
    if path not in REPORTS:
        assert in_process(path, live=True, **smaller)[0]["run"].name == path.stem
    for experiment in experiments:
        given = runner.prepare(root / "notebooks" / path.name, {}, experiment).given
        if given.keys() <= defaults.keys():
            assert in_process(path, **given)[1]
