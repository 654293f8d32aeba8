"""Fields that the ten 1986 routines do not need: several keys, numbered columns, lists."""

import tomllib

import numpy as np
import pytest
from driving import TESTS, document, same

from pandem.drive.data_files import data_text
from pandem.forms import (
    Ages,
    Choice,
    Count,
    Figure,
    Form,
    Key,
    Number,
    Numbers,
    OpenAges,
    Proportion,
    Series,
    Table,
    check_fields,
    notices,
)
from pandem.forms.document import from_document
from pandem.language import Problem, _

CHILDREN = Series("child_", _("Hijos de {n} años"))
SINGLE_YEARS = OpenAges(lambda ages: (np.diff(ages) == 1).all(), _("Edades simples."))
FAMILIES = {name: name for name in ("west", "north", "south", "east")}
OWN_CHILDREN = Form(
    [
        Choice("child_family", "", FAMILIES),
        Number("child_level", "", least=1, most=24, optional=True),
        Choice("adult_family", "", FAMILIES),
        Number("adult_level", "", least=1, most=24, optional=True),
    ],
    [
        Table("mothers", [SINGLE_YEARS], [Count("women", "Mujeres"), CHILDREN]),
        Table("unmatched", [Ages()], [Count("children", "Niños")], optional=True),
    ],
)


def sexes(**how):
    return [Count("male", "Hombres", **how), Count("female", "Mujeres", **how)]


def area():
    return Key("area", "Área", text=True)


CENSUS_DATES = Numbers("census_dates", "Fechas", length=2)
PERIODS = [Figure(key, "") for key in ("total_fertility", "births")]
PERIODS += [Proportion(key, "") for key in ("survival_male", "survival_female")]
COHORT_RATIOS = Form(
    [CENSUS_DATES, Number("base_year", "", whole=True), Number("end_year", "", whole=True)],
    [
        Table("censuses", [area(), Key("census", "Censo"), Ages()], sexes()),
        Table("parent_population", [Key("year", "Año"), Ages()], sexes()),
        Table("parent_periods", [Key("year", "Año")], PERIODS),
        Table("fertility_pattern", [Ages()], [Figure("share", "")]),
        Table("base", [area(), Ages()], sexes(), optional=True),
        Table("factors", [area(), Ages()], sexes(optional=True), optional=True),
    ],
)
FORMS = {"own-children": OWN_CHILDREN, "projection-cohort-ratios": COHORT_RATIOS}


def stored(name):
    return document(TESTS / "richer_forms" / f"{name}.toml")


def refusals(case):
    data = from_document(case, FORMS[case["routine"]])
    return [str(notice) for notice in notices(check_fields(data), data) if notice.refuses]


@pytest.mark.parametrize("name", FORMS)
def test_read_checked_and_written_back_whole(name):
    assert refusals(stored(name)) == []
    text = data_text(name, from_document(stored(name), FORMS[name]))
    assert same(tomllib.loads(text), stored(name))


def test_numbered_columns_are_one_array():
    case = stored("own-children")
    children = from_document(case, OWN_CHILDREN)[CHILDREN]
    assert children.shape == (16, len(case["tables"]["mothers"]["age"]))
    assert children[12].tolist() == case["tables"]["mothers"]["child_12"]
    case["tables"]["mothers"]["child_12"][5] = -1
    assert refusals(case) == ["Hijos de 12 años, 20: La cifra no puede ser negativa."]


def test_a_gap_among_numbered_columns_is_refused():
    case = stored("own-children")
    del case["tables"]["mothers"]["child_3"]
    with pytest.raises(Problem, match="child_15"):
        refusals(case)


def test_a_cell_is_named_by_all_its_keys():
    case = stored("projection-cohort-ratios")
    case["tables"]["censuses"]["female"][17 * 3 + 4] = -1
    case["options"]["census_dates"].append(1990.0)
    assert refusals(case) == [
        "Fechas: Debe tener 2 cifras.",
        "Mujeres, Costa, 2, 20-24: La cifra no puede ser negativa.",
    ]


def test_rows_must_differ_in_some_key():
    case = stored("projection-cohort-ratios")
    case["tables"]["censuses"]["census"][17] = 1
    with pytest.raises(Problem, match="La fila 18 repite otra en «area, census, age»"):
        refusals(case)
