"""The listing of the P/P* method."""

from collections.abc import Iterator

from pandem.forms import Data, Finding, five_year_labels, refuse, warn
from pandem.language import _
from pandem.methods.arrays import Array, Mask, ratio
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.marital_fertility import NATURAL_DURATIONS, OLDEST_MEAN_AGE, YOUNGEST_MEAN_AGE
from pandem.report import (
    Block,
    Charts,
    Column,
    Heading,
    Headline,
    Line,
    Offers,
    Remark,
    Results,
    Steps,
    Value,
    ages_column,
)
from pandem.routines.annexes.hajnal import check_marriage, warn_if_rising
from pandem.routines.fertility import current_fertility as current
from pandem.routines.fertility import factor
from pandem.routines.fertility.durations import AVERAGED, HEAD, POPULATION
from pandem.routines.fertility.natural_fertility_duration import teaching
from pandem.routines.fertility.natural_fertility_duration.calculation import (
    ALL_WOMEN,
    CHILDREN,
    MEAN_AGE,
    SINGLE,
    WOMEN,
    Natural,
    fertile_ages,
    single_ages,
)
from pandem.routines.fertility.offers import dated_total, rate_offers
from pandem.routines.offers import MeanAgeAtMarriage
from pandem.routines.timeline import DATE_TO_COMPARE

PLAUSIBLE_LEVELS = (0.5, 1.2)
WIDEST_SPREAD = 0.1
STEEPEST_FALL = 0.03
_SLIGHT_CONTROL = _(
    "Un control leve de la natalidad sube el resultado un 10% sin que se note en las razones."
)


def report(data: Data, result: Natural) -> Iterator[Block | Finding]:
    ages = fertile_ages(data)
    yield from _check_mean_age(data, result)
    yield from _doubts(result)
    yield Heading(_("MÉTODO P/P*: NIVEL DE LA FECUNDIDAD NATURAL"))
    yield from _level(data, result)
    yield from _estimates(data, result, ages)
    yield Remark(_SLIGHT_CONTROL)
    yield Steps(five_year_labels(ages), lambda: teaching.steps(data, result), len(ages) - 5)
    yield Charts(lambda: teaching.charts(result, ages))
    yield from teaching.diagnosis(result)
    yield from _for_others(data, result)


def _check_mean_age(data: Data, result: Natural) -> Iterator[Finding]:
    if result.marriage is None:
        return
    ages, mean_age = single_ages(data), result.mean_age
    yield from check_marriage(result.marriage, ages, SINGLE)
    message = _(
        "Dan una edad media a la primera unión de {age:.2f} años, y el método solo tiene "
        "parideces esperadas de {least} a {most}.",
        least=YOUNGEST_MEAN_AGE,
        most=OLDEST_MEAN_AGE,
    )
    outside = (mean_age < YOUNGEST_MEAN_AGE) | (mean_age > OLDEST_MEAN_AGE)
    yield refuse(outside, "mean-age-off-table", message, at=SINGLE, age=mean_age)
    yield warn_if_rising(result.marriage.proportion_single, ages, SINGLE)


def _is_uneven(result: Natural) -> Mask:
    return factor.spread(result.parities.ratio) > WIDEST_SPREAD


def _is_falling(result: Natural) -> Mask:
    ratios = result.parities.ratio
    return ratios[..., -1] < (1 - STEEPEST_FALL) * ratios[..., 0]


def _is_implausible(level: Array) -> Mask:
    return (level < PLAUSIBLE_LEVELS[0]) | (level > PLAUSIBLE_LEVELS[1])


def _doubts(result: Natural) -> Iterator[Finding]:
    parities, level = result.parities, result.factor.value
    yield current.no_factor(level, AVERAGED)
    yield current.falling_parity(parities.parity, CHILDREN, NATURAL_DURATIONS)
    yield current.implausible_parity(parities.parity, CHILDREN, NATURAL_DURATIONS)
    message = _(
        "Las razones P/P* van de {low:.2f} a {high:.2f}, y deberían ser casi iguales: los datos "
        "no siguen el patrón de la fecundidad natural, y el resultado no es fiable."
    )
    low, high = parities.ratio.min(-1), parities.ratio.max(-1)
    yield warn(_is_uneven(result), "uneven-ratios", message, low=low, high=high)
    message = _(
        "Las razones P/P* bajan con la duración, como ocurre con el control de la natalidad. Si "
        "es por eso, la fecundidad total sale alta en un 15% o más."
    )
    yield warn(_is_falling(result), "birth-control", message)
    message = _(
        "Un nivel de {level:.2f} no es propio de la fecundidad natural ({least} a {most}): hay "
        "control de la natalidad, o los datos están mal.",
        least=PLAUSIBLE_LEVELS[0],
        most=PLAUSIBLE_LEVELS[1],
    )
    yield warn(_is_implausible(level), "implausible-factor", message, level=level)
    yield current.implausible_total(5 * result.rates.rate.sum(-1))


def _level(data: Data, result: Natural) -> Iterator[Block]:
    parities = result.parities
    columns = [
        Column("duration", "", NATURAL_DURATIONS, 0, shown=False),
        Column(None, _("MUJERES\nUNIDAS"), data.at(WOMEN, NATURAL_DURATIONS), 0),
        Column(None, _("HIJOS\nTENIDOS"), data.at(CHILDREN, NATURAL_DURATIONS), 0),
        Column("parity", _("PARIDEZ\nP(i)"), parities.parity),
        Column("expected_parity", _("ESPERADA\nP*(i)"), parities.expected),
        Column("ratio", _("RAZÓN\nP/P*"), parities.ratio),
    ]
    yield Results("durations", HEAD, five_year_labels(NATURAL_DURATIONS), columns)
    yield Value(MEAN_AGE.key, MEAN_AGE.label, result.mean_age, 2, "edge")
    yield factor.value(result.factor)
    yield Headline(MEAN_AGE.key, MEAN_AGE.label, result.mean_age, 2)
    yield Headline("factor", _("Factor de corrección"), result.factor.value)


def _estimates(data: Data, result: Natural, ages: Array) -> Iterator[Block | Finding]:
    rates = result.rates
    columns = [
        ages_column(ages),
        Column(None, _("TOTAL\nMUJERES"), data.at(ALL_WOMEN, ages), 0),
        Column("proportion_married", _("PROPORC.\nUNIDA"), result.married),
        Column("marital_rate", _("TASA\nMARITAL"), rates.marital),
        Column("fertility_rate", _("TASA FEC.\nf(i)"), rates.rate),
        Column("births", _("NACIMIENTOS"), rates.births, 0),
    ]
    label, total, births = _("FEC. TOTAL"), 5 * rates.rate.sum(-1), rates.births.sum(-1)
    totals = {
        "marital_rate": Value("total_marital_fertility", label, 5 * rates.marital.sum(-1)),
        "fertility_rate": Value("total_fertility", label, total),
    }
    below = [Line(label, totals)]
    yield Results("estimates", _("EDAD"), five_year_labels(ages), columns, below=below)
    yield Value("births", _("Nacimientos anuales"), births, 0, "edge")
    label, birth_rate = _("Tasa bruta de natalidad"), ratio(births, data[POPULATION])
    yield Value("birth_rate", label, birth_rate, place="edge", shown=data.has(POPULATION))
    yield current.implausible_birth_rate(birth_rate, POPULATION)
    yield Headline("total_fertility", _("Fecundidad total"), total)


def _for_others(data: Data, result: Natural) -> Iterator[Block]:
    rates = result.rates.rate
    yield rate_offers(rates[..., -len(FERTILE_AGES) :], data.at(ALL_WOMEN, FERTILE_AGES))
    if result.marriage is not None:
        yield Offers(lambda: [_marriage_offer(float(result.mean_age))])
    unnatural = _is_uneven(result) | _is_falling(result) | _is_implausible(result.factor.value)
    biased = [(unnatural, _("las parideces no son las de la fecundidad natural"))]
    yield dated_total("P/P*", data[DATE_TO_COMPARE], 5 * rates.sum(-1), biased)


def _marriage_offer(years: float) -> MeanAgeAtMarriage:
    label = _("Edad media a la primera unión, mujeres: {years:.2f}", years=years)
    return MeanAgeAtMarriage(label, years, "female")
