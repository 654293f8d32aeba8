"""The libraries that the program needs on Windows, and those that they need."""

from collections import defaultdict
from collections.abc import Iterable
from importlib.metadata import PathDistribution
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from pandem.workflows.kit import layout
from pandem.workflows.kit.archives import unpack
from pandem.workflows.kit.copying import copy_file, copy_folder
from pandem.workflows.kit.downloading import download
from pandem.workflows.kit.markers import holds
from pandem.workflows.kit.windows_python import WindowsPython

# A stick is slow at small files, and these are half of numpy's.
_UNUSED = ("tests", "*.pyi", "*.data")


def add_libraries(
    requirements: Iterable[str],
    python: WindowsPython,
    wheels: Path | None,
    kit: Path,
    scratch: Path,
) -> None:
    """Their wheels stay in the kit too, so that it can serve to build another without the net."""
    for wheel, unpacked in _gather(requirements, python, wheels, scratch):
        copy_file(wheel, kit / layout.WHEELS / wheel.name)
        for folder in unpacked, *unpacked.glob("*.data/p*lib"):
            copy_folder(folder, kit / layout.LIBRARIES, _UNUSED)


def _gather(
    requirements: Iterable[str], python: WindowsPython, wheels: Path | None, scratch: Path
) -> list[tuple[Path, Path]]:
    """Level by level. A library is asked for again whenever more is demanded of it."""
    demands = _Demands(python)
    chosen: dict[str, tuple[Path, Path]] = {}
    pending = demands.add(requirements)
    level = 0
    while pending:
        level += 1
        asked = [demands.requirement(name) for name in sorted(pending)]
        pending = set()
        for wheel in download(asked, python, wheels, scratch / f"level-{level}"):
            name = canonicalize_name(wheel.name.partition("-")[0])
            unpacked = wheel.with_name(name)
            unpack(wheel, unpacked)
            chosen[name] = wheel, unpacked
            for about in unpacked.glob("*.dist-info"):
                pending |= demands.add(PathDistribution(about).requires or (), by=name)
    return list(chosen.values())


class _Demands:
    """The versions and extras that have been asked of each library."""

    def __init__(self, python: WindowsPython) -> None:
        self._python = python
        self._versions: dict[str, set[str]] = {}
        self._extras: dict[str, set[str]] = defaultdict(set)

    def add(self, requirements: Iterable[str], by: str = "") -> set[str]:
        """Takes those that hold on Windows, and names the libraries of which they ask more."""
        changed: set[str] = set()
        for need in map(Requirement, requirements):
            marker = need.marker
            if marker and not any(holds(marker, self._python, e) for e in {"", *self._extras[by]}):
                continue
            name = canonicalize_name(need.name)
            versions, extras = set(map(str, need.specifier)), need.extras
            known = self._versions.get(name)
            if known is None or not (versions <= known and extras <= self._extras[name]):
                self._versions[name] = versions | (known or set())
                self._extras[name] |= extras
                changed.add(name)
        return changed

    def requirement(self, name: str) -> str:
        return name + ",".join(sorted(self._versions[name]))
