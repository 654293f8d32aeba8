import sys

from pandem.cli import main

sys.exit(main())
