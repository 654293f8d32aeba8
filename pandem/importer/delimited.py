"""Text tables: CSV, TSV, and columns set apart by spaces."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice, repeat

from pandem.importer.sheet import Sheet, SheetBuilder
from pandem.language import Problem, Progress, _

# Commas come last, since a table parted by anything else may have them in its numbers.
_DELIMITERS = "\t;|,"
_SAMPLE = 40_000
_PIECE = 1 << 18
_READING = _("Leyendo la tabla")


def read_text(text: str, progress: Progress) -> Sheet:
    if declared := re.match(r'"?sep=(.)"?\n', text):
        delimiter, text = declared[1], text[declared.end() :]
    elif not (delimiter := _delimiter(text)):
        delimiter, text = "\t", _tabs_for_spaces(text)
    builder = SheetBuilder()
    if '"' in text:
        for rows in _quoted_rows(text, delimiter, progress):
            builder.add_rows(rows)
    else:
        for lines in _plain_lines(text, progress):
            _add_lines(builder, lines, delimiter)
    return builder.sheet("", commas=delimiter == ",")


def _delimiter(text: str) -> str:
    unquoted = re.sub(r'"[^"\n]*"', "0", text[:_SAMPLE])
    lines = [line for line in unquoted.split("\n") if re.search(r"\d", line)]
    counts = {mark: sum(mark in line.strip(" ") for line in lines) for mark in _DELIMITERS}
    aligned = sum(len(re.findall(r"\d {2,}\d", line)) > 0 and "  " in line for line in lines)
    for mark, count in counts.items():
        if 2 * count >= len(lines) and count:
            loose_commas = mark == "," and any(
                re.search(r", +\d|\D,\d", line) for line in lines[-9:]
            )
            return mark if mark != "," or loose_commas or 2 * aligned < len(lines) else ""
    mark = max(counts, key=counts.__getitem__)
    return mark if counts[mark] > max(aligned, 2) else ""


def _tabs_for_spaces(text: str) -> str:
    """Two spaces or more part the cells; one does, where no line has two."""
    gap = " {2,}" if re.search(r"\d {2,}\d", text[:_SAMPLE]) else " +"
    return re.sub(gap, "\t", re.sub(r"(?m)^ +| +$", "", text))


def _plain_lines(text: str, progress: Progress) -> Iterator[list[str]]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE) + 1 or len(text)
        yield text[start:end].removesuffix("\n").split("\n")
        progress(_READING, end / len(text))
        start = end


def _add_lines(builder: SheetBuilder, lines: list[str], delimiter: str) -> None:
    """Lines of one width are split all at once, which takes half the time."""
    width, *others = set(map(str.count, lines, repeat(delimiter)))
    if others:
        builder.add_rows([line.split(delimiter) for line in lines])
    else:
        builder.add_rectangle(delimiter.join(lines).split(delimiter), width + 1)


def _quoted_rows(text: str, delimiter: str, progress: Progress) -> Iterator[list[list[str]]]:
    lines = (line for piece in _plain_lines(text, progress) for line in _with_ends(piece))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != "\t")
    # A quote that is never closed swallows the rows after it, and the reader does not object.
    swallowed = re.compile(rf"\n.*\d{re.escape(delimiter)}+ *\d")
    done = lines_done = 0
    try:
        while rows := list(islice(reader, 5000)):
            if reader.line_num - lines_done > len(rows):
                for number, row in enumerate(rows, done + 1):
                    if any(map(swallowed.search, row)):
                        raise _open_quote(number)
            done, lines_done = done + len(rows), reader.line_num
            yield rows
    except csv.Error:
        raise _open_quote(_first_odd_line(text)) from None


def _with_ends(lines: list[str]) -> io.StringIO:
    return io.StringIO("\n".join(lines) + "\n")


def _first_odd_line(text: str) -> int:
    return next((n for n, line in enumerate(io.StringIO(text), 1) if line.count('"') % 2), 1)


def _open_quote(row: int) -> Problem:
    return Problem("syntax", _("Fila {row}: hay unas comillas que no se cierran.", row=row))
