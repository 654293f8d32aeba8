"""What the minor areas refuse or doubt, and their extrapolation."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, in_rows, refuse, unused, warn
from pandem.forms.checks import FEWEST_CASES
from pandem.forms.long import by_row, cube, levels_of, require_cells
from pandem.forms.options import LARGEST
from pandem.language import _
from pandem.methods.arrays import Array, per_row, ratio
from pandem.methods.minor_areas import MURPHY_YEARS, PICKARD_STEPS, Extrapolation, extrapolate
from pandem.routines.projections.chosen_years import check_years
from pandem.routines.projections.many_areas import tiny_areas
from pandem.routines.projections.projection_minor_areas.fields import (
    ADJUST,
    AREA,
    AREAS,
    CENSUSES,
    DATES,
    LOWER,
    METHOD,
    ONE_FOR_EACH_CENSUS,
    PARENT,
    PARENT_CENSUSES,
    PARENT_TABLE,
    UPPER,
    VALUES,
    YEAR,
    censuses_of,
    goes_by_shares,
    needs_parent,
    pickard_dates,
)

HALF_A_PERSON = 0.5
NOBODY = 1e-9
FASTEST_GROWTH = 0.1
FARTHEST_YEARS = 25
MOST_AMPLIFIED = 3
PLAUSIBLE_FACTOR = (0.8, 1.25)


def census_of(data: Data) -> Array:
    return np.stack([data[column] for column in censuses_of(data)], axis=-1)


def parent_census_of(data: Data) -> Array:
    added = census_of(data).sum(-2)
    return np.broadcast_to(data[PARENT_CENSUSES], added.shape) if data[PARENT_CENSUSES] else added


def parent_of(data: Data) -> Array:
    return cube(data, PARENT, levels_of(data, YEAR))


def asymptotes_of(data: Data) -> tuple[Array, Array]:
    return np.nan_to_num(data[LOWER], nan=0), np.nan_to_num(data[UPPER], nan=1)


def check(data: Data) -> Iterator[Finding]:
    columns = censuses_of(data)
    yield from require_cells(data, columns[2:] or columns[:1], levels_of(data, AREA))
    message = _("Un área sin población en un censo no se puede extrapolar; júntela con otra.")
    yield from (refuse(data[own] < NOBODY, "empty-area", message, at=own) for own in columns)
    yield tiny_areas(census_of(data).min(-1) < FEWEST_CASES, columns[-1])
    yield from check_years(data, YEAR)
    if needs_parent(data):
        yield from require_cells(data, [PARENT], levels_of(data, YEAR))
        yield refuse(data[PARENT] == 0, "empty-parent", _("No hay población."), at=PARENT)
    if not VALUES.applies(data) and not goes_by_shares(data):
        yield from unused(data, VALUES)

    message = ONE_FOR_EACH_CENSUS.fill(n=len(columns))
    wrong = [o for o in (DATES, PARENT_CENSUSES) if data.has(o) and len(data[o]) != len(columns)]
    yield from (refuse(True, "number-of-censuses", message, at=option) for option in wrong)
    if not wrong:
        yield from _check_parent_censuses(data)
        if data.has(DATES):
            yield from _check_method(data)


def _check_parent_censuses(data: Data) -> Iterator[Finding]:
    added, parent = census_of(data).sum(-2), parent_census_of(data)
    over = _("En el censo {n} las áreas suman {added:.0f}, más que el área mayor.")
    short = _(
        "En el censo {n} las áreas suman {added:.0f}, menos que el área mayor. Para ajustarlas "
        "a ella, agregue un área con el resto."
    )
    for n in range(added.shape[-1]):
        excess = added[..., n] - parent[..., n]
        for holds, code, message in (
            (excess > HALF_A_PERSON, "areas-exceed-parent", over),
            ((excess < -HALF_A_PERSON) & data[ADJUST], "areas-short-of-parent", short),
        ):
            yield refuse(
                holds, code, message.fill(n=n + 1), at=PARENT_CENSUSES, added=added[..., n]
            )


def _check_method(data: Data) -> Iterator[Finding]:
    census, parent, dates = census_of(data), parent_census_of(data), data[DATES]
    if data[METHOD] == "logistic":
        shares, (lower, upper) = ratio(census, parent[..., None, :]), asymptotes_of(data)
        message = _("Debe ser menor que la proporción del área en los dos censos.")
        yield refuse(lower >= shares.min(-1), "asymptote-inside", message, at=LOWER)
        message = _("Debe ser mayor que la proporción del área en los dos censos.")
        yield refuse(upper <= shares.max(-1), "asymptote-inside", message, at=UPPER)
    elif data[METHOD] == "murphy":
        message = _("Murphy necesita censos separados por menos de 60 años.")
        yield refuse(dates[1] - dates[0] >= MURPHY_YEARS, "long-interval", message, at=DATES)
    elif data[METHOD] == "pickard-1":
        change = np.diff(parent)[..., 0]
        message = _("Pickard I reparte el cambio del área mayor, y entre los censos no lo hubo.")
        yield refuse(np.abs(change) < 1e-6, "unchanged-parent", message, at=METHOD)
        message = _(
            "Cambió en sentido contrario al área mayor, y Pickard I supone que seguirá "
            "haciéndolo. Compare con otro método."
        )
        against = np.diff(census)[..., 0] * per_row(change) < 0
        yield warn(against, "against-the-parent", message, at=CENSUSES[1])
    elif data[METHOD] == "pickard-2":
        yield from _check_pickard_dates(data)


def _check_pickard_dates(data: Data) -> Iterator[Finding]:
    years, own = levels_of(data, YEAR), pickard_dates(data[DATES])
    listed = ", ".join(f"{date:.1f}" for date in own)
    earlier, later = np.diff(data[DATES])
    message = _("Pickard II supone censos a intervalos iguales, y estos difieren en más de un año.")
    yield warn(abs(later - earlier) > 1, "unequal-intervals", message, at=DATES)
    if len(years) != len(PICKARD_STEPS):
        message = _("Pickard II proyecta a cuatro fechas, ni más ni menos: {dates}.", dates=listed)
        yield refuse(True, "not-four-years", message, at=PARENT_TABLE)
        return
    message = _(
        "Pickard II da las proporciones de {dates}; este año queda a más de uno de la suya.",
        dates=listed,
    )
    apart = by_row(data, PARENT_TABLE, np.abs(years + 0.5 - own) > 1, years)
    yield warn(apart, "year-off-step", message, at=YEAR)


def compute(data: Data) -> Extrapolation:
    return extrapolate(
        data[METHOD],
        census_of(data),
        np.array(data[DATES]),
        levels_of(data, YEAR),
        parent_census_of(data),
        parent_of(data),
        asymptotes_of(data),
        by_shares=goes_by_shares(data),
        adjust=data[ADJUST],
    )


def doubts(data: Data, own: Extrapolation) -> Iterator[Finding]:
    years, dates, last = levels_of(data, YEAR), data[DATES], censuses_of(data)[-1]
    negative = own.unadjusted < 0
    message = _(
        "La proyección se vuelve negativa, por primera vez en {year:g}. Acorte el plazo o use "
        "el método exponencial."
    )
    first = years[negative.any(-2).argmax(-1)]
    yield refuse(negative.any(-1), "negative-projection", message, at=AREAS, year=first)
    message = _("Con estas cifras y fechas la curva no da un resultado.")
    wild = ~((own.unadjusted < LARGEST) & (own.persons < LARGEST)).all(-1)
    yield refuse(wild, "no-result", message, at=AREAS)

    message = _(
        "Entre los censos cambió más de 10% al año. Si se debe a un cambio de límites o de "
        "cobertura, no debe extrapolarse."
    )
    yield warn(np.abs(own.growth_rate) > FASTEST_GROWTH, "implausible-growth", message, at=last)
    message = _("Queda a más de 25 años de los censos: es demasiado para prolongar una tendencia.")
    far = np.maximum(data[YEAR] - dates[-1], dates[0] - data[YEAR]) > FARTHEST_YEARS
    yield warn(in_rows(data, far), "far-from-censuses", message, at=YEAR)
    yield from _against_the_parent(data, own)


def _against_the_parent(data: Data, own: Extrapolation) -> Iterator[Finding]:
    years, dates, parent = levels_of(data, YEAR), data[DATES], parent_of(data)
    least, most = PLAUSIBLE_FACTOR
    message = _(
        "El ajuste cambia las áreas en más de un quinto: su tendencia y la proyección del área "
        "mayor no concuerdan."
    )
    large = by_row(data, PARENT_TABLE, (own.factor < least) | (own.factor > most), years)
    yield warn(large, "large-adjustment", message, at=PARENT)
    message = _("Sin el ajuste, las áreas suman más que el área mayor.")
    over = by_row(data, PARENT_TABLE, own.persons.sum(-2) > parent + HALF_A_PERSON, years)
    yield warn(over, "sum-exceeds-parent", message, at=PARENT)
    if data[METHOD] == "pickard-1":
        before, last = np.split(parent_census_of(data), 2, axis=-1)
        times = np.abs((parent - last) / (last - before)) / np.maximum(np.abs(own.elapsed - 1), 1)
        message = _(
            "El área mayor cambia mucho más deprisa que entre los censos, y Pickard I multiplica "
            "en igual medida el cambio de cada área."
        )
        amplified = by_row(data, PARENT_TABLE, times > MOST_AMPLIFIED, years)
        yield warn(amplified, "amplified-changes", message, at=PARENT)
    if needs_parent(data):
        # Shares always fit the parent, so no factor would show that it is another territory.
        nearest, census = np.abs(years + 0.5 - dates[-1]).argmin(), parent_census_of(data)
        before, last = census[..., -2], census[..., -1]
        expected = np.minimum(before * ratio(last, before) ** own.elapsed[nearest], LARGEST)
        off = ratio(parent[..., nearest], expected)
        message = _(
            "En {year:g} queda lejos de las {expected:.0f} personas que sus censos hacen esperar. "
            "¿Es el mismo territorio, y están todas sus áreas?",
            year=years[nearest],
        )
        yield warn(
            (off < least) | (off > most), "another-parent", message, at=PARENT, expected=expected
        )
