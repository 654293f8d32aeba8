import sys

from pandem.cli import start

sys.exit(start())
