"""`pandem list`: the routines, as their fields describe them."""

import json
import textwrap
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from pandem.catalog import ENTRIES, Entry
from pandem.cli.status import DONE
from pandem.forms import Choice, Number, Option
from pandem.forms.options import as_stored
from pandem.language import _
from pandem.workflows.files import entry_of


def execute(arguments: Namespace) -> int:
    routines = list(map(_describe, list(map(entry_of, arguments.routines)) or ENTRIES))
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
                "optional": table.optional,
                "or_by": table.or_by and table.or_by.key,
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
        "default": None if callable(option.default) or not option.optional else option.default,
    }


def _lines(routine: dict[str, Any]) -> Iterator[str]:
    yield f"{routine['id']}: {routine['title']}"
    where = _("menú {keys}; datos .{data}; listado .{listing}", keys=" ".join(routine["menu"]))
    yield f"  {where.fill(**routine['extensions'])}"
    for option in routine["options"]:
        text = f"{option['key']}: {option['label']}"
        if option["values"]:
            text += f" ({', '.join(map(as_stored, option['values']))})"
        if (default := option["default"]) is not None:
            text += str(_("; si falta, {default}", default=as_stored(default)))
        yield from _wrapped(_("opción {text}", text=text))
    for table in routine["tables"]:
        keys = " / ".join(filter(None, [", ".join(table["keys"]), table["or_by"]]))
        line = (
            _("tabla opcional {key}: {columns}")
            if table["optional"]
            else _("tabla {key}: {columns}")
        )
        yield from _wrapped(
            line.fill(key=table["key"], columns=", ".join([keys, *table["columns"]]))
        )


def _wrapped(text: object) -> list[str]:
    return textwrap.wrap(
        str(text), 79, initial_indent="  ", subsequent_indent="      ", break_on_hyphens=False
    )
