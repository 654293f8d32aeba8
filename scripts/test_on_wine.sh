#!/usr/bin/env bash
# Runs the tests and one keystroke script on Windows Python, under Wine.
# Needs wine, wine64 and gcc-mingw-w64-x86-64-win32 (Debian), micromamba, and python3 with pip.
# Arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."

work=${PANDEM_WINE_FOLDER:-${TMPDIR:-/tmp}/pandem-wine}
export WINEPREFIX=$work/prefix WINEDEBUG=-all
# Wine's own C runtime lacks functions that numpy calls; conda-forge ships Microsoft's.
export WINEDLLOVERRIDES="ucrtbase=n,b"

if [ ! -e "$work/ready" ] || [ pyproject.toml -nt "$work/ready" ]; then
    rm -rf "$work/python"
    mkdir -p "$work"
    winecfg -v win10
    CONDA_OVERRIDE_WIN=10 micromamba create --quiet --yes --prefix "$work/python" \
        --platform win-64 --channel conda-forge python=3.11
    # pip reads markers for the system that it runs on, so Windows' own needs are named here.
    python3 - >"$work/requirements.txt" <<'PYTHON'
import tomllib
project = tomllib.load(open("pyproject.toml", "rb"))["project"]
needs = project["dependencies"] + project["optional-dependencies"]["test"] + ["colorama"]
print("\n".join(need for need in needs if "!= 'win32'" not in need))
PYTHON
    python3 -m pip install --quiet --upgrade --target "$work/python/Lib/site-packages" \
        --platform win_amd64 --python-version 3.11 --only-binary=:all: -r "$work/requirements.txt"
    # calamine calls a function of Windows 10 that Wine 8 lacks.
    x86_64-w64-mingw32-gcc -shared -x c - -ladvapi32 -o "$work/python/bcryptprimitives.dll" <<'C'
unsigned char SystemFunction036(void *buffer, unsigned long size);
int ProcessPrng(void *buffer, unsigned long long size) { return SystemFunction036(buffer, size); }
C
    winepath --windows "$PWD" >"$work/python/Lib/site-packages/pandem.pth"
    touch "$work/ready"
fi

# Through pipes, since Windows Python under Wine cannot start on an inherited file.
python() { : | wine "$work/python/python.exe" "$@" 2>&1 | cat; }

python -m pytest -q -p no:cacheprovider "$@"

drive=$(mktemp -d)
trap 'rm -rf "$drive"' EXIT
python -m pandem replay tests/scripts/pf-ratio.keys --drive "$(winepath --windows "$drive")" >/dev/null
diff --strip-trailing-cr <(tail -n +2 "$drive/PF.FAL") <(tail -n +2 tests/golden/pf-ratio.listing.txt)
echo "pf-ratio.keys left the golden listing on Windows Python"
