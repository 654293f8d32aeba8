"""How the program names itself."""

VERSION = "0.1.0"
DISTRIBUTION = "pandem-demografia"
EDITION = f"PANDEM {VERSION}"
EDITION_1985 = "PANDEM V01.00, Marzo 1985"
