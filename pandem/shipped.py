"""Where the tables, examples, help pages and lessons that ship with the program are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
# A wheel carries them inside the package; a checkout has them alongside.
_DATA = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "data"

TABLES = _DATA / "tables"
EXAMPLES = _DATA / "examples"

_DOCS = _DATA.parent / "docs"
GUIDE = _DOCS / "guide"
COURSE = _DOCS / "course"
