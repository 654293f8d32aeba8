"""The command line."""

import argparse
from collections.abc import Sequence

from pandem.language import LANGUAGES, _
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
    "invalid choice: %(value)r (choose from %(choices)s)": _(
        "%(value)r no vale; elija entre %(choices)s"
    ),
}


def parse_arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    own_words = vars(argparse)["_"]
    vars(argparse)["_"] = lambda words: words and str(_ARGPARSE_WORDS.get(words, words))
    try:
        defaults = argparse.Namespace(
            module="program", drive=None, classic=False, lang=LANGUAGES[0]
        )
        return _parser().parse_args(argv, defaults)
    finally:
        vars(argparse)["_"] = own_words


def _parser() -> argparse.ArgumentParser:
    about = _("Estimación demográfica con datos imperfectos. Sin orden, abre el programa.")
    parser = argparse.ArgumentParser("pandem", description=str(about), allow_abbrev=False)
    version = f"{EDITION} ({DISTRIBUTION})"
    parser.add_argument("--version", action="version", version=version, help=str(_("la versión")))
    _add_shared(parser, drive=True)
    commands = parser.add_subparsers(title=str(_("órdenes")), metavar=str(_("ORDEN")))

    def command(name: str, module: str, does: object) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=str(does), description=str(does), allow_abbrev=False)
        added.set_defaults(module=module)
        return added

    run = command("run", "run", _("calcula archivos de datos e imprime sus listados"))
    run.add_argument("files", nargs="+", metavar=str(_("ARCHIVO")), help=str(_("archivo de datos")))
    _add_format(run)
    run.add_argument("--out", metavar=str(_("RUTA")), help=str(_("graba la salida en ese archivo")))
    run.add_argument(
        "--set",
        action="append",
        default=[],
        metavar=str(_("CLAVE=VALOR")),
        help=str(_("cambia una opción, solo para este cálculo; sin valor, la quita")),
    )
    _add_shared(run, drive=False)

    replay = command("replay", "replay", _("teclea un guion e imprime cada pantalla"))
    replay.add_argument("script", metavar=str(_("GUION")), help=str(_("archivo de teclas")))
    _add_shared(replay, drive=True)

    _add_format(command("list", "routine_list", _("las rutinas, sus opciones y sus columnas")))
    return parser


def _add_format(parser: argparse.ArgumentParser) -> None:
    about = str(_("forma de la salida"))
    parser.add_argument("--format", choices=["text", "json"], default="text", help=about)


def _add_shared(parser: argparse.ArgumentParser, *, drive: bool) -> None:
    """Without defaults of their own, so that they hold before the command as well as after it."""
    unset = argparse.SUPPRESS
    if drive:
        about = str(_("la carpeta que hace de unidad B"))
        parser.add_argument("--drive", metavar=str(_("CARPETA")), default=unset, help=about)
    about = str(_("solo lo que tenía el programa de 1986"))
    parser.add_argument("--classic", action="store_true", default=unset, help=about)
    parser.add_argument("--lang", choices=LANGUAGES, default=unset, help=str(_("el idioma")))
