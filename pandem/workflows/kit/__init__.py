"""The classroom kit: a folder that carries the program, a Windows Python and a drive B."""

from pandem.workflows.kit.building import Kit, build_kit

__all__ = ["Kit", "build_kit"]
