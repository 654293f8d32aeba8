"""What one run of the program works with."""

import os
from dataclasses import dataclass
from pathlib import Path

from pandem.system.settings import Settings
from pandem.tui.screens import Screens


def imposed_printer() -> str:
    """The command that the environment puts before the settings, if any."""
    return os.environ.get("PANDEM_PRINTER", "").strip()


@dataclass
class Sitting:
    """`elsewhere` is the last folder that took a file which drive B could not.

    `browsed` is where the last file was picked, and `old_file` one whose figures are to be poured.
    """

    screens: Screens
    settings: Settings
    drive: Path
    drive_is_imposed: bool
    elsewhere: str = ""
    browsed: Path | None = None
    old_file: Path | None = None

    @property
    def printer(self) -> str:
        """The command, or none for the system's printer."""
        return imposed_printer() or self.settings.get("printer")
