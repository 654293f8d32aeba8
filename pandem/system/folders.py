"""Where the program keeps things for this user."""

from pathlib import Path

from platformdirs import PlatformDirs

from pandem.version import DISTRIBUTION

_FOLDERS = PlatformDirs(DISTRIBUTION, appauthor=False)


def default_drive() -> Path:
    return _FOLDERS.user_data_path / "unidad-b"


def settings_file() -> Path:
    return _FOLDERS.user_config_path / "ajustes.toml"


def state_folder() -> Path:
    return _FOLDERS.user_state_path
