"""The system's errors, in the user's language."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager

from pandem.language import Label, Problem, Text, _, plain

_CAUSES = {
    errno.ENOENT: _("el archivo o su carpeta no existe"),
    errno.ENOSPC: _("el disco está lleno"),
    errno.EDQUOT: _("se agotó la cuota de disco"),
    errno.EFBIG: _("el disco no admite un archivo tan grande"),
    errno.EROFS: _("el disco es de solo lectura"),
    errno.EACCES: _("no hay permiso, o lo tiene abierto otro programa"),
    errno.EPERM: _("no hay permiso"),
    errno.EISDIR: _("es una carpeta"),
    errno.ENOTDIR: _("parte de la ruta no es una carpeta"),
    errno.EEXIST: _("ya hay un archivo con el nombre de la carpeta"),
    errno.ENAMETOOLONG: _("el nombre es demasiado largo"),
    errno.EIO: _("el disco no responde"),
}


def cause(error: OSError) -> Label:
    return _CAUSES.get(error.errno or 0) or plain(error.strerror or error)


@contextmanager
def explained(failure: Text) -> Iterator[None]:
    """Turns an OSError into a Problem that says what failed, and why."""
    try:
        yield
    except OSError as error:
        message = _("{failure}: {cause}.", failure=failure, cause=cause(error))
        raise Problem("file-error", message) from error
