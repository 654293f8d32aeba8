"""Data to and from plain dicts and lists, in the shape of a data file.

Reading refuses what has the wrong shape. Values that cannot be true are left to the checks,
so that such a file can still be opened and mended.
"""

import sys
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pandem.forms.data import Data, Form
from pandem.forms.feeds import Source, sources_in_use
from pandem.forms.findings import OPTIONS
from pandem.forms.options import LARGEST, stored_number
from pandem.forms.tables import Figure, Key, Points, Table
from pandem.language import Problem, _, quoted


def to_document(data: Data) -> dict[str, Any]:
    options = {
        option.key: data.options[option.key] for option in data.form.options if data.has(option)
    }
    tables = {
        name: {key: values.tolist() for key, values in columns.items()}
        for name, columns in data.tables.items()
    }
    sources = [
        {"fields": list(source.fields), "from": source.origin, "check": source.check}
        for source in sources_in_use(data)
    ]
    return {"title": list(data.title), "options": options, "tables": tables, "sources": sources}


def from_document(document: Mapping[str, Any], form: Form) -> Data:
    data = Data(form)
    _only(document, ["format", "routine", "title", "options", "tables", "sources"])
    with _at("sources"):
        data.sources = _read_sources(document.get("sources", []))
    with _at("title"):
        data.title = read_title(document.get("title", []))
    with _at("options", OPTIONS):
        options = _only(document.get("options", {}), [option.key for option in form.options])
    for option in form.options:
        if option.key in options:
            with _at(f"options.{option.key}", OPTIONS, option.key):
                data.set(option, option.stored(options[option.key]))
    with _at("tables"):
        tables = _only(document.get("tables", {}), [table.key for table in form.tables])
    for table in form.tables:
        if table.key in tables:
            data.tables[table.key] = _read_table(table, tables[table.key])
    return data


def read_title(value: object) -> tuple[str, str]:
    lines = [value] if isinstance(value, str) else value
    if not isinstance(lines, list) or len(lines) > 2 or any(type(x) is not str for x in lines):
        raise Problem("bad-title", _("Debe tener hasta dos líneas de texto entre comillas."))
    first, second, *_blank = *lines, "", ""
    return first, second


def _read_sources(section: object) -> tuple[Source, ...]:
    sources = []
    for item in section if isinstance(section, list) else [section]:
        match item:
            case {"fields": [*fields], "from": str(origin), "check": str(check), **rest} if (
                not rest
            ):
                sources.append(Source(tuple(map(str, fields)), origin, check))
            case _:
                message = _("Cada [[sources]] lleva «fields», «from» y «check»; se puede borrar.")
                raise Problem("bad-source", message)
    return tuple(sources)


def unknown_key(key: str, known: Collection[str]) -> Problem:
    from difflib import get_close_matches

    if close := get_close_matches(key.strip().lower(), known, n=1):
        message = _("La clave {key} no existe; ¿será «{close}»?", close=close[0])
    elif known:
        message = _("La clave {key} no existe; las claves son {known}.", known=", ".join(known))
    else:
        message = _("La clave {key} no existe; aquí no va ninguna.")
    return Problem("unknown-key", message.fill(key=quoted(key)))


@contextmanager
def _at(path: object, table: str | None = None, column: str | None = None) -> Iterator[None]:
    try:
        yield
    except Problem as problem:
        message = _("{place}: {cause}", place=path, cause=problem.message)
        raise Problem(problem.code, message, table, column) from None


def _only(section: object, known: Collection[str]) -> Mapping[str, Any]:
    # A misspelt key that was skipped would give another result without a word.
    if not isinstance(section, Mapping):
        raise Problem("not-a-section", _("Debe ser una sección, con su nombre entre corchetes."))
    for key in section:
        if key not in known:
            raise unknown_key(key, known)
    return section


def _read_table(table: Table, section: object) -> dict[str, NDArray[Any]]:
    path = f"tables.{table.key}"
    present = section if isinstance(section, Mapping) else ()
    keys = table.keys_among(present)
    fields: list[Key | Figure] = [*keys, *table.figures(present)]
    with _at(path, table.key):
        if table.or_by in keys and (own := table.keys[0].key) in present:
            message = _("Lleva «{one}» o «{other}», no las dos.", one=own, other=keys[0].key)
            raise Problem("two-keys", message)
        stored = _only(section, [field.key for field in fields])

    columns: dict[str, NDArray[Any]] = {}
    first = keys[0].key
    for field in fields:
        is_text = isinstance(field, Key) and field.text
        if field.key in stored:
            values = _read_column(stored[field.key], is_text, table.key, field.key)
        elif not isinstance(field, Key):
            continue
        with _at(f"{path}.{field.key}", table.key, field.key):
            if field.key not in stored:
                raise Problem("missing-column", _("Falta esta columna."))
            columns[field.key] = values
            _check_length(len(values), len(columns[first]), first)
            if isinstance(field, Key) and not isinstance(field, Points):
                _check_key(field, values)
    if not isinstance(keys[0], Points):
        with _at(path, table.key):
            _check_rows_differ({key.key: columns[key.key] for key in keys})
    return columns


def _read_column(cells: object, is_text: bool, table: str, column: str) -> NDArray[Any]:
    path = f"tables.{table}.{column}"
    if (whole := _faultless_column(cells, is_text)) is not None:
        return whole
    values: list[Any] = []
    try:
        if not isinstance(cells, list) or not cells:
            raise Problem("not-a-list", _("Debe ser una lista de cifras entre corchetes."))
        for cell in cells:
            values.append(_stored_text(cell) if is_text else stored_number(cell))
    except Problem:
        in_a_cell = isinstance(cells, list) and cells
        place = _("{path}, fila {row}", path=path, row=len(values) + 1) if in_a_cell else path
        with _at(place, table, column):
            raise
    return np.array(values, dtype=object if is_text else float)


def _faultless_column(cells: object, is_text: bool) -> NDArray[Any] | None:
    """Without a look at each cell, which is only needed to say what is wrong."""
    kinds = set(map(type, cells)) if isinstance(cells, list) else set()
    if is_text and kinds == {str} and isinstance(cells, list):
        return np.array(list(map(sys.intern, cells)), dtype=object)
    if not is_text and kinds and kinds <= {int, float}:
        with suppress(OverflowError):
            values = np.array(cells, dtype=float)
            return None if (np.abs(values) >= LARGEST).any() else values
    return None


def _stored_text(cell: object) -> str:
    if not isinstance(cell, str):
        raise Problem("not-text", _("{value} debe ir entre comillas.", value=quoted(cell)))
    return cell


def _check_length(found: int, expected: int, first: str) -> None:
    if found < expected:
        message = _("Tiene {found} cifras y «{first}» tiene {expected}; una celda vacía es nan.")
    elif found > expected:
        message = _(
            "Tiene {found} cifras y «{first}» tiene {expected}; los decimales van con punto."
        )
    else:
        return
    raise Problem("column-length", message.fill(found=found, expected=expected, first=first))


def _check_key(key: Key, values: NDArray[Any]) -> None:
    if not key.text and np.isnan(values).any():
        raise Problem("empty-cell", _("Esta columna no puede tener celdas vacías."))
    distinct = np.array(list(dict.fromkeys(values.tolist())), dtype=values.dtype)
    if fault := key.fault(distinct):
        raise Problem("wrong-rows", fault)


def _check_rows_differ(keys: Mapping[str, NDArray[Any]]) -> None:
    seen = set()
    for number, row in enumerate(
        zip(*(values.tolist() for values in keys.values()), strict=True), 1
    ):
        if row in seen:
            names = ", ".join(keys)
            message = _("La fila {row} repite otra en «{keys}».", row=number, keys=names)
            raise Problem("repeated-row", message)
        seen.add(row)
