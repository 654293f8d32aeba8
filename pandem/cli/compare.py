"""`pandem compare`: the dated estimates of many files, together."""

from argparse import Namespace

from pandem.cli.output import Output
from pandem.cli.run import expand
from pandem.cli.settings import pairs, parse_settings
from pandem.cli.status import DONE, PARTLY_DONE, UNUSABLE, complain
from pandem.language import _, no_progress
from pandem.workflows.comparison import FAMILY, FORM, compare, gather


def execute(arguments: Namespace) -> int:
    paths = list(dict.fromkeys(path for name in arguments.files for path in expand(name, False)))
    output = Output(arguments, paths, charts=True)
    (settings,) = parse_settings(pairs("--set", arguments.set), [FORM])
    family = settings.get(FAMILY.key) or str(FAMILY.default)
    files = gather(paths, family)
    run = compare(files, family)
    for warning in run.warnings(0):
        complain(_("Aviso: {warning}", warning=warning))
    if not any(file.series for file in files):
        complain(_("Ninguno de esos archivos da estimaciones con fecha."))
        return UNUSABLE
    output.write(output.render([run], no_progress))
    return PARTLY_DONE if any(file.failure for file in files) else DONE
