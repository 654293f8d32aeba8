"""The running program, be it a checkout or an installed wheel, as a kit carries it."""

import tomllib
from importlib import metadata
from pathlib import Path

from pandem import shipped
from pandem.language import Problem, _
from pandem.version import DISTRIBUTION
from pandem.workflows.kit import layout
from pandem.workflows.kit.copying import copy_file, copy_folder

_PACKAGE = Path(shipped.__file__).parent
_DATA = shipped.EXAMPLES.parent
_CHECKOUT = None if _DATA.parent == _PACKAGE else _DATA.parent


def requirements() -> list[str]:
    """A checkout's own list comes first, since it may have changed since it was installed."""
    if _CHECKOUT:
        project = tomllib.loads((_CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]
        return list(project["dependencies"])
    return _distribution().requires or []


def copy_program(kit: Path) -> None:
    """Laid out as a wheel is."""
    package = kit / layout.LIBRARIES / _PACKAGE.name
    copy_folder(_PACKAGE, package)
    if _CHECKOUT:
        for folder in _DATA, shipped.GUIDE, shipped.COURSE:
            copy_folder(folder, package / folder.relative_to(_CHECKOUT))
        copy_file(_CHECKOUT / "LICENSE", package / "LICENSE")
    elif licence := _distribution().read_text("licenses/LICENSE"):
        (package / "LICENSE").write_text(licence, "utf-8")


def fill_drive(kit: Path) -> None:
    for folder in shipped.EXAMPLES, shipped.COURSE / "files":
        copy_folder(folder, kit / layout.DRIVE)


def _distribution() -> metadata.Distribution:
    try:
        return metadata.distribution(DISTRIBUTION)
    except metadata.PackageNotFoundError:
        message = _("Esta copia de PANDEM no puede armar un kit; use una instalada con pip.")
        raise Problem("not-installed", message) from None
