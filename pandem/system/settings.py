"""What the settings screen remembers."""

import tomllib
from typing import Any

from pandem.language import LANGUAGES, SOURCE_LANGUAGE, Problem, _, plain
from pandem.system.folders import settings_file
from pandem.system.os_errors import explained
from pandem.system.reading import decode, read_bytes
from pandem.system.writing import replace, write_atomically

FORMAT = 1
KEYS = ("drive", "printer", "language")


class Settings:
    """A file that cannot be read leaves the defaults, and says so in `problem`."""

    def __init__(self) -> None:
        self.path = settings_file()
        self.problem: Problem | None = None
        self._values: dict[str, Any] = {}
        self._load()

    def get(self, key: str) -> str:
        return str(self._values.get(key, ""))

    @property
    def language(self) -> str:
        """One that this version lacks counts as none, and spoils no other setting."""
        code = self.get("language")
        return code if code in LANGUAGES else SOURCE_LANGUAGE

    def remember(self, key: str, value: str) -> None:
        """An empty value brings back the default."""
        import tomli_w

        self._load()  # another copy of the program may have changed the other keys
        values = {"format": FORMAT, **self._values, key: value}
        if not value:
            del values[key]
        with explained(_("No se pudieron grabar los ajustes")):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            if self.problem:
                replace(self.path, self.path.with_suffix(".ilegible"))
            write_atomically(self.path, tomli_w.dumps(values))
        self._values, self.problem = values, None

    def _load(self) -> None:
        self._values, self.problem = {}, None
        try:
            values = tomllib.loads(decode(read_bytes(self.path))) if self.path.exists() else {}
        except (Problem, OSError, ValueError, RecursionError):
            values = None
        if values is not None and all(_is_text(values.get(key, "")) for key in KEYS):
            self._values = values
        else:
            message = _("No se entienden los ajustes de {path}; se usan los iniciales.")
            self.problem = Problem("bad-settings", message.fill(path=plain(self.path)))


def _is_text(value: object) -> bool:
    return isinstance(value, str) and "\0" not in value
