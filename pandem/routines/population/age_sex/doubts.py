"""What makes a population's results doubtful, and why an index is absent."""

from collections.abc import Iterator

from pandem.forms import Count, Finding, few_cases, note, warn
from pandem.language import _, as_typed
from pandem.methods import age_structure as method
from pandem.methods.age_structure import Structure
from pandem.methods.arrays import Array
from pandem.routines.population.age_sex.calculation import POPULATION
from pandem.routines.population.by_sex import FEMALE, MALE

PLAUSIBLE_SEX_RATIO = (60, 160)
LARGE_OPEN_GROUP = 0.1
# With this many, chance moves the sex ratio by about six points.
FEWEST_PERSONS = 1000
# Half of the 5 under which a population's ages are usually called well declared.
MYERS_BY_CHANCE = 2.5


def doubts(ages: Array, structures: dict[Count, Structure]) -> Iterator[Finding]:
    if MALE in structures and FEMALE in structures:
        least, most = PLAUSIBLE_SEX_RATIO
        ratio = method.sex_ratio(structures[MALE].total, structures[FEMALE].total)
        message = _(
            "El índice de masculinidad total no está entre {least} y {most}; revise las columnas.",
            least=least,
            most=most,
        )
        yield warn(~((ratio >= least) & (ratio <= most)), "implausible-sex-ratio", message)
    widest = next(iter(structures.values()))
    share = widest.population[..., -1] / widest.total
    message = _(
        "El grupo abierto reúne el {percent:.0f}% de la población. La edad media lo supone "
        "repartido por igual hasta los 100 años, y puede quedar alta."
    )
    large = share > LARGE_OPEN_GROUP
    yield warn(large, "large-open-group", message, at=POPULATION, percent=100 * share)
    yield _small_area(ages, widest)
    if method.is_single_years(ages):
        yield from _indices_left_out(ages, widest)


def _small_area(ages: Array, structure: Structure) -> Finding:
    if structure.myers is None:
        return few_cases(structure.total, _("personas"), FEWEST_PERSONS)
    chance = method.myers_by_chance(structure.population, ages)
    message = _(
        "Área pequeña: el solo azar daría un índice de Myers de {chance:.1f}, sin preferencia "
        "alguna, y pesa igual en el de Whipple. Conviene juntarla con otras."
    )
    return warn(~(chance <= MYERS_BY_CHANCE), "small-area", message, chance=chance)


def _indices_left_out(ages: Array, structure: Structure) -> Iterator[Finding]:
    message = _(
        "No hay índice de {name}: necesita las edades simples de {first} a {last}, y estas van "
        "de {youngest} a {open_age} y más.",
        youngest=as_typed(ages[0]),
        open_age=as_typed(ages[-1]),
    )
    yield note(structure.myers is None, "no-myers", message.fill(name="Myers", first=10, last=79))
    whipple = message.fill(name="Whipple", first=23, last=62)
    yield note(structure.whipple is None, "no-whipple", whipple)
