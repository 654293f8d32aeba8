"""The steps of a build."""

from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from pandem.language import Problem, Progress, _, no_progress, quoted
from pandem.system.os_errors import explained
from pandem.version import EDITION
from pandem.workflows.kit import installation, layout
from pandem.workflows.kit.interpreter import copy_interpreter
from pandem.workflows.kit.launcher import LAUNCHER_REQUIREMENTS, write_launcher, write_note
from pandem.workflows.kit.libraries import add_libraries
from pandem.workflows.kit.placing import check_destination, staged_kit
from pandem.workflows.kit.settings import write_settings
from pandem.workflows.kit.windows_python import find_python


@dataclass(frozen=True)
class Kit:
    launcher: Path
    python_release: str
    platform: str
    megabytes: int
    kept_drive: bool


def build_kit(
    folder: Path,
    given_python: Path,
    wheels: Path | None,
    language: str,
    progress: Progress = no_progress,
) -> Kit:
    """`wheels` is a folder to take the libraries from, in place of the Internet."""
    with (
        explained(_("No se pudo armar el kit")),
        TemporaryDirectory(ignore_cleanup_errors=True) as temporary,
    ):
        scratch = Path(temporary)
        check_destination(folder)
        if wheels is not None and not wheels.is_dir():
            message = _("No existe la carpeta {folder}.", folder=quoted(wheels, 200))
            raise Problem("missing-wheel", message)
        python = find_python(given_python, scratch / "python")
        requirements = [*installation.requirements(), *LAUNCHER_REQUIREMENTS]
        kept_drive = (folder / layout.DRIVE).exists()
        with staged_kit(folder) as kit:
            progress(_("Copiando PANDEM"), 0.05)
            installation.copy_program(kit)
            installation.fill_drive(kit)
            progress(_("Reuniendo las bibliotecas"), 0.15)
            add_libraries(requirements, python, wheels, kit, scratch)
            progress(_("Copiando Python"), 0.7)
            copy_interpreter(python, kit)
            write_settings(kit, language, earlier=folder)
            write_launcher(kit)
            write_note(kit)
            contents = f"{EDITION}, Python {python.release}, {python.platform}\n"
            (kit / layout.MARK).write_text(contents, "utf-8")
            size = sum(path.stat().st_size for path in kit.rglob("*") if path.is_file())
    megabytes = -(-size // 1_000_000)
    return Kit(folder / layout.LAUNCHER, python.release, python.platform, megabytes, kept_drive)
