"""Environment markers as the kit's Python would read them; pip reads them for its own."""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from typing import Any

from pandem.workflows.kit.windows_python import WindowsPython

_MACHINES = {"win_amd64": "AMD64", "win32": "x86", "win_arm64": "ARM64"}
_COMPARISONS: dict[type[ast.cmpop], Callable[[Any, Any], bool]] = {
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Is: operator.ge,  # stands for ~=
}
_VERSION = re.compile(r"\d+(\.\d+)*(\.\*)?")


def holds(marker: str, python: WindowsPython, extra: str = "") -> bool:
    """A marker that cannot be read holds, since a spare library does less harm than a lack."""
    values = {
        "extra": extra,
        "implementation_name": "cpython",
        "implementation_version": f"{python.release}.0",
        "os_name": "nt",
        "platform_machine": _MACHINES[python.platform],
        "platform_python_implementation": "CPython",
        "platform_system": "Windows",
        "python_full_version": f"{python.release}.0",
        "python_version": python.release,
        "sys_platform": "win32",
    }
    # But for these two operators, a marker is an expression in Python's own grammar.
    expression = marker.strip().replace("===", "==").replace("~=", " is ")
    try:
        return _truth(ast.parse(expression, mode="eval").body, values)
    except (SyntaxError, KeyError):
        return True


def _truth(node: ast.expr, values: Mapping[str, str]) -> bool:
    match node:
        case ast.BoolOp(op=joint, values=parts):
            combine = all if isinstance(joint, ast.And) else any
            return combine(_truth(part, values) for part in parts)
        case ast.Compare(left=left, ops=[comparison], comparators=[right]):
            first, second = _value(left, values), _value(right, values)
            return first is None or second is None or _compare(first, comparison, second)
    return True


def _value(node: ast.expr, values: Mapping[str, str]) -> str | None:
    if isinstance(node, ast.Constant):
        return str(node.value)
    return values.get(node.id) if isinstance(node, ast.Name) else None


def _compare(first: str, comparison: ast.cmpop, second: str) -> bool:
    if isinstance(comparison, ast.In | ast.NotIn):
        return (first in second) == isinstance(comparison, ast.In)
    compare = _COMPARISONS[type(comparison)]
    if not (_VERSION.fullmatch(first) and _VERSION.fullmatch(second)):
        return compare(first, second)
    own, other = ([int(part) for part in re.findall(r"\d+", text)] for text in (first, second))
    stated = len(other)
    width = stated if second.endswith("*") else max(len(own), stated)
    own, other = ((numbers + [0] * width)[:width] for numbers in (own, other))
    if isinstance(comparison, ast.Is) and own[: stated - 1] != other[: stated - 1]:
        return False
    return compare(own, other)
