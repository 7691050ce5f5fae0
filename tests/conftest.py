import os
from pathlib import Path

import matplotlib
import pytest
from hypothesis import settings

matplotlib.use("Agg")
os.environ["RELIAB_LAB_NO_PROGRESS"] = "1"
settings.register_profile("seeded", derandomize=True, max_examples=25, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[1]


@pytest.fixture(scope="session")
def outside(root):
    folder = root.parent / "shared" / "outside"
    if not folder.is_dir():
        pytest.skip("the public data sets are not part of the repository, and ../shared/outside is absent")
    return folder
