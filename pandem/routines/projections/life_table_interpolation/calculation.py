"""What the projection of mortality refuses or doubts, and its interpolation."""

from collections.abc import Iterator, Sequence

import numpy as np

from pandem.forms import Data, Figure, Finding, in_rows, refuse, unused, warn
from pandem.forms.long import by_row, cubes, levels_of, require_cells
from pandem.language import _
from pandem.methods.arrays import Array, Mask
from pandem.methods.coale_demeny import ABRIDGED_AGES, LEVELS
from pandem.methods.projected import FEMALE, MALE
from pandem.methods.table_interpolation import (
    HAS_OWN_AX,
    IS_OPEN,
    WIDTHS,
    Interpolation,
    Mortality,
    interpolate,
    model,
    typed,
)
from pandem.routines.models.abridged_table import PLAUSIBLE_LIFE_EXPECTANCY
from pandem.routines.projections.chosen_years import check_years
from pandem.routines.projections.life_table_interpolation.fields import (
    INFANT_MORTALITY,
    INITIAL,
    LEVEL,
    LIFE_EXPECTANCY,
    LIMIT,
    PERIODS,
    TYPED_LIMIT,
    YEAR,
    TypedTable,
)

PLAUSIBLE_AT_80 = (2, 15)
LONGEST_AT_80 = 50
LARGEST_GAIN = 5
WIDEST_INFANT_RATIO = 2
_PER_THOUSAND = _("Una probabilidad debe ser menor que 1: si está por mil, divídala por 1000.")


def _by_sex(data: Data, columns: Sequence[Figure], levels: Array) -> Array:
    return np.stack(cubes(data, columns, levels), axis=-2)


def by_period(data: Data, columns: Sequence[Figure]) -> Array:
    """And by sex."""
    return _by_sex(data, columns, levels_of(data, YEAR)).swapaxes(-2, -1)


def _typed(data: Data, own: TypedTable) -> Mortality:
    return typed(_by_sex(data, own.qx, ABRIDGED_AGES), _by_sex(data, own.ax, ABRIDGED_AGES))


def check(data: Data) -> Iterator[Finding]:
    yield from _check_table(data, INITIAL)
    if data[LIMIT] == "given":
        yield from _check_table(data, TYPED_LIMIT)
        yield from unused(data, LEVEL)
    else:
        message = _("La tabla «limit» no se usa: la tabla límite es la del modelo.")
        yield warn(data.has(TYPED_LIMIT.table), "unused-table", message, at=LIMIT)
        message = _("Más allá del nivel 24, las tablas de Coale y Demeny están extrapoladas.")
        yield warn(data[LEVEL] > LEVELS[-1], "extended-level", message, at=LEVEL)

    periods = levels_of(data, YEAR)
    yield from check_years(data, YEAR)
    apart = np.isin(data[YEAR], periods[1:][np.diff(periods) != 5])
    message = _("Cada quinquenio debe empezar cinco años después del anterior.")
    yield refuse(in_rows(data, apart), "not-whole-periods", message, at=YEAR)
    yield from require_cells(data, LIFE_EXPECTANCY, periods)
    for column in INFANT_MORTALITY:
        yield refuse(data[column] >= 1, "not-a-probability", _PER_THOUSAND, at=column)


def _check_table(data: Data, own: TypedTable) -> Iterator[Finding]:
    def at(ages: Mask) -> Mask:
        return by_row(data, own.table, ages, ABRIDGED_AGES)

    yield from require_cells(data, own.qx, ABRIDGED_AGES[~IS_OPEN])
    if not data.has(own.table):
        return
    yield from require_cells(data, own.ax, ABRIDGED_AGES[HAS_OWN_AX])
    closed, is_open, (least, most) = at(~IS_OPEN), at(IS_OPEN), PLAUSIBLE_AT_80
    for qx, ax in zip(own.qx, own.ax, strict=True):
        yield refuse(closed & (data[qx] >= 1), "not-a-probability", _PER_THOUSAND, at=qx)
        message = _("Quien muere en un grupo no puede vivir en él más años de los que dura.")
        beyond = at(cubes(data, [ax], ABRIDGED_AGES)[0] > WIDTHS) & closed
        yield refuse(beyond, "outside-the-group", message, at=ax)
        message = _("Aquí va la esperanza de vida a los 80 años, que suele estar entre 4 y 11.")
        impossible = (data[ax] == 0) | (data[ax] > LONGEST_AT_80)
        yield refuse(is_open & impossible, "outside-the-group", message, at=ax)
        odd = (data[ax] < least) | (data[ax] > most)
        yield warn(is_open & odd, "implausible-open-group", message, at=ax)


def compute(data: Data) -> Interpolation:
    initial = _typed(data, INITIAL)
    limit = _typed(data, TYPED_LIMIT) if data[LIMIT] == "given" else model(data[LIMIT], data[LEVEL])
    targets = by_period(data, LIFE_EXPECTANCY), by_period(data, INFANT_MORTALITY)
    return interpolate(initial, limit, *targets)


def doubts(data: Data, own: Interpolation) -> Iterator[Finding]:
    periods, e0 = levels_of(data, YEAR), by_period(data, LIFE_EXPECTANCY)

    def at(mask: Mask) -> Mask:
        return by_row(data, PERIODS, mask, periods)

    least, most = PLAUSIBLE_LIFE_EXPECTANCY
    for sex, column in enumerate(LIFE_EXPECTANCY):
        beyond = np.isnan(own.weight[..., sex])
        first, last = (
            np.take_along_axis(end[..., sex], beyond.argmax(-1)[..., None], -1)[..., 0]
            for end in own.reach
        )
        message = _(
            "Debe quedar entre {first:.2f} y {last:.2f} años, que es lo que dan la tabla inicial "
            "y la límite, con la mortalidad infantil si se dio. Cambie la cifra o la tabla límite."
        )
        yield refuse(at(beyond), "beyond-the-tables", message, at=column, first=first, last=last)
        message = _("No es una esperanza de vida verosímil.")
        odd = (e0[..., sex] < least) | (e0[..., sex] > most)
        yield warn(at(odd), "implausible-life-expectancy", message, at=column)
        change = np.diff(e0[..., sex], prepend=e0[..., :1, sex])
        message = _("Cambia más de 5 años respecto del quinquenio anterior.")
        yield warn(at(np.abs(change) > LARGEST_GAIN), "sudden-change", message, at=column)

        start, end = (table.qx[..., sex, :1] for table in (own.initial, own.limit))
        times = own.mortality.qx[..., sex, 0] / (start + own.weight[..., sex] * (end - start))
        message = _(
            "Es más del doble o menos de la mitad de la que corresponde a esa esperanza de vida "
            "en estas tablas, y las demás edades lo compensan."
        )
        odd = (times > WIDEST_INFANT_RATIO) | (times < 1 / WIDEST_INFANT_RATIO)
        yield warn(at(odd), "infant-mortality-apart", message, at=INFANT_MORTALITY[sex])

    message = _("Es menor que la de los hombres, lo que es muy raro: ¿están cambiadas?")
    swapped = at(e0[..., FEMALE] < e0[..., MALE])
    yield warn(swapped, "men-outlive-women", message, at=LIFE_EXPECTANCY[FEMALE])
