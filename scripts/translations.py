"""Brings the English catalogue up to date with the source, and lists what is left to translate.

The list is a JSON object of {spanish: ""}. Filled in, it is what --merge takes:

    python scripts/translations.py > new.json
    python scripts/translations.py --merge new.json

The status is 1 while anything is untranslated. Needs Babel, which comes with the `test` extra.
"""

import argparse
import ast
import io
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from string import Formatter

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = ROOT / "pandem"
CATALOGUE = PACKAGE / "language" / "en" / "LC_MESSAGES" / "pandem.po"
HEADER = r"""# PANDEM in English. scripts/translations.py keeps this file in step with the source.
msgid ""
msgstr ""
"Project-Id-Version: pandem-demografia\n"
"Language: en\n"
"MIME-Version: 1.0\n"
"Content-Type: text/plain; charset=utf-8\n"
"Content-Transfer-Encoding: 8bit\n"

"""


def marked_texts(package: Path = PACKAGE) -> Iterator[tuple[str, str | None]]:
    """Where each `_()` is, and its text; None if that is not a literal."""
    for path in sorted(package.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes(), path)):
            match node:
                case ast.Call(ast.Name("_"), [ast.Constant(str(text))]):
                    yield f"{path.relative_to(package)}:{node.lineno}", text
                case ast.Call(ast.Name("_")):
                    yield f"{path.relative_to(package)}:{node.lineno}", None


def placeholders(text: str) -> set[object]:
    """With their formats; those with a % are argparse's."""
    fields = {tuple(field) for _text, *field in Formatter().parse(text) if field[0] is not None}
    return {*fields, *re.findall(r"%(?:\(\w+\))?[sr]\b", text)}


def fits(spanish: str, english: object) -> bool:
    try:
        return isinstance(english, str) and placeholders(spanish) == placeholders(english)
    except ValueError:
        return False


def updated(old: Catalog, sources: set[str], merged: dict[str, str]) -> Catalog:
    new = Catalog("en")
    for source in sources:
        known = old.get(source)
        message = new.add(source, merged.get(source) or (known.string if known else ""))
        message.user_comments = known.user_comments if known else []
        # Babel's own flags would take the % of a percentage for a placeholder.
        message.flags = {"fuzzy"} if known and known.fuzzy and not merged.get(source) else set()
    return new


def save(catalogue: Catalog, path: Path) -> None:
    entries = io.BytesIO()
    write_po(entries, catalogue, width=0, no_location=True, omit_header=True, sort_output=True)
    path.write_bytes(HEADER.encode() + entries.getvalue().rstrip() + b"\n")


def main(argv: list[str] | None = None, package: Path = PACKAGE, path: Path = CATALOGUE) -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--merge", type=Path, metavar="JSON", help="a file of {spanish: english}")
    file = parser.parse_args(argv).merge
    try:
        given = json.loads(file.read_bytes()) if file else {}
    except (OSError, ValueError) as error:
        parser.error(f"{file}: {error}")
    if not isinstance(given, dict):
        parser.error(f"{file}: not an object of {{spanish: english}}")

    marked = list(marked_texts(package))
    sources = {text for _place, text in marked if text}
    faults = [f"{place}: _() needs a literal" for place, text in marked if text is None]
    merged = {}
    for spanish, english in given.items():
        if spanish not in sources:
            faults.append(f"not in the source: {spanish!r}")
        elif english and not fits(spanish, english):
            faults.append(f"its placeholders differ: {english!r}")
        else:
            merged[spanish] = english

    with path.open("rb") as text:
        catalogue = updated(read_po(text, abort_invalid=True), sources, merged)
    save(catalogue, path)
    in_order = dict.fromkeys(text for _place, text in marked if text)
    left = {text: "" for text in in_order if not catalogue[text].string or catalogue[text].fuzzy}
    print(json.dumps(left, ensure_ascii=False, indent=2))
    print(*faults, f"{len(sources)} texts, {len(left)} untranslated", sep="\n", file=sys.stderr)
    return 1 if left or faults else 0


if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8")
    sys.exit(main())
