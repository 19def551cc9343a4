"""A run's settings: reading a config file, and checking it against the workflow's schema."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from copy import deepcopy
from dataclasses import fields
from difflib import get_close_matches
from functools import cache
from os import PathLike, fspath
from typing import Any

import yaml

from gmorph.errors import InputError, SettingError
from gmorph.files.convention import Convention
from gmorph.files.text import read_text
from gmorph.reductions.constraints import Constraints
from gmorph.repository.bundled import WORKFLOW

Settings = dict[str, Any]

FILES_OF_A_LARGE_RUN = 2000

_NULLS = ("", "~", "null", "none")
_BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_SHARES = {"distances": "distance_share", "mappings": "mapping_share"}


def read_config(path: str | PathLike[str]) -> Settings:
    """The checked settings that a YAML or JSON file gives."""
    try:
        config = yaml.load(read_text(path), _TextLoader)
    except yaml.MarkedYAMLError as error:
        line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        raise InputError(path, f"is not valid YAML: {line}{error.problem}") from None
    except (yaml.YAMLError, RecursionError) as error:
        raise InputError(path, f"is not valid YAML: {str(error).splitlines()[0]}") from None
    if not isinstance(config, dict | None):
        raise InputError(path, "must hold lines of the form `setting: value`")
    try:
        return _checked(config or {})
    except SettingError as error:
        raise InputError(path, str(error)) from None


def as_written(config: Mapping[str, Any], files: Iterable[str | PathLike[str]]) -> Settings:
    """Snakemake's `config`, with what it read from these files as their text had it."""
    for text in map(read_text, files):
        with suppress(yaml.YAMLError):  # a template, or JSON with tabs
            config = _restored(config, yaml.safe_load(text), yaml.load(text, yaml.BaseLoader))
    return dict(config)


def _restored(value: Any, guessed: Any, written: Any) -> Any:
    if value == guessed:
        return written
    if not (isinstance(value, Mapping) and isinstance(guessed, dict)):
        return value
    shared = [name for name in value if name in guessed and name in written]
    return {**value, **{key: _restored(value[key], guessed[key], written[key]) for key in shared}}


def resolve(config: Mapping[str, Any]) -> Settings:
    """Check `config`, and fill in the defaults."""
    defaults = {name: deepcopy(rule["default"]) for name, rule in _schema()["properties"].items()}
    settings = _checked(defaults | dict(config))
    if sum(settings[share] for share in _SHARES.values()) > 1:
        raise SettingError(f"{' and '.join(_SHARES.values())} add up to more than the whole budget")
    settings["exclude"] = list(convention_of(settings).exclude)
    Constraints.from_config(settings["constraints"])
    return settings


def convention_of(settings: Settings) -> Convention:
    """An option that is newer than a folder's settings has its default."""
    options = settings.keys() & {option.name for option in fields(Convention)}
    return Convention(**{option: settings[option] for option in options})


def seconds_for(settings: Settings, stage: str) -> float:
    """The part of the budget for "pairs", "distances" or "mappings"."""
    shares = {name: settings[share] for name, share in _SHARES.items()}
    shares["pairs"] = max(0.0, 1 - sum(shares.values()))
    return settings["budget"] * shares[stage]


class _TextLoader(yaml.BaseLoader):
    """Leaves every value as text, since YAML's own guess makes False of the species NO."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        mapping = super().construct_mapping(node, deep)
        names = [key.value for key, _ in node.value]
        for at, (key, _) in enumerate(node.value):
            if key.value in names[:at]:
                problem = f"{key.value} is given twice"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
        return mapping


@cache
def _schema() -> dict[str, Any]:
    return yaml.safe_load((WORKFLOW / "schemas" / "config.schema.yaml").read_bytes())


def _checked(config: Mapping[str, Any]) -> Settings:
    from jsonschema import Draft202012Validator

    known = _schema()["properties"]
    for name in config:
        if name not in known:
            near = get_close_matches(str(name).lower(), known, 1)
            hint = f"did you mean {near[0]}?" if near else f"the settings are {', '.join(known)}"
            raise SettingError(f"there is no setting {name!r}; {hint}")
    settings = _typed(config, _schema())
    for error in Draft202012Validator(_schema()).iter_errors(settings):
        raise SettingError(f"bad setting {'.'.join(map(str, error.path))}: {error.message}")
    return settings


def _typed(value: Any, rule: Any) -> Any:
    """`value` as the type that its rule in the schema asks for, where it can be read as one."""
    if not isinstance(rule, dict):
        return value
    if isinstance(value, Mapping):
        rules, other = rule.get("properties", {}), rule.get("additionalProperties")
        return {name: _typed(item, rules.get(name, other)) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_typed(item, rule.get("items")) for item in value]
    if isinstance(value, bool):
        return value
    text = "" if value is None else fspath(value) if isinstance(value, PathLike) else str(value)
    return _typed_text(text.strip(), rule.get("type", "string"))


def _typed_text(text: str, types: str | list[str]) -> Any:
    empty = text.lower() in _NULLS
    if "null" in types and empty:
        return None
    # "A, B" may be one name or two, so it is left to fail.
    if types == "array" and "," not in text:
        return [] if empty else [text]
    if "object" in types and empty:
        return {}
    if "boolean" in types:
        return _BOOLEANS.get(text.lower(), text)
    try:
        if "integer" in types:
            return int(text)
        return float(text) if "number" in types and math.isfinite(float(text)) else text
    except ValueError:
        return text
