"""Environment markers as the kit's Python would read them; pip reads them for its own."""

from packaging.markers import Marker

from pandem.workflows.kit.windows_python import WindowsPython

_MACHINES = {"win_amd64": "AMD64", "win32": "x86", "win_arm64": "ARM64"}


def holds(marker: Marker, python: WindowsPython, extra: str = "") -> bool:
    return marker.evaluate(
        {
            "extra": extra,
            "implementation_name": "cpython",
            "implementation_version": f"{python.release}.0",
            "os_name": "nt",
            "platform_machine": _MACHINES[python.platform],
            "platform_python_implementation": "CPython",
            "platform_release": "11",
            "platform_system": "Windows",
            "platform_version": "10.0.22000",
            "python_full_version": f"{python.release}.0",
            "python_version": python.release,
            "sys_platform": "win32",
        }
    )
