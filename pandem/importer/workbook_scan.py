"""What must be known of an XLSX or ODS file that calamine does not tell.

It allocates a sheet's whole rectangle, so that two far-apart cells can abort the process; and it
drops number formats, so that a code shown as 00101 comes as 101.
"""

import io
import posixpath
import re
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import BadZipFile, ZipFile

from pandem.importer.sheet import column_number, letters
from pandem.language import Problem, _, quoted

PaddedCodes = dict[tuple[int, int], str]

LARGEST_UNPACKED_MB = 1000
MOST_CELLS = 30_000_000
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c (?:[^>]*? )?r=["\']([A-Z]+)(\d+)["\'][^>]*(?<!/)>')


def scan(content: bytes) -> dict[str, PaddedCodes]:
    """Refuses a workbook that is too large. Gives each sheet's numbers that show leading zeros."""
    with ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED_MB * 10**6:
            message = _("Descomprimido pesa más de {most} MB, y no se abre.")
            raise Problem("too-large", message.fill(most=LARGEST_UNPACKED_MB))
        if archive.testzip():  # such as a part that is larger than it says
            raise BadZipFile
        if "content.xml" in archive.namelist():
            return _OpenDocument(archive).padded
        digits = _zero_padded_styles(archive)
        padded, cells = {}, 0
        for name, part in _sheets(archive):
            padded[name], cells = _scan_sheet(archive, part, name, digits, cells)
        return padded


def _check_extent(sheet: str, height: int, width: int, before: int) -> None:
    if before + height * width > MOST_CELLS:
        message = _(
            "La hoja {sheet} llega hasta la fila {row} y la columna {column}: el libro pasa de "
            "{most} millones de celdas, y no se abre. Borre las celdas lejanas, o grábelo como CSV."
        )
        place = message.fill(sheet=quoted(sheet), row=height, column=letters(width - 1))
        raise Problem("too-large", place.fill(most=MOST_CELLS // 10**6))


def _part(archive: ZipFile, name: str) -> ElementTree.Element:
    return ElementTree.fromstring(archive.read(name))


def _sheets(archive: ZipFile) -> Iterator[tuple[str, str]]:
    links = _part(archive, "xl/_rels/workbook.xml.rels")
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in _part(archive, "xl/workbook.xml").iterfind(".//{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        yield sheet.get("name", ""), posixpath.join("xl", targets[link]).lstrip("/")


def _zero_padded_styles(archive: ZipFile) -> dict[bytes, int]:
    """The styles whose format is only zeros, and how many."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = _part(archive, "xl/styles.xml")
    codes = {f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind(".//{*}numFmt")}
    formats = (codes.get(xf.get("numFmtId"), "") for xf in styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % n: len(code) for n, code in enumerate(formats) if re.fullmatch("00+", code)}


def _scan_sheet(
    archive: ZipFile, part: str, name: str, digits: dict[bytes, int], before: int
) -> tuple[PaddedCodes, int]:
    """With the cells of its rectangle added to those of the sheets `before`."""
    styled = re.compile(
        rb'<c r="([A-Z]+)(\d+)" s="(%b)"(?: t="n")?><v>(\d+)</v>' % b"|".join(digits)
    )
    padded: PaddedCodes = {}
    height = width = 0
    with archive.open(part) as xml:
        overlap = b""
        while piece := xml.read(1 << 22):
            piece, overlap = overlap + piece, piece[-500:]
            if cells := _FILLED_CELL.findall(piece):
                columns, rows = (set(each) for each in zip(*cells, strict=True))
                height = max(height, *map(int, rows))
                width = max(width, *(column_number(column.decode()) + 1 for column in columns))
                _check_extent(name, height, width, before)
            for column, row, style, number in styled.findall(piece) if digits else ():
                place = int(row) - 1, column_number(column.decode())
                padded[place] = number.decode().zfill(digits[style])
    return padded, before + height * width


class _OpenDocument:
    """An ODS repeats rows and cells by a count, and has each number's shown text beside it."""

    def __init__(self, archive: ZipFile) -> None:
        self.padded: dict[str, PaddedCodes] = {}
        self._sheet = ""
        self._rows = self._columns = range(0)
        self._width = self._cells = self._cells_before = 0
        self._number: str | None = None
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.CharacterDataHandler = self._start, self._text
        with archive.open("content.xml") as xml:
            parser.ParseFile(xml)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        def after(last: range, repeated: str) -> range:
            return range(last.stop, last.stop + int(attributes.get(f"table:{repeated}", 1)))

        if tag == "table:table":
            self._sheet, self._rows, self._width = attributes.get("table:name", ""), range(0), 0
            self._cells_before, self._cells = self._cells_before + self._cells, 0
        elif tag == "table:table-row":
            self._rows, self._columns = after(self._rows, "number-rows-repeated"), range(0)
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._columns = after(self._columns, "number-columns-repeated")
            self._number = attributes.get("office:value")
            if "office:value-type" in attributes:
                self._width = max(self._width, self._columns.stop)
                self._cells = self._rows.stop * self._width
                _check_extent(self._sheet, self._rows.stop, self._width, self._cells_before)

    def _text(self, text: str) -> None:
        if self._number and text != self._number and text.lstrip("0") == self._number:
            cells = ((row, column) for row in self._rows for column in self._columns)
            self.padded.setdefault(self._sheet, {}).update(dict.fromkeys(cells, text))
