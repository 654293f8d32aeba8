#!/usr/bin/env bash
# Builds a kit, moves it to another drive letter, and uses it through its launcher, under Wine.
# Needs wine, tmux, the project's .venv, and a Windows Python: the folder or archive given as the
# argument, or else the one that test_on_wine.sh sets up. Further arguments go to `pandem kit`.
set -euo pipefail
cd "$(dirname "$0")/.."

prepared=${PANDEM_WINE_FOLDER:-${TMPDIR:-/tmp}/pandem-wine}/python
python=${1:-$prepared}
workbook=$PWD/tests/workbooks/poblacion.xlsx
pandem=${PANDEM:-$PWD/.venv/bin/pandem}
[ -e "$python" ] || { echo "Give a Windows Python, or run scripts/test_on_wine.sh first" >&2; exit 2; }

work=$(mktemp -d)
export WINEPREFIX=$work/prefix WINEDEBUG=-all WINEDLLOVERRIDES="ucrtbase=n,b" LC_ALL=C.UTF-8
terminal() { tmux -L kit "$@"; }
session=none
clean_up() {
    terminal kill-session -t "=$session" 2>/dev/null || true
    wineserver -k 2>/dev/null || true
    rm -rf "$work"
}
trap clean_up EXIT
fail() { echo "FAILED: $1" >&2; exit 1; }

"$pandem" kit "$work/built" --python "$python" --lang es "${@:2}"
winecfg -v win10 </dev/null >/dev/null 2>&1
name='Curso de población (año 1) & más!'
kit=$work/stick/$name
mkdir "$work/stick"
mv "$work/built" "$kit"
ln -s "$work/stick" "$WINEPREFIX/dosdevices/k:"
# What Windows 10 has and Wine 8 lacks; test_on_wine.sh tells why.
for library in bcryptprimitives.dll ucrtbase.dll; do
    [ ! -e "$prepared/$library" ] || cp -n "$prepared/$library" "$kit/programa/python" || true
done

# A host whose own Python would break the kit, if the kit heeded it.
mkdir "$work/host"
echo 'raise SystemExit("the host Python was used")' | tee "$work/host/"{numpy,pandem}.py >/dev/null
host="Z:${work//\//\\}\\host"
cat >"$work/host/student.bat" <<BAT
@set PYTHONHOME=$host
@set PYTHONPATH=$host
@set PANDEM_DRIVE=$host
@"K:\\%KIT_NAME%\\PANDEM.bat" %*
BAT
export KIT_NAME=$name
cd "$work/host"
# Through pipes, since Windows Python under Wine cannot start on an inherited file.
launch() { echo | wine cmd /c student.bat "$@" 2>&1 | tr -d '\r'; }

cp "$kit/unidad-b/PF.FAD" "mi país.FAD"
cp "$workbook" .
same_as_here() {
    launch run "$@" --classic --out kit.txt || fail "run $1"
    "$pandem" run "$@" --classic --lang es --out here.txt 2>/dev/null
    # The first line has the time.
    diff --strip-trailing-cr <(tail -n +2 kit.txt) <(tail -n +2 here.txt) || fail "results of $1"
}
same_as_here "mi país.FAD"
same_as_here poblacion.xlsx --routine age-sex
launch run "mi país.FAD" --out kit.xlsx >/dev/null && [ -s kit.xlsx ] || fail "writing a workbook"
echo "ok: run gives this system's results, from a data file and from a workbook"

screen() { terminal capture-pane -p -t "$session"; }
await() {
    for _ in $(seq 240); do
        if screen | grep -qiE -- "$1"; then return; fi
        sleep 0.25
    done
    screen >&2
    fail "the screen never showed $1"
}
press() { terminal send-keys -t "$session" "$@"; }
open_window() {
    earlier=$session
    session=kit-$$-$#
    terminal new-session -d -s "$session" -x 100 -y 30 -c "$PWD" \
        env WINEPREFIX="$WINEPREFIX" WINEDEBUG=-all WINEDLLOVERRIDES="$WINEDLLOVERRIDES" \
        LC_ALL=C.UTF-8 KIT_NAME="$name" \
        bash -c 'wine cmd /c student.bat "$@"; echo "status $?"; sleep 600' window "$@"
    terminal kill-session -t "=$earlier" 2>/dev/null || true
}

open_window run --no-such-flag
await 'Pulse una tecla'
sleep 2
if screen | grep -q '^status'; then fail "the window did not wait"; fi
press Enter
await 'status 2'
echo "ok: a failure waits for a key, and keeps its status"

open_window
await 'Unidad B: K:.Curso de población'
press 2 1 3 P F Enter
await 'impresora'
press 2 K I T Enter
await 'KIT.FAL'
press Space 0
await 'MENÚ PRINCIPAL'
press 9 4 2
await 'Language +English'
press 0 0
await 'status 0'
grep -q 'P/F' "$kit/unidad-b/KIT.FAL" || fail "the listing is not on the kit's drive B"
grep -q 'language = "en"' "$kit"/ajustes/*/ajustes.toml || fail "the settings are not in the kit"
left=$(find "$WINEPREFIX/drive_c" -iname '*pandem*')
[ -z "$left" ] || fail "the host was left with $left"
echo "ok: the full-screen program kept a listing and a setting on the stick, and nothing on C:"
