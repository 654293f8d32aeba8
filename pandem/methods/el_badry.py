"""El-Badry's correction of parities that were not stated. Manual X, annex II."""

from dataclasses import dataclass

import numpy as np

from pandem.methods.arrays import Array, Mask, per_row, ratio
from pandem.methods.lines import FITS, Line, least_squares


@dataclass(frozen=True)
class Correction:
    """Proportions are of the women who were asked. `determination` is r² of the fitted points."""

    proportion_childless: Array
    proportion_not_stated: Array
    line: Line
    determination: Array
    non_response: Array
    misclassified: Array
    true_proportion: Array
    childless_asked: Array
    childless: Array
    mothers: Array
    known_parity: Array


def correct(
    women: Array, asked: Array, childless: Array, not_stated: Array, fitted: Mask, fit: str
) -> Correction:
    """Parts those of unstated parity into the childless and a constant share of non-response.

    Args:
        women: all of them, shape (..., groups). Those not `asked` are taken to be childless.
        fitted: the groups through which the line goes, shape (groups).
        fit: `least-squares` or `group-means`.
    """
    declared, unknown = ratio(childless, asked), ratio(not_stated, asked)
    order = declared[..., fitted].argsort(-1, kind="stable")
    x, y = (np.take_along_axis(axis[..., fitted], order, -1) for axis in (declared, unknown))
    line = FITS[fit](x, y)
    non_response = np.maximum(line.intercept, 0)
    true_proportion = declared + unknown - per_row(non_response)
    all_childless = true_proportion * asked + women - asked
    return Correction(
        proportion_childless=declared,
        proportion_not_stated=unknown,
        line=line,
        determination=least_squares(x, y).slope * least_squares(y, x).slope,
        non_response=non_response,
        misclassified=ratio(line.slope, 1 + line.slope),
        true_proportion=true_proportion,
        childless_asked=true_proportion * asked,
        childless=all_childless,
        mothers=women - all_childless,
        known_parity=women - per_row(non_response) * asked,
    )
