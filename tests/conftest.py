import os

import pytest
from hypothesis import HealthCheck, settings

from pandem.drive.location import copy_examples
from pandem.language import SOURCE_LANGUAGE, use_language
from pandem.system.folders import settings_file

# As the command does, and before numpy is imported: idle threads would compete with the workers.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("EXAMPLES", "40")),
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--update-golden", action="store_true", help="rewrite tests/golden")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test sees the user's settings, drive B or printer."""
    folder = tmp_path / "home"
    for kind in "DATA", "CONFIG", "STATE":
        monkeypatch.setenv(f"XDG_{kind}_HOME", str(folder / kind.lower()))
    monkeypatch.setenv("WIN_PD_OVERRIDE_LOCAL_APPDATA", str(folder))
    monkeypatch.setenv("PANDEM_PRINTER", "exit 1")
    for name in "PANDEM_DRIVE", "NO_COLOR":
        monkeypatch.delenv(name, raising=False)
    assert folder in settings_file().parents, "this platformdirs cannot be redirected"
    return folder


@pytest.fixture(autouse=True)
def spanish():
    """No test leaves its language to the next."""
    yield
    use_language(SOURCE_LANGUAGE)


@pytest.fixture
def drive(tmp_path):
    folder = tmp_path / "b"
    folder.mkdir()
    return folder


@pytest.fixture
def examples(drive):
    """A drive B with the manual's examples."""
    copy_examples(drive)
    return drive
