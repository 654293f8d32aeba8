"""The text of a data file: TOML, whatever its extension. See docs/data-files.md."""

import math
import re
import tomllib
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

from pandem.forms import Data
from pandem.forms.document import read_title, to_document
from pandem.language import Problem, _, as_typed, plain, quoted
from pandem.system.reading import decode, read_bytes, read_head

FORMAT = 1
_HEAD_BYTES = 8192
_WORD_PROCESSED = r"[\u00a0\u2009-\u201f\u202f\u2212]"
_LONG_LINE, _PLACEHOLDER = 5000, "long column at line "
_PLAIN_COLUMN = (
    r"(?P<key>[a-z0-9_]+) = "
    r'(?:(?P<numbers>\[[-+0-9.e, na]*\])|(?P<names>\["[^\\\x00-\x1f\x7f]*"\]))'
)
_OURS = r"(?mi)^\s*[\"']?(routine|format)[\"']?\s*=|^\s*\[(options\]|tables\.)"


def read_document(path: Path) -> dict[str, Any]:
    """The file as a dict with a `routine`, once it is known to be ours and of our format."""
    text = decode(read_bytes(path))
    if not text.strip():
        raise Problem("empty-file", _("El archivo está vacío."))
    if not re.search(_OURS, text[:1_000_000]):
        message = _(
            "No es un archivo de datos de este programa. Si es del PANDEM de 1986, su formato "
            "no está documentado y no se puede leer; sí se puede ver como texto."
        )
        raise Problem("not-ours", message)
    try:
        document = _with_long_columns(text) or tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        # A later format need not be TOML that we can parse.
        if declared := re.search(r"(?m)^format\s*=\s*(\d{1,9})\s*$", text[:_HEAD_BYTES]):
            _check_format(int(declared[1]))
        raise _syntax_problem(text, str(error)) from None
    if "format" not in document:
        raise Problem("missing-key", _("format: Falta la línea «format = 1»."))
    _check_format(document["format"])
    if not isinstance(document.get("routine"), str):
        raise Problem("missing-key", _("routine: Falta el nombre de la rutina, entre comillas."))
    return document


def _with_long_columns(text: str) -> dict[str, Any] | None:
    """tomllib takes seconds over a million cells, so plain long columns are read as JSON.

    None if there is no such column, or anything unusual; tomllib then has the last word.
    """
    if len(text) < _LONG_LINE or any(mark in text for mark in ('"""', "'''", _PLACEHOLDER)):
        return None
    import json

    lines, columns = text.split("\n"), {}
    for number, line in enumerate(lines):
        if len(line) >= _LONG_LINE and (match := re.fullmatch(_PLAIN_COLUMN, line)):
            cells = match["names"] or match["numbers"].replace("nan", "NaN")
            with suppress(ValueError, RecursionError):
                own = json.loads(cells)
                if match["numbers"] or set(map(type, own)) == {str}:
                    columns[f"{_PLACEHOLDER}{number}"] = own
                    lines[number] = f'{match["key"]} = "{_PLACEHOLDER}{number}"'
    if not columns:
        return None
    with suppress(ValueError, RecursionError, AttributeError):
        document = tomllib.loads("\n".join(lines))
        for table in document.get("tables", {}).values():
            table.update({k: columns.pop(v, v) for k, v in table.items() if isinstance(v, str)})
        return None if columns else document
    return None


def _check_format(declared: object) -> None:
    if type(declared) is not int or declared < 1:
        raise Problem("bad-format", _("format: {value} no es un formato.", value=quoted(declared)))
    if declared > FORMAT:
        message = _(
            "Tiene el formato {declared}, de una versión más nueva de PANDEM; esta lee el "
            "formato {ours}. Actualice el programa. El archivo queda como está."
        )
        raise Problem("newer-format", message.fill(declared=declared, ours=FORMAT))


def _syntax_problem(text: str, error: str) -> Problem:
    lines = text.rstrip().split("\n")
    position = re.search(r"at line (\d+)", error)
    number = min(int(position[1]), len(lines)) if position else len(lines)
    keys = (re.match(r"\s*([\w.]+)\s*=", line) for line in reversed(lines[:number]))
    key = next((match[1] for match in keys if match), "")
    if re.search(r"overwrite|twice", error):
        cause = _("esa clave o sección está repetida")
    elif re.search(_WORD_PROCESSED, lines[number - 1]):
        cause = _("tiene comillas, guiones o espacios de un procesador de textos; use los simples")
    else:
        cause = _("revise comillas, corchetes y comas; los decimales van con punto")
    message = _(
        "{key}línea {number}: No se entiende {line}: {cause}.",
        key=key and f"{key[:40]}, ",
        number=number,
        line=quoted(lines[number - 1].strip()),
        cause=cause,
    )
    return Problem("syntax", message)


def title_of(path: Path) -> str | None:
    """From the top of the file alone. None if it is not ours."""
    try:
        if not path.is_file():
            return None
        head = decode(read_head(path, _HEAD_BYTES)[0])
        document = tomllib.loads(re.split(r"(?m)^\s*\[\w", head)[0])
        lines = read_title(document.get("title", []))
    except (Problem, OSError, ValueError, RecursionError):
        return None
    return plain(" / ".join(filter(None, lines))) if "routine" in document else None


def data_text(routine: str, data: Data) -> str:
    """A column to a line, as a person would write it; tomli-w would give each cell its own."""
    document = to_document(data)
    sections = [
        ("", {"format": FORMAT, "routine": routine, "title": document["title"]}),
        ("[options]\n", document["options"]),
        *((f"[tables.{name}]\n", columns) for name, columns in document["tables"].items()),
        *(("[[sources]]\n", source) for source in document["sources"]),
    ]
    return "\n".join(
        header + "".join(f"{key} = {_literal(value)}\n" for key, value in section.items())
        for header, section in sections
        if section
    )


def _literal(value: object) -> str:
    import tomli_w

    if isinstance(value, list | tuple):
        once = lru_cache(maxsize=None, typed=True)(_literal)
        return f"[{', '.join(map(once, value))}]"
    if isinstance(value, float):
        return "nan" if math.isnan(value) else as_typed(value)
    return tomli_w.dumps({"value": value}).removeprefix("value = ").removesuffix("\n")
