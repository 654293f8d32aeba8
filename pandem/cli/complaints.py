"""A run's refusals, warnings and notes, on standard error."""

from pandem.cli.status import complain
from pandem.forms import Notice
from pandem.forms.findings import OPTIONS
from pandem.language import _
from pandem.report.run import Run


def complain_of(run: Run, file: object, *, is_table: bool) -> None:
    """Every refused area is named. The warnings of many areas are summed up by their kind."""
    for area in run.refused.nonzero()[0].tolist():
        place = ": ".join(filter(None, [str(file), run.name(area)]))
        for refusal in run.refusals(area):
            in_file = "" if area in run.batch.problems else _key(refusal, is_table)
            complain(f"{place}: {in_file}{refusal}{_remedy(refusal, is_table)}")
    if not run.batch.by:
        for note in run.notes(0) if is_table or run.done else ():
            complain(_("{file}: Nota: {note}", file=file, note=note))
        for warning in run.warnings(0):
            complain(_("{file}: Aviso: {warning}", file=file, warning=warning))
        return

    from pandem.report.summary import said_of_many, warnings_of_kind

    for code, areas in run.areas_by_code(notes=True).items():
        said = said_of_many(run, code, areas, notes=True)
        complain(_("{file}: Nota: {note}", file=file, note=said))
    for code, areas in run.areas_by_code().items():
        for said in warnings_of_kind(run, code, areas):
            complain(_("{file}: Aviso: {warning}", file=file, warning=said))


def _key(notice: Notice, is_table: bool) -> str:
    """Where to look in the file."""
    if notice.table is None:
        return ""
    if is_table:
        return f"{notice.column}: " if notice.column else ""
    section = OPTIONS if notice.table == OPTIONS else f"tables.{notice.table}"
    return f"{section}.{notice.column}: " if notice.column else f"{section}: "


def _remedy(notice: Notice, is_table: bool) -> object:
    if is_table and notice.table == OPTIONS:
        return _(" Se indica con --set {key}=VALOR.", key=notice.column)
    if is_table and notice.code == "missing-column" and notice.label:
        return _(" Si la tabla la tiene, indíquela con --column {key}=COLUMNA.", key=notice.column)
    if is_table and notice.code == "no-open-rate":
        return _(" Sirven --open-age EDAD o --set open_group=limit-age.")
    return ""
