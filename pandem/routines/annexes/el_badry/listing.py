"""The listing of El-Badry's correction, and its doubts."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, refuse, warn
from pandem.language import _
from pandem.methods.el_badry import Correction
from pandem.report import (
    Block,
    Charts,
    Column,
    Heading,
    Headline,
    Offers,
    Remark,
    Results,
    Steps,
    Value,
    ages_column,
)
from pandem.routines.annexes.el_badry import teaching
from pandem.routines.annexes.el_badry.calculation import (
    AGES,
    CHILDLESS,
    EVER_MARRIED,
    FIT,
    FIT_AGES,
    NOT_STATED,
    SAME,
    TABLE,
    WOMEN,
    fitted,
)
from pandem.routines.offers import KnownParity


def report(data: Data, result: Correction) -> Iterator[Block | Finding]:
    yield from _doubts(data, result)
    married, groups = data.has(EVER_MARRIED), data.row_labels(TABLE)
    whom = _("(se preguntó solo a las alguna vez casadas)") if married else None
    yield Heading(_("CORRECCIÓN DE EL-BADRY"), whom)
    given = [
        Column(None, _("MUJERES"), data[WOMEN], 1),
        Column(None, _("ALGUNA VEZ\nCASADAS"), data[EVER_MARRIED], 1, shown=married),
        Column(None, _("SIN HIJOS"), data[CHILDLESS], 1),
        Column(None, _("PARIDEZ NO\nDECLARADA"), data[NOT_STATED], 1),
    ]
    yield Results(None, _("EDAD"), groups, given, on_screen=False)
    yield Results("estimates", _("EDAD"), groups, _columns(data, result))
    yield Remark(
        _(
            "Recta NS = a Z + b, por {fit}, con los grupos {groups}.",
            fit=FIT.values[data[FIT]],
            groups=", ".join(AGES.labels(data[AGES][fitted(data)])),
        )
    )
    slope = Value("slope", _("Pendiente (a)"), result.line.slope, place="edge")
    non_response = Value(
        "non_response", _("Falta de respuesta real (beta)"), result.non_response, place="edge"
    )
    misclassified = Value(
        "misclassified",
        _("Proporción de las mujeres sin hijos mal anotadas"),
        result.misclassified,
        place="edge",
        if_missing=_("la pendiente es negativa."),
    )
    yield slope
    yield Value("intercept", _("Ordenada en el origen (b)"), result.line.intercept, place="edge")
    yield non_response
    yield misclassified
    for value in non_response, misclassified, slope:
        yield Headline(str(value.key), value.label, value.value)
    yield Remark(_("Para la paridez media, divida los hijos tenidos por CON PARIDEZ CONOCIDA."))
    yield Offers(lambda: _offers(data, result))
    yield Steps(groups, lambda: teaching.steps(data, result), 1)
    yield Charts(lambda: teaching.charts(data, result))
    yield from teaching.diagnosis(data, result)


def _offers(data: Data, result: Correction) -> Iterator[KnownParity]:
    if result.line.slope > SAME and result.line.intercept >= -SAME:
        label = _(
            "Mujeres con paridez conocida; beta = {beta:.4f}", beta=float(result.non_response)
        )
        yield KnownParity(label, data[AGES], result.known_parity)


def _columns(data: Data, result: Correction) -> list[Column]:
    shares, women = _("PROPORCIONES"), _("MUJERES, CORREGIDAS")
    return [
        ages_column(data[AGES]),
        Column(
            "proportion_childless", _("SIN\nHIJOS\nZ"), result.proportion_childless, over=shares
        ),
        Column(
            "proportion_not_stated", _("NO\nDECL.\nNS"), result.proportion_not_stated, over=shares
        ),
        Column(
            "true_proportion_childless",
            _("SIN HIJOS\nREAL\nZr"),
            result.true_proportion,
            over=shares,
        ),
        Column(
            "childless_asked",
            _("CASADAS\nSIN\nHIJOS"),
            result.childless_asked,
            1,
            over=women,
            shown=data.has(EVER_MARRIED),
        ),
        Column("childless", _("SIN\nHIJOS"), result.childless, 1, over=women),
        Column("mothers", _("MADRES"), result.mothers, 1, over=women),
        Column(
            "women_known_parity", _("CON\nPARIDEZ\nCONOCIDA"), result.known_parity, 1, over=women
        ),
    ]


def _doubts(data: Data, result: Correction) -> Iterator[Finding]:
    spread = np.ptp(result.proportion_childless[..., fitted(data)], axis=-1)
    message = _("La proporción sin hijos es la misma en todos los grupos del ajuste: no hay recta.")
    yield refuse(spread < SAME, "no-line", message, at=CHILDLESS)
    advice = _(
        "Los datos no siguen el modelo: no use la corrección, y deje a todas las mujeres en el "
        "denominador de la paridez."
    )
    message = _("La ordenada en el origen es negativa, y beta se tomó como 0. {advice}")
    yield warn(result.line.intercept < -SAME, "negative-intercept", message.fill(advice=advice))
    message = _("La falta de declaración no crece con la proporción sin hijos. {advice}")
    yield warn(result.line.slope <= SAME, "slope-not-positive", message.fill(advice=advice))
    message = _(
        "Los puntos no se alinean (r² = {r2:.2f}). Mire el gráfico, y quite el grupo que se "
        "aparta; si no hay una recta, no use la corrección."
    )
    scattered = (result.line.slope > SAME) & (result.determination < teaching.ALIGNED)
    yield warn(scattered, "poor-fit", message, at=FIT_AGES, r2=result.determination)
    message = _("Con dos grupos no se puede saber si los puntos siguen una recta.")
    yield warn(fitted(data).sum() == 2, "two-points", message, at=FIT_AGES)
    message = _("La corrección da una proporción sin hijos negativa: no sirve en este grupo.")
    yield warn(result.true_proportion < -SAME, "negative-childless", message, at=CHILDLESS)
