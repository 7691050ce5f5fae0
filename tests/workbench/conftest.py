import nbformat
import pytest


@pytest.fixture
def in_process(root, monkeypatch):
    """Runs a notebook's cells here, which is quicker than a kernel, and returns its variables and its text."""

    def run(number, **values):
        shown, (path,) = [], (root / "notebooks").glob(f"{number}_*.ipynb")
        monkeypatch.setattr("reliab_lab.workbench.notebook.display", lambda data, raw: shown.append(data["text/plain"]))
        monkeypatch.setattr("reliab_lab.plots.render.png", lambda drawing: b"")
        names = {}
        for cell in nbformat.read(path, 4).cells:
            tags = cell.metadata.get("tags", [])
            if cell.cell_type == "code" and "live-only" not in tags:
                exec(cell.source, names)
                names |= values if "parameters" in tags else {}
        return names, "\n".join(shown)

    return run
