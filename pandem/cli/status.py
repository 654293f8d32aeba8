"""Exit statuses, and messages on standard error."""

import sys
from contextlib import suppress

from pandem.language import plain

DONE = 0
UNUSABLE = 1
WRONG_USAGE = 2
PARTLY_DONE = 3
INTERRUPTED = 130


def complain(message: object) -> None:
    with suppress(OSError):  # the terminal may be gone
        print(plain(message), file=sys.stderr)
