"""Where a column's figures come from, which tells the routines that someone's data allow."""

from enum import Flag, auto

from pandem.language import _


class Origin(Flag):
    """Several together mean that any one of them serves."""

    AGES = auto()
    SINGLE_YEARS = auto()
    SECOND_CENSUS = auto()
    CHILDREN_BORN = auto()
    CHILDREN_SURVIVING = auto()
    RECENT_BIRTHS = auto()
    FIRST_BIRTHS = auto()
    OWN_CHILDREN = auto()
    MARITAL_STATUS = auto()
    DURATION = auto()
    MOTHER_ALIVE = auto()
    FATHER_ALIVE = auto()
    SPOUSE_ALIVE = auto()
    REGISTERED_BIRTHS = auto()
    DEATHS = auto()
    ESTIMATES = auto()
    PROJECTION = auto()


ANY_BIRTHS = Origin.RECENT_BIRTHS | Origin.REGISTERED_BIRTHS

ORIGINS = {
    Origin.AGES: _("un censo o una encuesta, con la población por sexo y edad"),
    Origin.SINGLE_YEARS: _("esa población por edades simples"),
    Origin.SECOND_CENSUS: _("un segundo censo o encuesta, con las mismas preguntas"),
    Origin.CHILDREN_BORN: _("la pregunta por los hijos nacidos vivos"),
    Origin.CHILDREN_SURVIVING: _("la pregunta por los hijos que siguen vivos"),
    Origin.RECENT_BIRTHS: _("la pregunta por los nacimientos del último año"),
    Origin.FIRST_BIRTHS: _("los primeros nacimientos del año, aparte de los demás"),
    Origin.OWN_CHILDREN: _("los niños por su edad y la de su madre"),
    Origin.MARITAL_STATUS: _("la pregunta por el estado civil"),
    Origin.DURATION: _("la pregunta por los años desde la primera unión"),
    Origin.MOTHER_ALIVE: _("la pregunta de si vive la madre"),
    Origin.FATHER_ALIVE: _("la pregunta de si vive el padre"),
    Origin.SPOUSE_ALIVE: _("la pregunta de si vive el primer cónyuge"),
    Origin.REGISTERED_BIRTHS: _("nacimientos registrados, por edad de la madre"),
    Origin.DEATHS: _("defunciones por edad, del registro o del censo"),
    Origin.ESTIMATES: _("estimaciones ya hechas de la mortalidad o la fecundidad"),
    Origin.PROJECTION: _("una proyección ya hecha, como la del país"),
}
