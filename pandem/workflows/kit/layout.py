"""What is where in a kit. Names are the same in every language, so that any build finds them."""

from pathlib import PurePath

from pandem.system.folders import settings_file

LAUNCHER = PurePath("PANDEM.bat")
NOTE = PurePath("LEEME-README.txt")
DRIVE = PurePath("unidad-b")
SETTINGS = PurePath("ajustes")
PROGRAM = PurePath("programa")

MARK = PROGRAM / "pandem-kit.txt"
PYTHON = PROGRAM / "python"
LIBRARIES = PROGRAM / "lib"
WHEELS = PROGRAM / "wheels"
SETTINGS_FILE = SETTINGS.joinpath(*settings_file().parts[-2:])
