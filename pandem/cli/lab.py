"""`pandem lab`: a country whose truth is known, and what each method makes of it."""

from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from pandem.cli.output import Output
from pandem.cli.settings import pairs, parse_settings
from pandem.cli.status import DONE, UNUSABLE, complain
from pandem.drive.location import imposed_drive, open_drive
from pandem.forms import Data, Number
from pandem.language import Problem, Progress, Text, _, no_progress, quoted
from pandem.report.progress_bar import progress_bar
from pandem.report.run import Run
from pandem.system.settings import Settings
from pandem.workflows import experiments
from pandem.workflows.experiments import DRAWS, SEED, STUDENTS, Setup
from pandem.workflows.experiments.setup import differences
from pandem.workflows.laboratory import FORM, refusals, settings_of


def execute(arguments: Namespace) -> int:
    _check_flags(arguments)
    (chosen,) = parse_settings(pairs("--set", arguments.set), [FORM])
    (changes,) = parse_settings(pairs("--vary", arguments.vary), [FORM], "--vary")
    settings, changed = settings_of(chosen), settings_of(chosen | changes)
    if not (_is_possible(settings, "--set") and _is_possible(changed, "--vary")):
        return UNUSABLE
    if changes and not differences(settings, changed):
        raise Problem("usage", _("--vary no cambia nada: el país ya tiene ese valor."))
    seed = _count(arguments, SEED)
    seed = experiments.any_seed() if seed is None else seed
    setup = Setup(settings, seed, _routines(arguments), arguments.detail)
    # Here --classic chooses the routines; the 1986 program had no such listing.
    output = Output(Namespace(**vars(arguments) | {"classic": False}), [], charts=True)

    with progress_bar() as progress:
        run, said = _experiment(arguments, setup, changed if changes else None, progress)
    is_seeded = run.outcomes[0].data.has(SEED)
    if arguments.seed is None and is_seeded:
        said.append(_("La semilla es {seed}; --seed {seed} repite este sorteo.", seed=seed))
    elif arguments.seed is not None and not is_seeded:
        said.append(_("Sin --set size=HABITANTES nada se sortea, y la semilla no se usa."))
    said += [_("Aviso: {warning}", warning=warning) for warning in run.warnings(0)]
    try:
        output.write(output.render([run], no_progress))
    finally:
        for message in said:
            complain(message)
    return DONE


def _experiment(
    arguments: Namespace, setup: Setup, changed: Data | None, progress: Progress
) -> tuple[Run, list[Text]]:
    """Its listing, and what there is to say of the files that it stored."""
    if changed:
        return experiments.before_and_after(setup, changed), []
    if draws := _count(arguments, DRAWS):
        return experiments.many_draws(setup, draws, progress), []
    name = _name(arguments)
    if students := _count(arguments, STUDENTS):
        made = experiments.whole_class(setup, students, _drive(arguments), name, progress)
        return made.run, made.said()
    experiment = setup.experiment()
    trials = experiment.trials(setup.only, prefix=name)
    run = experiments.one_country(setup, experiment, trials)
    if arguments.no_files:
        return run, []
    return run, experiments.store_files(_drive(arguments), name, trials, progress).said()


def _check_flags(arguments: Namespace) -> None:
    given = {
        "--vary": bool(arguments.vary),
        "--draws": arguments.draws is not None,
        "--students": arguments.students is not None,
        "--no-files": arguments.no_files,
        "--classic": arguments.classic,
        "--routine": bool(arguments.routine),
    }
    for apart in ("--vary", "--draws", "--students"), ("--students", "--no-files"):
        _only_one([flag for flag in apart if given[flag]])
    _only_one([flag for flag in ("--classic", "--routine") if given[flag]])


def _only_one(flags: Sequence[str]) -> None:
    if len(flags) > 1:
        raise Problem("usage", _("{one} y {other} no van juntos.", one=flags[0], other=flags[1]))


def _is_possible(settings: Data, flag: str) -> bool:
    found = refusals(settings)
    for refusal in found:
        complain(_("{flag} {key}: {cause}", flag=flag, key=refusal.column, cause=refusal.cause))
    return not found


def _misused(flag: str, cause: Text) -> Problem:
    return Problem("usage", _("{place}: {cause}", place=flag, cause=cause))


def _count(arguments: Namespace, option: Number) -> int | None:
    count: int | None = getattr(arguments, option.key)
    if count is not None and (fault := option.fault(count)):
        raise _misused(f"--{option.key}", fault)
    return count


def _name(arguments: Namespace) -> str:
    try:
        return experiments.parse_prefix(arguments.name)
    except Problem as problem:
        raise _misused("--name", problem.message) from None


def _routines(arguments: Namespace) -> list[str] | None:
    known = [entry.id for entry in experiments.ROUTINES]
    for routine in arguments.routine:
        if routine not in known:
            message = _("{text} no es uno de sus valores: {values}.", text=quoted(routine))
            raise _misused("--routine", message.fill(values=", ".join(known)))
    return experiments.OF_1986 if arguments.classic else arguments.routine or None


def _drive(arguments: Namespace) -> Path:
    settings = Settings()
    if settings.problem:
        complain(settings.problem)
    return open_drive(imposed_drive(arguments.drive) or settings.get("drive"))
