import io
import os
import shutil
import struct
import subprocess
import sys
import tarfile
import tomllib
import zipfile
from importlib.util import find_spec
from pathlib import Path

import pytest
from driving import pandem
from packaging.markers import Marker

from pandem import shipped
from pandem.language import Problem
from pandem.workflows.kit import building, installation, libraries, placing
from pandem.workflows.kit.downloading import download
from pandem.workflows.kit.markers import holds
from pandem.workflows.kit.windows_python import WindowsPython, find_python

PYTHON_312 = WindowsPython(Path(), (3, 12), "win_amd64")
SETTINGS = "ajustes/pandem-demografia/ajustes.toml"
copy_program, requirements = installation.copy_program, installation.requirements
needs_pip = pytest.mark.skipif(find_spec("pip") is None, reason="this Python has no pip")


def binary(*imports, machine=0x8664):
    header = b"MZ".ljust(0x3C, b"\0") + struct.pack("<I4sH", 0x40, b"PE\0\0", machine)
    return header + b"".join(b"\0" + name.encode() + b"\0" for name in imports)


def embeddable(version="312", machine=0x8664):
    return {
        "python.exe": binary(f"python{version}.dll", machine=machine),
        "python3.dll": binary(),
        f"python{version}.dll": binary(),
        f"python{version}.zip": b"library",
        f"python{version}._pth": b"python.zip\n.\nimport site\n",
        "_ctypes.pyd": binary(),
        "LICENSE.txt": b"licence",
    }


INSTALLED = {
    "python.exe": binary("python312.dll"),
    "python311.dll": binary(),
    "python312.dll": binary(),
    "python312.pdb": b"",
    "DLLs/_ctypes.pyd": binary("FFI-8.dll"),
    "Lib/encodings/__init__.py": b"",
    "Lib/site-packages/private.py": b"",
    "Lib/test/test_os.py": b"",
    "Lib/venv/scripts/nt/python.exe": binary(),
    "Library/bin/ffi-8.dll": binary("deeper.dll"),
    "Library/bin/deeper.dll": binary(),
    "Library/bin/mkl.dll": binary(),
}


def lay(path, files, under=""):
    """A folder with those files, or an archive if the name says so."""
    files = {under + name: content for name, content in files.items()}
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix in (".zip", ".nupkg", ".whl"):
        with zipfile.ZipFile(path, "w") as archive:
            for name, content in files.items():
                archive.writestr(name, content)
    elif path.suffix == ".gz":
        with tarfile.open(path, "w:gz") as archive:
            for name, content in files.items():
                member = tarfile.TarInfo(name)
                member.size = len(content)
                archive.addfile(member, io.BytesIO(content))
    else:
        for name, content in files.items():
            (path / name).parent.mkdir(parents=True, exist_ok=True)
            (path / name).write_bytes(content)
    return path


def wheel(folder, name, *needs, version="9.0", tag="py3-none-any"):
    about = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
    files = {
        f"{name}/__init__.py": f"{version} {tag}",
        f"{name}/tests/test_it.py": "",
        f"{name}-{version}.dist-info/WHEEL": f"Wheel-Version: 1.0\nTag: {tag}\n",
        f"{name}-{version}.dist-info/METADATA": about
        + "".join(f"Requires-Dist: {need}\n" for need in needs),
    }
    return lay(folder / f"{name}-{version}-{tag}.whl", files)


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes()
        for path in folder.rglob("*")
    }


@pytest.fixture(autouse=True)
def small_build(tmp_path, monkeypatch):
    """Without pip or the program's own files, but in the tests that bring them back."""
    wheels = [wheel(tmp_path / "wheels", "platformdirs")]
    monkeypatch.setattr(libraries, "download", lambda *arguments: wheels)
    monkeypatch.setattr(installation, "requirements", list)
    monkeypatch.setattr(installation, "copy_program", lambda kit: None)


@pytest.fixture
def kit(tmp_path):
    return tmp_path / "memoria" / "Curso de población"


@pytest.fixture
def build(tmp_path, kit):
    usual = lay(tmp_path / "embed.zip", embeddable())

    def built(*flags, python=usual):
        return pandem("kit", kit, "--python", python, "--wheels", tmp_path / "wheels", *flags)

    return built


def test_a_kit_has_a_launcher_a_note_and_a_drive(build, kit):
    ran = build()
    assert (ran.status, ran.err) == (0, "")
    assert "Python 3.12 (win_amd64)" in ran.out
    names = {path.name for path in kit.iterdir()}
    assert names == {"PANDEM.bat", "LEEME-README.txt", "programa", "unidad-b", "ajustes"}
    assert contents(kit / "unidad-b") == contents(shipped.EXAMPLES) | contents(
        shipped.COURSE / "files"
    )
    assert "doble clic en PANDEM.bat" in (kit / "LEEME-README.txt").read_text("utf-8-sig")


def test_the_launcher_and_its_python_name_no_place_but_their_own(build, kit):
    build()
    script = (kit / "PANDEM.bat").read_bytes().decode("ascii")
    assert script.count("\n") == script.count("\r\n")
    assert '"%~dp0programa\\python\\python.exe" -I -m pandem %*' in script.splitlines()
    assert 'set "PANDEM_DRIVE=%~dp0unidad-b"' in script
    assert 'set "WIN_PD_OVERRIDE_LOCAL_APPDATA=%~dp0ajustes"' in script
    search = (kit / "programa/python/python312._pth").read_text().splitlines()
    assert search == ["python312.zip", "DLLs", "Lib", ".", "..\\lib"]


def test_the_copied_program_runs_with_its_own_data_and_translations(build, kit, monkeypatch):
    monkeypatch.setattr(installation, "copy_program", copy_program)
    build()
    lib = kit / "programa" / "lib"
    assert not list(lib.rglob("__pycache__"))
    shutil.rmtree(lib / "platformdirs")
    code = (
        "from pandem import cli, shipped; print(shipped.TABLES); print(shipped.COURSE);"
        "cli.main(['run', '../../unidad-b/HONDURAS.MOD', '--lang', 'en'])"
    )
    ran = subprocess.run([sys.executable, "-Xutf8", "-c", code], cwd=lib, capture_output=True)
    tables, course, listing = ran.stdout.decode().replace("\r", "").split("\n", 2)
    assert (Path(tables), Path(course)) == (lib / "pandem/data/tables", lib / "pandem/docs/course")
    assert contents(Path(course) / "files") == contents(shipped.COURSE / "files")
    here = pandem("run", kit / "unidad-b/HONDURAS.MOD", "--lang", "en").out
    assert listing.splitlines()[1:] == here.splitlines()[1:] != []


def test_the_requirements_of_a_checkout_and_of_a_wheel(tmp_path, monkeypatch):
    assert any(need.startswith("numpy") for need in requirements())
    monkeypatch.setattr(installation, "_CHECKOUT", None)
    about = b"Name: pandem-demografia\nRequires-Dist: sums>=2\n"
    lay(tmp_path / "site", {"pandem_demografia-1.dist-info/METADATA": about})
    monkeypatch.syspath_prepend(tmp_path / "site")
    assert requirements() == ["sums>=2"]


@pytest.mark.parametrize(
    ("name", "under"),
    [("Python312", ""), ("envs", "a/b/"), ("p.nupkg", "tools/"), ("p.tar.gz", "./python/")],
)
def test_only_what_is_needed_is_taken_of_an_installed_python(build, kit, tmp_path, name, under):
    assert build(python=lay(tmp_path / name, INSTALLED, under)).status == 0
    taken = {name for name, file in contents(kit / "programa/python").items() if file is not False}
    assert taken == {
        *("python.exe", "python311.dll", "python312.dll", "python312._pth", "DLLs/_ctypes.pyd"),
        *("Lib/encodings/__init__.py", "ffi-8.dll", "deeper.dll"),
    }


@pytest.mark.parametrize(("machine", "platform"), [(0x14C, "win32"), (0xAA64, "win_arm64")])
def test_version_and_processor_are_read_from_the_files(tmp_path, machine, platform):
    home = lay(tmp_path / "python", embeddable("314", machine))
    found = find_python(home / "python.exe", tmp_path / "scratch")
    assert found == WindowsPython(home, (3, 14), platform)


@pytest.mark.parametrize(
    ("name", "files", "said"),
    [
        ("old.zip", embeddable("39"), "trae Python 3.9, y PANDEM necesita el 3.11"),
        ("linux.tar.gz", {"python/bin/python3.12": b"\x7fELF"}, "para Linux o macOS"),
        ("venv", {"pyvenv.cfg": b"", "Scripts/python.exe": binary()}, "entorno virtual"),
        ("photos", {"a.jpg": b""}, "falta python.exe"),
        ("fake", embeddable() | {"python.exe": b"python312.dll"}, "no es un programa para Windows"),
        ("bare", {"python.exe": binary("python312.dll"), "python312.dll": b""}, "biblioteca"),
        ("nowhere", {}, "No existe"),
    ],
)
def test_a_python_that_will_not_do(build, kit, tmp_path, name, files, said):
    ran = build(python=lay(tmp_path / name, files))
    assert ran.status == 1
    assert said in ran.err
    assert not kit.parent.exists()


@pytest.mark.parametrize(
    ("name", "said"),
    [("p.zip", "incompleto"), ("p.tar.gz", "incompleto"), ("python-3.12.exe", "instalador")],
)
def test_half_a_download_or_an_installer(build, tmp_path, name, said):
    whole = lay(tmp_path / name.replace(".exe", ".zip"), embeddable()).read_bytes()
    (tmp_path / name).write_bytes(whole[: len(whole) // 2])
    assert said in build(python=tmp_path / name).err


@pytest.mark.parametrize("archive", ["p.zip", "p.tar.gz"])
@pytest.mark.parametrize("name", ["../out", "a\\..\\..\\out", ".. /out", "C:out", "{tmp}/out"])
def test_an_archive_cannot_write_outside_its_folder(tmp_path, archive, name):
    given = lay(tmp_path / archive, embeddable() | {name.format(tmp=tmp_path): b"x"})
    with pytest.raises(Problem) as raised:
        find_python(given, tmp_path / "scratch")
    assert raised.value.code == "unsafe-archive"
    assert not (tmp_path / "out").exists()


def test_a_link_in_an_archive_leads_nowhere(tmp_path):
    with tarfile.open(tmp_path / "p.tar", "w") as archive:
        link = tarfile.TarInfo("door")
        link.type, link.linkname = tarfile.SYMTYPE, str(tmp_path)
        archive.addfile(link)
        archive.addfile(tarfile.TarInfo("door/out"), io.BytesIO())
    with pytest.raises(Problem):
        find_python(tmp_path / "p.tar", tmp_path / "scratch")
    assert (tmp_path / "scratch/door/out").exists()
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("marker", "expected"),
    [
        ("sys_platform == 'win32'", True),
        ('platform_system != "Windows"', False),
        ("os_name == 'posix' or (python_version > '3.9' and platform_machine == 'AMD64')", True),
        ("python_version < '3.12' and os_name == 'nt'", False),
        ("python_full_version <= '3.12'", True),
        ("python_full_version == '3.12.*'", True),
        ("python_version != '3.*'", False),
        ("python_version ~= '3.9'", True),
        ("python_full_version ~= '3.11.2'", False),
        ("'linux' in sys_platform", False),
        ("sys_platform not in 'linux darwin'", True),
        ("extra == 'test'", False),
        ("platform_release > '10'", True),
    ],
)
def test_markers_are_read_for_the_kit(marker, expected):
    assert holds(Marker(marker), PYTHON_312) is expected


@needs_pip
def test_pip_brings_what_windows_needs_and_no_more(build, kit, tmp_path, monkeypatch):
    monkeypatch.setattr(libraries, "download", download)
    monkeypatch.setattr(installation, "requirements", lambda: ["Fast.Sums[wide]>=1", "small"])
    wheels = tmp_path / "wheels"
    needs = (
        "colours; sys_platform == 'win32'",
        "ptys; sys_platform != 'win32'",
        "small (<9); extra == 'wide'",
        "linter; extra == 'dev'",
    )
    for tag in "cp312-cp312-win_amd64", "cp311-cp311-win_amd64", "cp312-cp312-linux_x86_64":
        wheel(wheels, "fast_sums", *needs, tag=tag)
    for name, version in ("colours", "1.0"), ("small", "8.0"), ("small", "9.0"):
        wheel(wheels, name, version=version)
    assert build().err == ""
    lib = kit / "programa/lib"
    assert {path.parent.name: path.read_text() for path in lib.glob("*/__init__.py")} == {
        "colours": "1.0 py3-none-any",
        "fast_sums": "9.0 cp312-cp312-win_amd64",
        "platformdirs": "9.0 py3-none-any",
        "small": "8.0 py3-none-any",
    }
    assert not list(lib.rglob("tests"))
    assert len(list((kit / "programa/wheels").glob("*.whl"))) == 4


@needs_pip
def test_a_missing_wheel_is_named_and_leaves_no_half_kit(build, kit, monkeypatch):
    monkeypatch.setattr(libraries, "download", download)
    monkeypatch.setattr(installation, "requirements", lambda: ["numpy>=1.26"])
    ran = build()
    assert ran.status == 1
    assert "falta numpy>=1.26 para Python 3.12 (win_amd64)" in ran.err
    assert not kit.parent.exists()


def test_a_folder_that_is_no_kit_is_not_touched(build, kit):
    before = contents(lay(kit, {"tesis.docx": b"mine", "programa/curso.pdf": b"mine"}))
    assert "no es un kit" in build().err
    assert contents(kit) == before


def test_rebuilding_keeps_what_the_users_made(build, kit, tmp_path):
    kit.mkdir(parents=True)
    build()
    (kit / "unidad-b/HONDURAS.MOD").unlink()
    own = {"unidad-b/PF.FAD": b"changed", "notas.txt": b"mine", "ajustes/a/borrador": b"draft"}
    lay(kit, own | {SETTINGS: b'printer = "aula"\nlanguage = "es"'})
    drive = contents(kit / "unidad-b")
    assert build("--lang", "en", python=lay(tmp_path / "new.zip", embeddable("313"))).status == 0
    assert contents(kit / "unidad-b") == drive
    assert own.items() <= contents(kit).items()
    assert [path.name for path in kit.rglob("*._pth")] == ["python313._pth"]
    settings = tomllib.loads((kit / SETTINGS).read_text())
    assert settings == {"format": 1, "printer": "aula", "language": "en"}


def test_a_kit_can_be_rebuilt_from_its_own_python(build, kit):
    build()
    before = contents(kit)
    assert "quedó como estaba" in build(python=kit / "programa/python").out
    assert contents(kit) == before


@pytest.mark.parametrize(("rebuilt", "moves"), [(False, 5), (True, 8)])
def test_a_failure_at_any_rename_leaves_all_as_it_was(build, kit, monkeypatch, rebuilt, moves):
    if rebuilt:
        build("--lang", "en")
    before = contents(kit.parent)
    for failing in range(moves):
        turns = iter(range(100))

        def replace(source, target, failing=failing, turns=turns):
            if next(turns) == failing:
                raise PermissionError(13, os.strerror(13))
            source.replace(target)

        monkeypatch.setattr(placing, "replace", replace)
        assert "No se pudo armar el kit: no hay permiso" in build().err
        assert contents(kit.parent) == before


def test_an_interrupted_build_leaves_nothing(build, kit, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(building, "write_note", interrupt)
    assert build().status == 130
    assert not kit.parent.exists()


def test_what_a_power_cut_left_is_built_over(build, kit):
    lay(kit, {".pandem-kit/new/programa/half": b"", "unidad-b/MIO.FAD": b"mine"})
    assert build().status == 0
    assert contents(kit / "unidad-b") == {"MIO.FAD": b"mine"}
    assert not list(kit.rglob("half"))
