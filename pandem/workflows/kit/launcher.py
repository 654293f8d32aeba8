"""What a student sees of a kit: the file to double-click, and the note beside it."""

import re
import unicodedata
from pathlib import Path, PureWindowsPath

from pandem.language import Text, _
from pandem.version import EDITION
from pandem.workflows.kit import layout

# The first that obeys WIN_PD_OVERRIDE_LOCAL_APPDATA, which keeps the settings on the stick.
LAUNCHER_REQUIREMENTS = ("platformdirs>=4.8",)

# No blocks in parentheses, which a ")" in the path or an argument would close; and no "cd", so
# that relative paths keep their meaning and a network share works.
_SCRIPT = """\
@echo off
setlocal EnableExtensions DisableDelayedExpansion
set "PANDEM_DRIVE=%~dp0{drive}"
set "WIN_PD_OVERRIDE_LOCAL_APPDATA=%~dp0{settings}"
if not exist "%~dp0{python}" goto incomplete
"%~dp0{python}" -I -m pandem %*
set "PANDEM_STATUS=%errorlevel%"
if "%PANDEM_STATUS%"=="0" exit /b 0
goto failed

:incomplete
>&2 echo {incomplete}
set "PANDEM_STATUS=1"

:failed
>&2 echo {press}
pause >nul
exit /b %PANDEM_STATUS%
"""


def write_launcher(kit: Path) -> None:
    incomplete = _("Falta parte del programa. Copie la carpeta completa, o extraiga todo el ZIP.")
    script = _SCRIPT.format(
        drive=layout.DRIVE,
        settings=layout.SETTINGS,
        python=PureWindowsPath(layout.PYTHON, "python.exe"),
        incomplete=_echoable(incomplete),
        press=_echoable(_("Pulse una tecla para cerrar.")),
    )
    (kit / layout.LAUNCHER).write_text(script, "ascii", newline="\r\n")


def write_note(kit: Path) -> None:
    paragraphs = (
        EDITION,
        _(
            "Para empezar, haga doble clic en {launcher}. No hay que instalar nada, y no hacen "
            "falta Internet ni permisos de administrador. La primera vez tarda un poco más.",
            launcher=layout.LAUNCHER,
        ),
        _("Para ver un primer resultado, pulse 2, 1 y 3, escriba PF, y pulse Enter y 9."),
        _(
            "Sus datos y resultados quedan en la carpeta «{drive}», que ya trae ejemplos. Salga "
            "del programa antes de retirar la memoria.",
            drive=layout.DRIVE,
        ),
        _(
            "Puede copiar esta carpeta, completa, a otra memoria o al disco. Si la recibió en un "
            "ZIP, extráigalo primero. Necesita Windows 10 o posterior."
        ),
    )
    text = "\n\n".join(map(str, paragraphs)) + "\n"
    # Without the mark, an older Notepad takes UTF-8 for its own code page.
    (kit / layout.NOTE).write_text(text, "utf-8-sig", newline="\r\n")


def _echoable(text: Text) -> str:
    """In ASCII, since cmd reads a script in whichever code page the machine has."""
    letters = unicodedata.normalize("NFKD", str(text)).encode("ascii", "ignore").decode()
    return re.sub(r"[&|<>^]", r"^\g<0>", letters).replace("%", "%%")
