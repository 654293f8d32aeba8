"""`pandem list`: the routines, as their fields describe them."""

import json
import textwrap
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from pandem.catalog import ENTRIES, Entry
from pandem.cli.status import DONE
from pandem.forms import Choice, Number, Option
from pandem.language import _, as_typed


def execute(arguments: Namespace) -> int:
    routines = [_describe(entry) for entry in ENTRIES]
    if arguments.format == "json":
        print(json.dumps(routines))
    else:
        print("\n\n".join("\n".join(_lines(routine)) for routine in routines))
    return DONE


def _describe(entry: Entry) -> dict[str, Any]:
    form = entry.load().form
    return {
        "id": entry.id,
        "title": str(entry.title),
        "menu": list(entry.keys),
        "extensions": {"data": entry.data_extensions[0], "listing": entry.listing_extension},
        "options": [_option(option) for option in form.options],
        "tables": [
            {
                "key": table.key,
                "keys": [key.key for key in table.keys],
                "columns": [column.key for column in table.figures()],
            }
            for table in form.tables
        ],
    }


def _option(option: Option) -> dict[str, Any]:
    kind = "number" if isinstance(option, Number) else "numbers"
    return {
        "key": option.key,
        "label": str(option.label),
        "kind": "choice" if isinstance(option, Choice) else kind,
        "values": list(option.values) if isinstance(option, Choice) else None,
        "default": None if callable(option.default) else option.default,
    }


def _lines(routine: dict[str, Any]) -> Iterator[str]:
    yield f"{routine['id']}: {routine['title']}"
    where = _("menú {keys}; datos .{data}; listado .{listing}", keys=" ".join(routine["menu"]))
    yield f"  {where.fill(**routine['extensions'])}"
    for option in routine["options"]:
        text = f"{option['key']}: {option['label']}"
        if option["values"]:
            text += f" ({', '.join(map(str, option['values']))})"
        if (default := option["default"]) is not None:
            shown = default if isinstance(default, str) else as_typed(default)
            text += str(_("; si falta, {default}", default=shown))
        yield from _wrapped(_("opción {text}", text=text))
    for table in routine["tables"]:
        columns = ", ".join(table["keys"] + table["columns"])
        yield from _wrapped(_("tabla {key}: {columns}", key=table["key"], columns=columns))


def _wrapped(text: object) -> list[str]:
    return textwrap.wrap(
        str(text), 79, initial_indent="  ", subsequent_indent="      ", break_on_hyphens=False
    )
