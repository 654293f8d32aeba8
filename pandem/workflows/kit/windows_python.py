"""Finds a Windows Python, and tells its version and processor from its files alone."""

import re
from dataclasses import dataclass
from pathlib import Path

from pandem.language import Problem, _, quoted
from pandem.workflows.kit.archives import unpack

OLDEST = (3, 11)
_DEEPEST = 3
_PLATFORMS = {0x8664: "win_amd64", 0x014C: "win32", 0xAA64: "win_arm64"}
_PE_POINTER = slice(0x3C, 0x40)
_PE_SIGNATURE = b"PE\0\0"
_ADVICE = _("Sirve el «Windows embeddable package (64-bit)» de python.org, tal como se descarga.")


@dataclass(frozen=True)
class WindowsPython:
    home: Path
    version: tuple[int, int]
    platform: str  # as in the name of a wheel

    @property
    def release(self) -> str:
        return "{}.{}".format(*self.version)

    @property
    def stem(self) -> str:
        """The name of its DLL, of its zipped library and of its ._pth file."""
        return "python{}{}".format(*self.version)


def find_python(given: Path, scratch: Path) -> WindowsPython:
    """In a folder, beside a python.exe, or in an archive, which is unpacked into `scratch`."""
    shown = quoted(given, 200)
    root = _as_folder(given, scratch)
    folders = _folders(root)
    homes = [folder for folder in folders if (folder / "python.exe").is_file()]
    for home in homes:
        if version := _version(home):
            return _checked(home, version, shown)
    if homes:
        fault = _("{path} es un entorno virtual o un Python incompleto: le falta su DLL.")
    elif any(any(folder.glob("bin/python*")) for folder in folders):
        fault = _("{path} es un Python para Linux o macOS, y hace falta uno para Windows.")
    else:
        fault = _("En {path} no hay un Python para Windows: falta python.exe.")
    raise _refusal("not-windows-python", fault.fill(path=shown))


def _as_folder(given: Path, scratch: Path) -> Path:
    shown = quoted(given, 200)
    if given.is_dir():
        return given
    if not given.is_file():
        raise _refusal("not-windows-python", _("No existe {path}.", path=shown))
    if given.name.lower() == "python.exe":
        return given.parent
    if given.suffix.lower() in (".exe", ".msi", ".msix"):
        fault = _("{path} es un instalador, y no un Python listo para usar.", path=shown)
        raise _refusal("not-windows-python", fault)
    if re.fullmatch(r"python[\d.]*", given.name):
        fault = _("{path} es un Python para Linux o macOS, y hace falta uno para Windows.")
        raise _refusal("not-windows-python", fault.fill(path=shown))
    scratch.mkdir()
    unpack(given, scratch)
    return scratch


def _folders(root: Path) -> list[Path]:
    """The nearest first."""
    if (root / "python.exe").is_file():
        return [root]
    levels = (sorted(root.glob("*/" * depth)) for depth in range(1, _DEEPEST + 1))
    return [root, *(folder for level in levels for folder in level)]


def _version(home: Path) -> tuple[int, int] | None:
    """That of the DLL which python.exe loads; an upgrade may have left another beside it."""
    program = (home / "python.exe").read_bytes().lower()
    for path in sorted(home.iterdir()):
        named = re.fullmatch(r"python(\d)(\d+)\.dll", path.name.lower())
        if named and named[0].encode() in program:
            return int(named[1]), int(named[2])
    return None


def _platform(program: bytes) -> str | None:
    start = int.from_bytes(program[_PE_POINTER], "little")
    header = program[start : start + len(_PE_SIGNATURE) + 2]
    if not (program.startswith(b"MZ") and header.startswith(_PE_SIGNATURE)):
        return None
    return _PLATFORMS.get(int.from_bytes(header[-2:], "little"))


def _checked(home: Path, version: tuple[int, int], shown: str) -> WindowsPython:
    platform = _platform((home / "python.exe").read_bytes())
    if platform is None:
        fault = _("El python.exe de {path} no es un programa para Windows.", path=shown)
        raise _refusal("not-windows-python", fault)
    python = WindowsPython(home, version, platform)
    if version < OLDEST:
        fault = _(
            "{path} trae Python {found}, y PANDEM necesita el {oldest} o uno posterior.",
            path=shown,
            found=python.release,
            oldest="{}.{}".format(*OLDEST),
        )
        raise _refusal("old-python", fault)
    if not ((home / f"{python.stem}.zip").is_file() or (home / "Lib" / "encodings").is_dir()):
        fault = _("Al Python de {path} le falta su biblioteca estándar.", path=shown)
        raise _refusal("not-windows-python", fault)
    return python


def _refusal(code: str, fault: object) -> Problem:
    return Problem(code, _("{fault} {advice}", fault=fault, advice=_ADVICE))
