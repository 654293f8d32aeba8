"""`--set`, and the other flags that take KEY=VALUE."""

from collections.abc import Sequence
from typing import Any

from pandem.forms import Form
from pandem.forms.document import unknown_key
from pandem.language import Problem, _, quoted


def pairs(flag: str, texts: Sequence[str]) -> list[tuple[str, str]]:
    found = []
    for text in texts:
        key, equals, value = text.partition("=")
        if not equals:
            message = _("{flag}: {text} debe ser CLAVE=VALOR.", flag=flag, text=quoted(text))
            raise Problem("usage", message)
        found.append((key.strip(), value.strip()))
    return found


def parse_settings(
    settings: Sequence[tuple[str, str]], forms: Sequence[Form], flag: str = "--set"
) -> list[dict[str, Any]]:
    """For each form, the values of those that it has; None takes an option out."""
    parsed: list[dict[str, Any]] = [{} for _form in forms]
    options = [
        (own, option) for own, form in zip(parsed, forms, strict=True) for option in form.options
    ]
    for key, text in settings if forms else ():
        targets = [(own, option) for own, option in options if option.key == key]
        try:
            if not targets:
                raise unknown_key(key, dict.fromkeys(option.key for _own, option in options))
            for own, option in targets:
                own[key] = option.parse(text) if text else None
        except Problem as problem:
            message = _("{flag} {key}: {cause}", flag=flag, key=key, cause=problem.message)
            raise Problem("usage", message) from None
    return parsed
