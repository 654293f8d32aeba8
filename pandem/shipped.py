"""Where the tables and examples that ship with the program are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
# A wheel carries data/ inside the package; a checkout has it alongside.
_DATA = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "data"

TABLES = _DATA / "tables"
EXAMPLES = _DATA / "examples"
