"""What the fertility routines take from other results."""

from pandem.forms import Data, Feed, Number, Taken
from pandem.routines.offers import Population


def total_population_feed(option: Number) -> Feed[Population]:
    def take(data: Data, offer: Population) -> Taken | None:
        is_everyone = offer.sex == "both" and offer.ages[0] == 0
        return {option: offer.persons.sum()} if is_everyone else None

    return Feed(Population, [option], take)
