"""A kit's language is a setting, and no flag in its launcher, so that a student can change it."""

import tomllib
from pathlib import Path

import tomli_w

from pandem.language import Problem
from pandem.system.reading import decode, read_bytes
from pandem.system.settings import FORMAT
from pandem.workflows.kit import layout


def write_settings(kit: Path, language: str, earlier: Path) -> None:
    """Keeps the other settings of the kit in `earlier`, if there is one."""
    try:
        kept = tomllib.loads(decode(read_bytes(earlier / layout.SETTINGS_FILE)))
    except (Problem, ValueError):
        kept = {}
    path = kit / layout.SETTINGS_FILE
    path.parent.mkdir(parents=True)
    path.write_text(tomli_w.dumps({"format": FORMAT, **kept, "language": language}), "utf-8")
