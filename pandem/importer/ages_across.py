"""Ages along a row of heads, with a row for each area, sex or kind of figure."""

import re

import numpy as np

from pandem.importer.age_labels import TOTAL, UNKNOWN, AgeLabel, read_age, split_age
from pandem.importer.crosstab import Crosstab, Series, column_facet, not_an_age
from pandem.importer.headers import header_rows, heads_by_level, overlong_rows, title_above
from pandem.importer.headings import Headings, is_footnote, is_sex_heading
from pandem.importer.numbers import Readings
from pandem.importer.sheet import BLANK, Indices, Mask, Sheet
from pandem.importer.words import fold, is_total, is_unknown, sex_in, without_sex
from pandem.language import Problem, _


def ages_across(sheet: Sheet, readings: Readings, age_row: int, columns: Indices) -> Crosstab:
    """`columns` are those that have an age in `age_row`."""
    numeric = readings.numeric
    has_figures = np.asarray(numeric[sheet.codes[:, columns]].any(axis=1))
    has_figures[: age_row + 1] = False
    for row in np.flatnonzero(has_figures)[::-1].tolist():
        if 2 * numeric[sheet.codes[row, columns]].sum() > len(columns) or not is_footnote(
            sheet.texts(row)
        ):
            break
        has_figures[row] = False
    if not has_figures.any():
        raise Problem("no-figures", _("No hay cifras junto a las edades."))
    first, last = np.flatnonzero(has_figures)[[0, -1]].tolist()
    has_words = ~readings.empty[sheet.codes[:first][:, columns]]
    bottom = int(np.flatnonzero(has_words.any(axis=1))[-1])
    stub = _last_stub(sheet, numeric, first, int(columns[0]))
    figures = np.arange(stub + 1, sheet.codes.shape[1])
    header = sorted({*header_rows(sheet, bottom, figures, stub), age_row})

    headings, rows = Headings(), []
    repeats = {sheet.codes[row, columns].tobytes() for row in header}
    for row in range(bottom + 1, last + 1):
        if sheet.codes[row, columns].tobytes() in repeats:
            continue
        if has_figures[row]:
            rows.append(row)
        elif is_sex_heading(text := " ".join(filter(None, sheet.texts(row)))):
            headings.add(row, text)
        elif text:  # an area without figures, which is then refused by its name
            rows.append(row)
    body = np.array(rows)
    not_labels = np.setdiff1d(np.arange(len(sheet.codes)), body)

    ages: list[AgeLabel] = []
    texts: list[str] = []
    by_head: dict[tuple[str, ...], list[tuple[int, int]]] = {}
    facets, at_level = headings.facets(body), header.index(age_row)
    for column, levels in enumerate(heads_by_level(sheet, header, stub)):
        label, rest, text = _split(levels, at_level, column > stub)
        if label is None:
            if columns[0] < column < columns[-1] and re.search(r"\d", levels[at_level]):
                raise not_an_age(sheet, age_row, column)
            facets.append(column_facet(sheet, list(filter(None, levels)), column, body, not_labels))
        elif label.kind != "aside":
            if label not in ages:
                ages.append(label)
                texts.append(text)
            by_head.setdefault(rest, []).append((column, ages.index(label)))

    series = []
    for own_head, pairs in _with_their_totals(by_head, ages).items():
        own_columns, own_ages = np.transpose(pairs)
        series.append(Series(own_head, own_columns, own_ages[None, :], np.arange(len(body))))
    overlong = overlong_rows(sheet, numeric, header, body)
    faults = {rows.index(row): fault for row, fault in overlong.items()}
    at, title = _("fila {row}", row=age_row + 1), title_above(sheet, header[0])
    return Crosstab(sheet, readings, body, ages, texts, at, series, facets, title, faults)


def _last_stub(sheet: Sheet, numeric: Mask, row: int, first_age: int) -> int:
    """The last column of names before the ages; -1 if there is none."""
    codes = sheet.codes[row, :first_age]
    named = np.flatnonzero((codes != BLANK) & ~numeric[codes])
    return int(named[-1]) if named.size else min(0, first_age - 1)


def _split(
    levels: list[str], at: int, may_be_total: bool
) -> tuple[AgeLabel | None, tuple[str, ...], str]:
    """A column's age, the rest of its head, and the words that gave the age."""
    label, rest = split_age(levels[at])
    if label is None and may_be_total:
        at = at if levels[at] else max((n for n, text in enumerate(levels) if text), default=at)
        words = without_sex(levels[at])
        rest = levels[at] if sex_in(levels[at]) else ""
        label = UNKNOWN if is_unknown(words) else TOTAL if is_total(words) else None
        if label is None and (other := read_age(levels[at])) and not other.is_age:
            label = other
    return label, tuple(filter(None, [*levels[:at], rest, *levels[at + 1 :]])), levels[at]


def _with_their_totals(
    by_head: dict[tuple[str, ...], list[tuple[int, int]]], ages: list[AgeLabel]
) -> dict[tuple[str, ...], list[tuple[int, int]]]:
    """A column of totals may stand outside the head that covers its ages."""
    with_ages = {
        head: list(pairs)
        for head, pairs in by_head.items()
        if any(ages[n].is_age for _c, n in pairs)
    }
    for head in by_head.keys() - with_ages.keys():
        sex = sex_in(" ".join(head))
        owners = [own for own in with_ages if sex_in(" ".join(own)) == sex]
        if len(owners) == 1 and fold(without_sex(" ".join(head))) in ("", "total"):
            taken = {age for _column, age in with_ages[owners[0]]}
            with_ages[owners[0]] += [pair for pair in by_head[head] if pair[1] not in taken]
    return {head: sorted(pairs) for head, pairs in with_ages.items()}
