"""A language's translations, by their Spanish source."""

from functools import cache
from pathlib import Path

FOLDER = Path(__file__).parent


def source_file(code: str) -> Path:
    return FOLDER / code / "LC_MESSAGES" / "pandem.po"


@cache
def load_catalogue(code: str) -> dict[str, str]:
    return {}
