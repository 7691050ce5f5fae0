import os
from pathlib import Path

import matplotlib
import nbformat
import pytest
from hypothesis import settings
from matplotlib import pyplot

collect_ignore = ["released"]  # test_released_notebooks.py runs these; nbval would repeat them at full size

matplotlib.use("Agg")
os.environ["RELIAB_LAB_NO_PROGRESS"] = "1"
settings.register_profile("seeded", derandomize=True, max_examples=25, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def no_figure_left_open():
    yield
    pyplot.close("all")


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[1]


@pytest.fixture(scope="session")
def outside(root):
    folder = root.parent / "shared" / "outside"
    if not folder.is_dir():
        pytest.skip("the public data sets are not part of the repository, and ../shared/outside is absent")
    return folder


@pytest.fixture
def in_process(root, monkeypatch):
    """Runs a notebook's cells here, which is quicker than a kernel, and returns its variables and its text."""

    def run(notebook, live=False, **values):
        shown = []
        (path,) = [notebook] if isinstance(notebook, Path) else (root / "notebooks").glob(f"{notebook}_*.ipynb")
        monkeypatch.setattr("reliab_lab.workbench.notebook.display", lambda data, raw: shown.append(data["text/plain"]))
        monkeypatch.setattr("reliab_lab.plots.render.png", lambda drawing: b"")
        names = {}
        for cell in nbformat.read(path, 4).cells:
            tags = cell.metadata.get("tags", [])
            if cell.cell_type == "code" and (live or "live-only" not in tags):
                exec(cell.source, names)
                names |= values if "parameters" in tags else {}
        return names, "\n".join(shown)

    return run
