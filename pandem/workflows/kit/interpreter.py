"""The kit's own Python: what the program needs of the teacher's, shut off from any other."""

import re
from pathlib import Path

from pandem.workflows.kit import layout
from pandem.workflows.kit.copying import copy_file, copy_folder, matches
from pandem.workflows.kit.windows_python import WindowsPython

_BINARIES = ("*.dll", "*.pyd")
_UNUSED_BINARIES = ("*.pdb", "*_d.dll", "*_d.pyd", "_test*", "_tkinter*", "tcl*", "tk*")
_UNUSED_LIBRARY = (
    "ensurepip",
    "idlelib",
    "lib2to3",
    "pydoc_data",
    "site-packages",
    "test",
    "tests",
    "tkinter",
    "turtledemo",
    "venv",
)
_DLL_NAME_END = re.compile(rb"\.dll\0")


def copy_interpreter(python: WindowsPython, kit: Path) -> None:
    home = kit / layout.PYTHON
    wanted = ("python.exe", f"{python.stem}.zip", "license*", *_BINARIES)
    for path in filter(Path.is_file, python.home.iterdir()):
        if matches(path.name, wanted) and not matches(path.name, _UNUSED_BINARIES):
            copy_file(path, home / path.name)
    copy_folder(python.home / "DLLs", home / "DLLs", _UNUSED_BINARIES)
    copy_folder(python.home / "Lib", home / "Lib", _UNUSED_LIBRARY)
    _copy_conda_libraries(python.home / "Library" / "bin", home)
    # With this file Python seeks modules nowhere else: not by the registry, nor in a user's site.
    search = [f"{python.stem}.zip", "DLLs", "Lib", ".", f"..\\{layout.LIBRARIES.name}", ""]
    (home / f"{python.stem}._pth").write_text("\n".join(search), "ascii", newline="\r\n")


def _copy_conda_libraries(folder: Path, home: Path) -> None:
    """Conda keeps Python's DLLs among every other package's, where only an activation finds them.

    Those that Python's binaries name go beside python.exe, where Windows always looks.
    """
    spare = {
        path.name.lower().encode(): path
        for path in folder.glob("*.[dD][lL][lL]")
        if not (home / path.name).exists()
    }
    unread = [path for path in home.rglob("*") if matches(path.name, _BINARIES)]
    while unread and spare:
        binary = unread.pop().read_bytes().lower()
        ends = [found.end() - 1 for found in _DLL_NAME_END.finditer(binary)]
        for name in [name for name in spare if any(binary.endswith(name, 0, end) for end in ends)]:
            library = spare.pop(name)
            copy_file(library, home / library.name)
            unread.append(library)
