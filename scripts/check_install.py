"""Installs PANDEM outside the checkout, from a wheel and from a git URL, and runs each copy.

The git install takes the last commit, and the wheel the files as they are.
"""

import json
import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = "Scripts" if sys.platform == "win32" else "bin"
EXAMPLE_KEYS = "233HONDURAS<Enter>9"


def run(*command, **how):
    command = [str(part) for part in command]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, **how).stdout.decode()


def check(programs, home):
    """A new drive B has the examples, and one of them finds its model tables."""
    home.mkdir()
    (home / "example.keys").write_text(EXAMPLE_KEYS)
    folders = [
        "XDG_DATA_HOME",
        "XDG_CONFIG_HOME",
        "XDG_STATE_HOME",
        "WIN_PD_OVERRIDE_LOCAL_APPDATA",
    ]
    environment = {**os.environ, **dict.fromkeys(folders, str(home)), "PANDEM_DRIVE": ""}
    how = {"cwd": home, "env": environment}
    assert "19.33" in run(programs / "pandem", "replay", "example.keys", **how)
    in_english = run(programs / "pandem", "replay", "example.keys", "--lang", "en", **how)
    assert "MAIN MENU" in in_english
    examples = sorted(home.rglob("unidad-b/*"))
    assert len(examples) == len(list((ROOT / "data" / "examples").iterdir()))
    results = run(
        programs / "pandem", "run", *examples, "--format", "json", stderr=subprocess.DEVNULL, **how
    )
    assert all("values" in json.loads(line) for line in results.splitlines())


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        venv.create(folder / "environment", with_pip=True)
        programs = folder / "environment" / PROGRAMS
        pip = [programs / "python", "-m", "pip", "--quiet", "--disable-pip-version-check"]
        run(*pip, "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
        sources = {"wheel": next(folder.glob("*.whl")), "git": f"git+{ROOT.as_uri()}"}
        for kind, source in sources.items():
            run(*pip, "install", "--no-compile", source)
            check(programs, folder / kind)
            run(*pip, "uninstall", "--yes", "pandem-demografia")
            print(f"installed from {kind}: runs with its tables, examples and English")


if __name__ == "__main__":
    main()
