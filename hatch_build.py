"""Compiles the catalogues into the wheel, and leaves nothing behind in the checkout."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileCatalogues(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._folder = TemporaryDirectory()
        if version == "editable":
            return
        for source in Path(self.root).glob("pandem/language/*/LC_MESSAGES/pandem.po"):
            compiled = Path(self._folder.name, f"{source.parents[1].name}.mo")
            with source.open("rb") as text, compiled.open("wb") as file:
                write_mo(file, read_po(text, abort_invalid=True))
            in_wheel = source.relative_to(self.root).with_suffix(".mo")
            build_data["force_include"][str(compiled)] = in_wheel.as_posix()

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._folder.cleanup()
