"""The choices that decide which graph an SBML model becomes."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any, Self

from gmorph.errors import SettingError

CHOICES = {
    "reversible": ("split", "forward", "flux-bounds"),
    "modifiers": ("both", "input", "ignore", "inferred"),
    "placeholders": ("keep", "drop"),
    "rules": ("fallback", "infer", "ignore"),
}


@dataclass(frozen=True)
class Convention:
    """How reactions become vertices and arcs. Only graphs of one convention are comparable.

    >>> Convention(exclude=["water", "ATP"]).exclude
    ('ATP', 'water')
    """

    reversible: str = "split"
    modifiers: str = "both"
    placeholders: str = "keep"
    exclude: tuple[str, ...] = ()
    rules: str = "fallback"

    def __post_init__(self) -> None:
        for option, allowed in CHOICES.items():
            if (value := getattr(self, option)) not in allowed:
                raise SettingError(f"{option} must be one of {', '.join(allowed)}, not {value!r}")
        object.__setattr__(self, "exclude", _sorted_names(self.exclude))

    @classmethod
    def from_options(cls, options: dict[str, Any]) -> Self:
        known = [field.name for field in fields(cls)]
        for option in options:
            if option not in known:
                raise SettingError(f"unknown option {option!r}; the options are {', '.join(known)}")
        return cls(**options)


def _sorted_names(given: object) -> tuple[str, ...]:
    if given is None:
        return ()
    names: list[Any] = (
        list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    )
    for name in names:
        if not isinstance(name, str):
            raise SettingError(f"exclude takes ids or names as text, not {name!r}")
    return tuple(sorted({unicodedata.normalize("NFC", name.strip()) for name in names} - {""}))
