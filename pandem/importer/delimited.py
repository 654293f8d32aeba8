"""Text tables: CSV, TSV, and columns set apart by spaces."""

import csv
import io
import re
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import numpy as np

from pandem.importer.sheet import Sheet, SheetBuilder
from pandem.language import Problem, Progress, _
from pandem.system.reading import decode_in_pieces

# Commas come last, since a table parted by anything else may have them in its numbers.
_DELIMITERS = "\t;|,"
_PIECE = 1 << 17
_FEWEST_REGULAR_LINES = 100
_READING = _("Leyendo la tabla")


def read_text(content: bytes, progress: Progress) -> Sheet:
    pieces = decode_in_pieces(content, _PIECE)
    top = next(pieces, "")
    _check_is_a_table(top)
    if declared := re.match(r'"?sep=(.)"?\n', top):
        delimiter, top = declared[1], top[declared.end() :]
    else:
        delimiter = _delimiter(top)
    # Two spaces or more part the cells of an aligned table; one does, where no line has two.
    spaces = " {2,}" if not delimiter and re.search(r"\d {2,}\d", top) else " +"

    builder, done = SheetBuilder(), 0
    for piece in _of_whole_rows(chain([top], pieces)):
        done += len(piece)
        if not delimiter:
            piece = re.sub(spaces, "\t", re.sub(r"(?m)^ +| +$", "", piece))
        if not _add_regular(builder, piece, delimiter or "\t"):
            _add_any(builder, piece, delimiter or "\t")
        progress(_READING, done / len(content))
    return builder.sheet("", commas=delimiter == ",")


def _check_is_a_table(top: str) -> None:
    if not top or top.isspace():
        raise Problem("empty-file", _("El archivo está vacío."))
    if re.match(r"(?i)\s*<(\?xml|!doctype|html|table|head|meta|style)", top):
        message = _("Es una página web o XML. Ábralo en una hoja de cálculo y grábelo como XLSX.")
        raise Problem("not-a-table", message)
    if re.search(r"(?m)^\[tables\.", top):
        raise Problem("not-a-table", _("Ya es un archivo de datos de PANDEM, y dice su rutina."))
    if top.startswith("%PDF") or "\0" in top:
        raise Problem("not-a-table", _("No es una tabla: se leen CSV, TSV, XLSX, XLS y ODS."))


def _delimiter(text: str) -> str:
    unquoted = re.sub(r'"[^"\n]*"', "0", text)
    lines = [line for line in unquoted.split("\n")[:400] if re.search(r"\d", line)]
    counts = {mark: sum(mark in line.strip(" ") for line in lines) for mark in _DELIMITERS}
    aligned = sum(bool(re.search(r"\d {2,}\d", line)) for line in lines)
    for mark, count in counts.items():
        if 2 * count >= len(lines) and count:
            return "" if mark == "," and 2 * aligned >= len(lines) else mark
    mark = max(counts, key=counts.__getitem__)
    return mark if counts[mark] > max(aligned, 2) else ""


def _of_whole_rows(pieces: Iterable[str]) -> Iterator[str]:
    """An odd quote may begin a cell of several lines, which goes on in the next piece."""
    held, is_odd = "", False
    for piece in pieces:
        is_odd ^= piece.count('"') % 2 == 1
        if is_odd and not held:
            held = piece
        else:
            yield held + piece
            held, is_odd = "", False
    if held:
        yield held


def _add_regular(builder: SheetBuilder, piece: str, delimiter: str) -> bool:
    """Through numpy, in a third of the time, if every line is shaped like the first."""
    lines = piece.removesuffix("\n").split("\n")
    if len(lines) < _FEWEST_REGULAR_LINES or not lines[0]:
        return False
    # A code with leading zeros must stay text. The first column always does.
    has_codes = re.search(rf"{re.escape(delimiter)}[\" ]?0[0-9]", piece)
    first = re.sub(r'"[^"]*"', lambda cell: cell[0][1:-1].replace(delimiter, " "), lines[0]).split(
        delimiter
    )
    whole = [bool(n) and cell.isdecimal() and not has_codes for n, cell in enumerate(first)]
    for kinds in dict.fromkeys([tuple(whole), (False,) * len(whole)]):
        fields = [(str(n), np.uint32 if is_whole else object) for n, is_whole in enumerate(kinds)]
        try:
            with warnings.catch_warnings(action="error"):  # older numpy only warns of 1.5 as whole
                rows = np.loadtxt(lines, fields, delimiter=delimiter, quotechar='"', comments=None)
        except (ValueError, Warning):
            continue
        if len(rows) == len(lines):
            builder.add_columns([rows[name] for name, _kind in fields])
            return True
    return False


def _add_any(builder: SheetBuilder, piece: str, delimiter: str) -> None:
    reader = csv.reader(io.StringIO(piece), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    # A quote that is never closed swallows the rows after it, and the reader does not object.
    swallowed = re.compile(rf"\n.*\d{re.escape(delimiter)}+ *\d")
    above = builder.height
    try:
        while rows := list(islice(reader, 5000)):
            if reader.line_num > builder.height - above + len(rows):
                for number, row in enumerate(rows, builder.height + 1):
                    if any(map(swallowed.search, row)):
                        raise _open_quote(number)
            builder.add_rows(rows)
    except csv.Error:
        odd = (n for n, line in enumerate(io.StringIO(piece), above + 1) if line.count('"') % 2)
        if odd_line := next(odd, None):
            raise _open_quote(odd_line) from None
        raise Problem("not-a-table", _("No es una tabla: tiene una celda enorme.")) from None


def _open_quote(row: int) -> Problem:
    return Problem("syntax", _("Fila {row}: hay unas comillas que no se cierran.", row=row))
