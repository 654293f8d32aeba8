"""Rows as blocks: by subject and measure for reading, and in one table for programs."""

import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from pandem.forms import Finding, note
from pandem.forms.tables import Array
from pandem.language import Label, _
from pandem.report import Block, Column, Gap, Remark, Results, Section
from pandem.report.figures import DASH
from pandem.report.listing import WIDTH
from pandem.workflows.experiments.methods import (
    NAME_WIDTH,
    ROUTINES,
    SUBJECTS,
    Row,
    main_trials,
    short_name,
    subject_of,
)
from pandem.workflows.experiments.setup import Setup
from pandem.workflows.laboratory import Measure, Trial
from pandem.workflows.recipes.lacking import WHOSE

Record = Mapping[str, object]
YES, DETAIL, READING = _("sí"), _("DETALLE DE CADA MÉTODO"), _("CÓMO SE LEE")
_KEYS_WIDTH, _MARK = 4, " *"
_OF_WOMEN_ALONE = "total_fertility", "fertility_age", "mothers_age", "non_response"


def one(figures: Array) -> float:
    """The figure of a summary."""
    return float(figures.item())


def figures(head: Label, values: Iterable[float], decimals: int, width: int = 6) -> Column:
    """At least so wide, so that tables stand one under another."""
    return Column(None, padded(head, width), list(values), decimals, [Gap(True, mark=DASH)])


def padded(head: Label, width: int) -> str:
    return "\n".join(line.rjust(width) for line in str(head).split("\n"))


def error_head(measure: Measure) -> Label:
    return _("ERROR %") if measure.is_relative else _("ERROR")


def error_decimals(measure: Measure) -> int:
    return 1 if measure.is_relative else measure.decimals


def measure_of(measure: Measure, sex: str) -> str:
    whose = {str(key): label for key, label in WHOSE.items() if key != "both"}
    is_plain = sex not in whose or measure.key in _OF_WOMEN_ALONE
    return str(measure.label) if is_plain else f"{measure.label}, {whose[sex]}"


def by_subject(
    rows: Iterable[Row],
    columns: Callable[[Sequence[Row], Measure], Sequence[Column]],
    *,
    narrow: bool = False,
) -> Iterator[Block]:
    """A table for each measure. Unless it is `narrow`, a name has its menu keys."""
    width = NAME_WIDTH if narrow else _KEYS_WIDTH + NAME_WIDTH + len(_MARK)
    main = sorted((row for row in rows if row.main), key=lambda row: row.place)
    for subject, of_subject in groupby(main, lambda row: subject_of(row.estimate.measure.key)):
        yield Section(SUBJECTS[subject][0])
        for (measure, sex), group in groupby(of_subject, lambda row: row.estimate[:2]):
            own = list(group)
            head = _head(measure_of(measure, sex), width)
            labels = [_narrow(row) if narrow else _with_keys(row) for row in own]
            yield Results(None, head, labels, columns(own, measure))


def by_trial(
    rows: Iterable[Row], columns: Callable[[Sequence[Row], Measure], Sequence[Column]]
) -> Iterator[Block]:
    """Every estimate of every variant and sex, in the same columns."""
    yield Section(DETAIL)
    for title, of_trial in groupby(rows, lambda row: str(row.prepared.title)):
        yield Section(textwrap.shorten(title, WIDTH, placeholder="..."))
        for measure, group in groupby(of_trial, lambda row: row.estimate.measure):
            own = list(group)
            ways = (row.estimate.way.label if row.estimate.way else _("lo habitual") for row in own)
            head = _head(str(measure.label), NAME_WIDTH)
            yield Results(None, head, list(ways), columns(own, measure))


def _head(text: str, width: int) -> str:
    return "\n".join(line.ljust(width) for line in textwrap.wrap(text, width))


def _narrow(row: Row) -> str:
    return row.name + _MARK.strip() * row.is_helped


def _with_keys(row: Row) -> str:
    keys = "" if row.is_uncorrected else row.prepared.entry.keys
    return keys.ljust(_KEYS_WIDTH) + row.name + _MARK * row.is_helped


def legend(source: Label) -> Remark:
    message = _(
        "El número ante un método son sus teclas desde el menú principal. Los que piden un "
        "modelo de Coale y Demeny reciben el verdadero, y los que llevan * reciben además "
        "{source}, como un nivel o una edad media."
    )
    return Remark(message.fill(source=source))


def identity(row: Row) -> Record:
    measure = row.estimate.measure
    return {
        "subject": subject_of(measure.key),
        "routine": row.prepared.entry.id,
        "method": row.prepared.method,
        "sex": row.prepared.sex,
        "estimate": row.estimate.key,
        "main": float(row.main),
        "error_unit": "percent" if measure.is_relative else "absolute",
    }


def for_programs(key: str, records: Sequence[Record]) -> Results:
    """No listing has it; JSON and CSV do, and a workbook on a sheet of its own."""
    by_key = {name: [record[name] for record in records] for name in (records or [{}])[0]}
    columns = [Column(name, "", own, _decimals(own)) for name, own in by_key.items()]  # type: ignore[arg-type]
    return Results(key if records else None, "", [""] * len(records), columns, shown=False)


def _decimals(values: Sequence[object]) -> int:
    return 4 if any(isinstance(own, float) and own % 1 for own in values) else 0


def left_out(setup: Setup, trials: Sequence[Trial]) -> Iterator[Finding]:
    """The routines that the table lacks, and why."""
    main = main_trials(trials)
    for trial in main:
        if not trial.estimates:
            cause = next(iter(trial.outcome.refusals()), "")
            message = _("«{method}» no da resultado: {cause}", cause=cause)
            yield note(True, "method-refused", message.fill(method=short_name(trial.prepared)))
    tried = {trial.prepared.entry for trial in main}
    asked = (entry for entry in ROUTINES if setup.only is None or entry.id in setup.only)
    untried = "; ".join(str(entry.title) for entry in asked if entry not in tried)
    message = _("Estas tablas no tienen lo que pide: {methods}.", methods=untried)
    yield note(bool(untried), "method-lacks-data", message)
