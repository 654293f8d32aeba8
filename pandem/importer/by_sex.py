"""Which sex is computed where a table has several, or each of them in turn."""

from pandem.importer.candidates import WOMEN, Candidate
from pandem.importer.choices import Choices
from pandem.importer.crosstab import Crosstab, no_such_value
from pandem.importer.remarks import Remarks
from pandem.importer.sexes import NAMES, chosen_sex, sex_facet, sexes_of
from pandem.importer.words import BOTH, MALE, SEX_HEADS, fold
from pandem.language import Label, Problem, _, quoted


class BySex:
    """`facet` is the column of sexes, if there is one, and `sexes` are by its labels."""

    def __init__(
        self, crosstab: Crosstab, choices: Choices, remarks: Remarks, sexes_are_columns: bool
    ) -> None:
        self.facet = sex_facet(crosstab)
        self.sexes = sexes_of(self.facet, remarks) if self.facet else {}
        self._crosstab = crosstab
        self._choices = choices
        self._remarks = remarks
        self._sexes_are_columns = sexes_are_columns

    def is_named(self, name: str) -> bool:
        facet = self._crosstab.facet(name)
        return facet is self.facet if facet else fold(name) in SEX_HEADS

    def split(
        self, found: list[Candidate], option: str | None
    ) -> list[tuple[dict[str, str], str | None, list[Candidate]]]:
        """Each part's label under `by`, its sex, and its candidates."""
        found = self._with_sexes(found)
        present = list(dict.fromkeys(c.sex for c in found if c.sex))
        names = [name for name in self._choices.by if self.is_named(name)]
        wanted = self._wanted_sexes(present)
        if names and not present:
            raise self._crosstab.no_such_column(names[0])
        if self._sexes_are_columns and not names:
            return [({}, None, [c for c in found if c.sex in (*(wanted or present), None)])]

        def of(sex: str | None) -> list[Candidate]:
            return [c for c in found if c.sex in (sex, None)]

        if names:
            labels: dict[str, Label] = {**NAMES, **{sex: text for text, sex in self.sexes.items()}}
            return [({names[0]: str(labels[sex])}, sex, of(sex)) for sex in wanted or present]
        sex = self._one_sex(wanted or present, option)
        return [({}, sex, of(sex))]

    def _with_sexes(self, found: list[Candidate]) -> list[Candidate]:
        """A sex in a head tells columns apart only if another head of that kind lacks it."""
        if self._sexes_are_columns:
            return found
        if self.facet:
            return found
        sexes = {key: {c.sex for c in found if c.key == key} for key in {c.key for c in found}}
        all_of_one_sex = len({c.sex for c in found}) == 1 and not sexes.get(WOMEN)
        return [
            c._replace(sex=c.sex or BOTH)
            if MALE in sexes[c.key] and len(sexes[c.key]) > 1
            else c._replace(sex=c.sex if all_of_one_sex else None)
            for c in found
        ]

    def _wanted_sexes(self, present: list[str]) -> list[str]:
        wanted = []
        for name, values in self._choices.where.items():
            for value in values if self.is_named(name) else ():
                by_label = {fold(label): sex for label, sex in self.sexes.items()}
                sex = by_label.get(fold(value)) or chosen_sex(value)
                if not present:
                    raise self._crosstab.no_such_column(name)
                if sex is None or sex not in present:
                    raise no_such_value(
                        name, value, list(self.sexes) or [NAMES[s] for s in present]
                    )
                wanted.append(sex)
        return list(dict.fromkeys(wanted))

    def _one_sex(self, present: list[str], option: str | None) -> str | None:
        if len(present) <= 1:
            return next(iter(present), None)
        if (sex := option or BOTH) in present:
            message = _("La tabla distingue los sexos; se tomó {sex}.", sex=quoted(NAMES[sex]))
            self._remarks.note("sex-chosen", message)
            return sex
        head = self.facet.name if self.facet else "sexo"
        message = _(
            "La tabla tiene cada edad repetida, una vez por sexo. Calcule cada uno con {by}, "
            "o elija uno con {where}."
        )
        how = self._choices.how
        raise Problem("several-sexes", message.fill(by=how("by", head), where=how("where", head)))
