"""The guided lesson: the real screens, with a line that says what to press and why."""

from collections import deque
from typing import NamedTuple

from pandem.language import Text, _
from pandem.tui.keys import Key

_LOOKING = ("up", "down", "pageup", "pagedown", "f1", "f9")


class LessonOver(Exception):
    pass


class _Stop(NamedTuple):
    """`keys` are to be pressed in turn, with a space between them."""

    keys: str
    text: Text


_STOPS = [
    _Stop(
        "2",
        _(
            "Vamos a estimar la fecundidad de un censo. Sus archivos no se tocan, y Esc termina "
            "la lección. Los menús se eligen con un dígito: pulse 2."
        ),
    ),
    _Stop(
        "1",
        _(
            "El método P/F compara los hijos que las mujeres han tenido con los nacimientos del "
            "último año. Pulse 1."
        ),
    ),
    _Stop("2", _("Los datos del ejemplo ya están grabados. Para verlos, pulse 2.")),
    _Stop("p f enter", _("Esta es la lista de la unidad B. Escriba PF y pulse Enter.")),
    _Stop("enter", _("Los nacimientos vienen del censo. Enter deja la respuesta marcada.")),
    _Stop(
        "enter",
        _(
            "El factor saldrá de las mujeres de 20 a 29 años, que declaran mejor sus hijos. Pulse"
            " Enter."
        ),
    ),
    _Stop(
        "enter",
        _(
            "Este es el cuadro de datos. F1 explica la columna del cursor, aquí y en cualquier "
            "pantalla. Pulse Enter."
        ),
    ),
    _Stop("2", _("Si hubiera una cifra imposible, el programa la señalaría ahora. Pulse 2.")),
    _Stop("enter enter", _("El título sale en el listado. Pulse Enter dos veces.")),
    _Stop("9", _("El resultado puede ir a la impresora o al disco. Pulse 9 para verlo.")),
    _Stop(
        "f2",
        _(
            "Las razones P/F pasan de 1: faltan nacimientos del último año. ¿De dónde sale cada "
            "cifra? Pulse F2 (o Ctrl-T)."
        ),
    ),
    _Stop("right", _("Cada fórmula, con los números de una fila. Pulse → para ver otra.")),
    _Stop("space", _("↑ y ↓ muestran los demás pasos. Pulse Espacio para volver.")),
    _Stop("f3", _("Ahora pulse F3 (o Ctrl-G) para ver el gráfico.")),
    _Stop("space", _("El método espera puntos a una misma altura, y estos suben. Pulse Espacio.")),
    _Stop("f4", _("¿Cuánto importa el factor elegido? Pulse F4 (o Ctrl-O) para probar otro.")),
    _Stop("down enter", _("Pulse ↓ hasta el factor, y Enter.")),
    _Stop("1", _("Pulse 1, para usar solo a las mujeres de 20 a 24 años.")),
    _Stop("space", _("A es el resultado de antes, y B el nuevo: cambia poco. Pulse Espacio.")),
    _Stop("0", _("Pulse 0 para seguir con el de antes.")),
    _Stop("end", _("Antes de publicar, lea siempre el pie del listado. Pulse Fin.")),
    _Stop(
        "space",
        _(
            "Un aviso es un motivo de duda, y el diagnóstico lee el resultado. Eso es todo: siga "
            "con las lecciones del curso. Pulse Espacio."
        ),
    ),
]


class Coach:
    """Lets through only the keys that the lesson asks for, and those that only look."""

    def __init__(self) -> None:
        self._keys = deque((n, key) for n, stop in enumerate(_STOPS) for key in stop.keys.split())

    def advice(self) -> Text:
        stop = self._keys[0][0]
        return _("[{n}/{all}] {text}", n=stop + 1, all=len(_STOPS), text=_STOPS[stop].text)

    def allows(self, key: Key) -> bool:
        wanted = self._keys[0][1]
        if key.name == "escape":
            raise LessonOver
        if key.name.lower().replace(" ", "space") != wanted:
            may_scroll = wanted in ("f2", "f3", "f4", "right", "space", "end")
            return key.name in _LOOKING if may_scroll else key.name in _LOOKING[-2:]
        self._keys.popleft()
        if not self._keys:
            raise LessonOver
        return True
