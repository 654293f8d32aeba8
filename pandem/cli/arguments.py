"""The command line."""

import argparse
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from pandem.language import LANGUAGES, Label, _, current_language
from pandem.version import DISTRIBUTION, EDITION

# argparse passes its own words through gettext, but comes with no Spanish.
_ARGPARSE_WORDS = {
    "usage: ": _("uso: "),
    "options": _("opciones"),
    "positional arguments": _("argumentos"),
    "show this help message and exit": _("muestra esta ayuda"),
    "unrecognized arguments: %s": _("no se reconoce: %s"),
    "the following arguments are required: %s": _("falta: %s"),
    "expected one argument": _("necesita un valor"),
    "ignored explicit argument %r": _("no lleva valor, y se le dio %r"),
    "argument %(argument_name)s: %(message)s": _("%(argument_name)s: %(message)s"),
    "invalid %(type)s value: %(value)r": _("%(value)r no es un número"),
    "invalid choice: %(value)r (choose from %(choices)s)": _(
        "%(value)r no vale; elija entre %(choices)s"
    ),
}


def language_asked_for(argv: Sequence[str]) -> str | None:
    """That of the last --lang. Whatever is wrong with the line is left for the parser to tell."""
    asked = None
    for word, following in pairwise([*argv, ""]):
        if word == "--":
            break
        flag, equals, value = word.partition("=")
        if flag == "--lang" and (code := value if equals else following) in LANGUAGES:
            asked = code
    return asked


def parse_arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    own_words = vars(argparse)["_"]
    vars(argparse)["_"] = lambda words: words and str(_ARGPARSE_WORDS.get(words, words))
    try:
        defaults = argparse.Namespace(
            module="program", drive=None, classic=False, lang=current_language()
        )
        parser = _parser()
        arguments = parser.parse_args(argv, defaults)
        if arguments.record and arguments.module != "program":
            parser.error(str(_("--record es para el programa, sin ninguna orden")))
        return arguments
    finally:
        vars(argparse)["_"] = own_words


def _parser() -> argparse.ArgumentParser:
    about = _("Estimación demográfica con datos imperfectos. Sin orden, abre el programa.")
    parser = argparse.ArgumentParser("pandem", description=str(about), allow_abbrev=False)
    version = f"{EDITION} ({DISTRIBUTION})"
    parser.add_argument("--version", action="version", version=version, help=str(_("la versión")))
    _add(parser, "--record", _("graba las teclas de la sesión, para «pandem replay»"), _("GUION"))
    _add_shared(parser, drive=True)
    commands = parser.add_subparsers(title=str(_("órdenes")), metavar=str(_("ORDEN")))

    def command(name: str, module: str, does: object) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=str(does), description=str(does), allow_abbrev=False)
        added.set_defaults(module=module)
        return added

    run = command("run", "run", _("calcula archivos de datos o tablas, e imprime sus resultados"))
    _add(run, "files", _("archivo de datos, carpeta con ellos, o tabla"), _("ARCHIVO"), nargs="*")
    _add_output(run)
    _add(run, "--explain", _("agrega el cálculo paso a paso"), action="store_true")
    _add(run, "--row", _("con --explain, la fila que se explica, como 25-29"), _("FILA"))
    _add_table_flags(run, routine_required=False)
    _add_areas(run)
    _add_shared(run, drive=False)

    about = _("pone las estimaciones de varios archivos en un solo eje de tiempo")
    compare = command("compare", "compare", about)
    _add(compare, "files", _("archivo de datos, o carpeta con ellos"), _("ARCHIVO"), nargs="+")
    _add_output(compare)
    about = _("family=north, south, east o west: un solo modelo para todos")
    _add(compare, "--set", about, _("CLAVE=VALOR"), action="append")
    compare.set_defaults(by=[], summary=False, detail=False, explain=False, row=None)
    _add_language(compare)

    about = _("aplica a una carpeta todos los métodos que sus datos permiten")
    evaluate = command("evaluate", "evaluate", about)
    _add(evaluate, "folder", _("carpeta con tablas o archivos de datos"), _("CARPETA"))
    about = _("el informe HTML; el libro XLSX queda a su lado, con el mismo nombre")
    _add(evaluate, "--out", about, _("RUTA"), required=True)
    _add(evaluate, "--by", _("calcula cada área de esa columna"), _("COLUMNA"), action="append")
    about = _("lo que ninguna tabla dice, como census_dates=31/10/2010,15/03/2020")
    _add(evaluate, "--set", about, _("CLAVE=VALOR"), action="append")
    _add(evaluate, "--without", _("no usa ese archivo"), _("ARCHIVO"), action="append")
    _add_language(evaluate)

    about = _("inventa un país, graba sus censos y pone cada estimación junto a la verdad")
    _add_laboratory(command("lab", "lab", about))

    importing = command("import", "import_table", _("graba una tabla como datos de la unidad B"))
    _add(importing, "file", _("CSV, TSV, XLSX, XLS u ODS"), _("TABLA"))
    _add(importing, "--name", _("nombre del archivo de datos"), _("NOMBRE"), required=True)
    _add_table_flags(importing, routine_required=True)
    importing.set_defaults(by=[], total=False)
    _add_shared(importing, drive=True)

    about = _("graba un libro para llenar con las opciones y las tablas de una rutina")
    template = command("template", "template", about)
    _add(template, "routine", _("de qué rutina; «pandem list» las da"), _("RUTINA"))
    _add(template, "--out", _("el libro que se graba, un .xlsx"), _("ARCHIVO"), required=True)
    about = _("cambia una opción de la rutina; sin valor, la quita")
    _add(template, "--set", about, _("CLAVE=VALOR"), action="append")
    about = _("lo llena con ese archivo de datos")
    _add(template, "--from", about, _("DATOS"), dest="source")
    _add_language(template)

    replay = command("replay", "replay", _("teclea un guion e imprime cada pantalla"))
    _add(replay, "script", _("archivo de teclas"), _("GUION"))
    _add(replay, "--watch", _("lo muestra en la pantalla, tecla por tecla"), action="store_true")
    about = _("con --watch, la pausa entre dos teclas (0.4)")
    _add(replay, "--pace", about, _("SEGUNDOS"), type=float, default=0.4)
    _add_shared(replay, drive=True)

    kit = command("kit", "kit", _("arma una carpeta que lleva el programa en una memoria USB"))
    _add(kit, "folder", _("la carpeta que se crea"), _("CARPETA"))
    about = _("un Python para Windows: su carpeta, o un archivo comprimido")
    _add(kit, "--python", about, _("RUTA"), required=True)
    about = _("carpeta con las bibliotecas ya descargadas, para armarlo sin Internet")
    _add(kit, "--wheels", about, _("CARPETA"))
    _add_shared(kit, drive=False)

    listing = command("list", "routine_list", _("las rutinas, sus opciones y sus columnas"))
    _add(listing, "routines", _("solo esas rutinas"), _("RUTINA"), nargs="*")
    _add(listing, "--format", _("forma de la salida"), choices=["text", "json"], default="text")
    _add_language(listing)
    return parser


def _add(parser: Any, name: str, about: Label, value: Label | None = None, **how: Any) -> None:
    if value is not None:
        how["metavar"] = str(value)
    if how.get("action") == "append":
        how["default"] = []
    parser.add_argument(name, help=str(about), **how)


def _add_output(parser: argparse.ArgumentParser) -> None:
    about = _("forma de la salida; si falta, la de la extensión de --out, o text")
    _add(parser, "--format", about, choices=["text", "json", "csv", "xlsx", "html"])
    _add(parser, "--out", _("graba la salida en ese archivo, o en esa carpeta"), _("RUTA"))
    about = _("es: con punto y coma y coma decimal, para una hoja de cálculo en español")
    _add(parser, "--csv", about, choices=["es", "en"])


def _add_laboratory(parser: argparse.ArgumentParser) -> None:
    about = _(
        "un ajuste de la población o de sus errores, como level=15; country=stable, "
        "latin-america-1970 o latin-america-today elige el país de partida"
    )
    _add(parser, "--set", about, _("CLAVE=VALOR"), action="append")
    about = _("el comienzo del nombre de los archivos, de hasta 6 letras (LAB)")
    _add(parser, "--name", about, _("NOMBRE"), default="LAB")
    _add(parser, "--no-files", _("no graba los archivos de datos"), action="store_true")
    _add(parser, "--seed", _("la semilla, para repetir un sorteo"), "N", type=int)
    _add(parser, "--routine", _("solo esa rutina; se puede repetir"), _("RUTINA"), action="append")
    _add(parser, "--detail", _("agrega cada variante, sexo y punto"), action="store_true")
    others = parser.add_argument_group(str(_("otros experimentos, de a uno")))
    about = _("cambia ese ajuste, y da el error de cada método antes y después")
    _add(others, "--vary", about, _("CLAVE=VALOR"), action="append")
    about = _("con --set size=HABITANTES, sortea N veces y mide el azar")
    _add(others, "--draws", about, "N", type=int)
    about = _("graba un país distinto para cada estudiante, y da la clave")
    _add(others, "--students", about, "N", type=int)
    _add_output(parser)
    parser.set_defaults(by=[], summary=False, explain=False, row=None)
    _add_shared(parser, drive=True)


def _add_table_flags(parser: argparse.ArgumentParser, *, routine_required: bool) -> None:
    about = _("cambia una opción de la rutina; sin valor, la quita")
    _add(parser, "--set", about, _("CLAVE=VALOR"), action="append")
    tables = parser.add_argument_group(str(_("para leer una tabla")))
    about = _("qué calcular; «pandem list» da las rutinas")
    _add(tables, "--routine", about, _("RUTINA"), required=routine_required)
    about = _("el archivo de una de las tablas de la rutina")
    _add(tables, "--table", about, _("TABLA=ARCHIVO"), action="append")
    about = _("la hoja del libro, por su nombre o su número; TABLA=HOJA, la de esa tabla")
    _add(tables, "--sheet", about, _("HOJA"), action="append")
    about = _("dónde está una columna de la rutina: su letra o su encabezado")
    _add(tables, "--column", about, _("CLAVE=COLUMNA"), action="append")
    _add(tables, "--where", _("usa solo esas filas"), _("COLUMNA=VALOR"), action="append")
    about = _("el separador decimal, si la tabla no lo aclara")
    _add(tables, "--decimal", about, _("punto|coma"))
    _add(tables, "--prorate", _("reparte los de edad ignorada"), action="store_true")
    _add(tables, "--open-age", _("suma en un grupo abierto desde esa edad"), _("EDAD"), type=int)


def _add_areas(parser: argparse.ArgumentParser) -> None:
    areas = parser.add_argument_group(str(_("para muchas áreas")))
    _add(areas, "--by", _("calcula cada área de esa columna"), _("COLUMNA"), action="append")
    _add(areas, "--total", _("agrega el total de las áreas"), action="store_true")
    _add(areas, "--summary", _("solo el resumen, con una fila por área"), action="store_true")
    _add(areas, "--detail", _("en CSV, también las tablas de cada área"), action="store_true")


def _add_shared(parser: argparse.ArgumentParser, *, drive: bool) -> None:
    """Without defaults of their own, so that they hold before the command as well as after it."""
    unset = argparse.SUPPRESS
    if drive:
        about = str(_("la carpeta que hace de unidad B"))
        parser.add_argument("--drive", metavar=str(_("CARPETA")), default=unset, help=about)
    about = str(_("solo lo que tenía el programa de 1986"))
    parser.add_argument("--classic", action="store_true", default=unset, help=about)
    _add_language(parser)


def _add_language(parser: argparse.ArgumentParser) -> None:
    about = _("el idioma; for English, --lang en")
    _add(parser, "--lang", about, choices=LANGUAGES, default=argparse.SUPPRESS)
