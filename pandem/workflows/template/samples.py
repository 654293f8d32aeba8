"""Made-up areas, years and answers, which give a template its rows and are never its data."""

import math
from collections.abc import Callable

import numpy as np

from pandem.forms import Ages, Data, Key, Number, Numbers, OpenGroups
from pandem.forms.long import Levels, area_names, levels_of
from pandem.importer.long_keys import CENSUS, SAMPLE_AREA
from pandem.language import Text

_FIRST_YEAR, _SPAN, _CENSUS_INTERVAL = 2020.0, 20, 10
_AREAS, _NO_YEAR_BEFORE = 3, 1000
_AGES = np.arange(0.0, 81, 5)


def sample_areas(fewest: int = 1) -> list[str]:
    return [f"{SAMPLE_AREA} {n + 1}" for n in range(max(fewest, _AREAS))]


def sample_number(
    field: Number, data: Data, known: float, objection: Callable[[float], Text | None] | None
) -> float:
    """The `known` one if it will do. A last year that nobody gave is not left at the first."""
    years = [v for key, v in data.options.items() if key.endswith("year") and key != field.key]
    tried = [known]
    if field.key.startswith("end_") and years and not data.has(field):
        tried.insert(0, max(years) + _SPAN)
    if field.key.endswith(("year", "date")) or field.least >= _NO_YEAR_BEFORE:
        tried += [max(years, default=_FIRST_YEAR), _FIRST_YEAR + _SPAN]
    tried += [field.least, field.most, 1, 0.5]
    fit = (
        n
        for n in tried
        if math.isfinite(n) and not field.fault(n) and not (objection and objection(n))
    )
    return float(next(fit, known))


def sample_numbers(field: Numbers) -> tuple[float, ...]:
    """Census dates lie before the first year, and any other list goes on from it."""
    if "census" in field.key:
        steps = range(1 - (field.length or 2), 1)
        return tuple(_FIRST_YEAR + _CENSUS_INTERVAL * step for step in steps)
    return tuple(_FIRST_YEAR + 5 * step for step in range(field.length or _SPAN // 5))


def usual_levels(key: Key, laid: Data) -> Levels:
    """For a table that the options leave without a grid."""
    if key.text:
        return np.array(area_names(laid) or sample_areas(), dtype=object)
    if isinstance(key, OpenGroups):
        return key.rows(key.beginnings[0], key.usual)
    if isinstance(key, Ages):
        ages = np.asarray(getattr(key, "ages", _AGES))
        return ages[ages <= getattr(key, "usual", math.inf)]
    if key.key == CENSUS:
        return np.array([1.0, 2.0])
    alike = [own for table in laid.form.tables for own in table.keys if own.key == key.key]
    known = [levels_of(laid, own) for own in alike if laid.has(own)]
    return max(known, key=len, default=_FIRST_YEAR + np.arange(0, _SPAN, 5))
