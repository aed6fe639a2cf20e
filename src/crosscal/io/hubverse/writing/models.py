"""Names a model as its hub requires, and drafts its metadata from the hub's schema for them."""

import hashlib
import json
import re
import textwrap
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import jsonschema
import yaml
from referencing import Registry
from referencing.exceptions import Unresolvable

from crosscal import __version__
from crosscal._utils.text import listed
from crosscal.archive.model import Hub
from crosscal.core.errors import InputError
from crosscal.io.hubverse.folders import settings

SCHEMA = "model-metadata-schema.json"
_NAME, _PARTS = re.compile(r"[A-Za-z0-9_]+-[A-Za-z0-9_]+"), ("team_abbr", "model_abbr")
_METHODS = {
    "combine": "A combination of the hub's models by crosscal, weighted by the scores that were known at each round.",
    "correct": "The forecasts of {source}, recalibrated by crosscal on the outcomes that were known at each round.",
}


def _properties(hub: Hub) -> dict[str, dict[str, Any]]:
    stated = settings(hub.folder, SCHEMA).get("properties")
    return {key: own for key, own in stated.items() if isinstance(own, dict)} if isinstance(stated, dict) else {}


def _errors(stated: Mapping[str, object], hub: Hub) -> list[jsonschema.ValidationError]:
    """Check the keys that are stated by the hub's schema. A reference to another file is never followed."""
    schema = {key: own for key, own in settings(hub.folder, SCHEMA).items() if key in ("$defs", "definitions")}
    checker = jsonschema.Draft202012Validator(schema | {"properties": _properties(hub)}, registry=Registry())
    try:
        return list(checker.iter_errors(stated))
    except Unresolvable, jsonschema.exceptions.UnknownType, re.error, TypeError, AttributeError:
        return []  # the hub's own check of the metadata is then the only one


def check_name(name: str, hub: Hub | None = None) -> None:
    """Refuse a name that no hub takes, or that this hub's schema does not."""
    if not (isinstance(name, str) and _NAME.fullmatch(name)):
        raise InputError(
            f"A hub takes no model called '{name}'. Give --name a name of the form TEAM-MODEL, such as lab-model1, "
            "with one hyphen and otherwise only letters, digits and _."
        )
    for error in _errors(_facts(name, "", ""), hub) if hub else ():
        key, part, limit = error.path[0], error.instance, error.validator_value
        if error.validator == "maxLength":
            raise InputError(f"The hub allows {limit} characters for {key}, and '{part}' has more. Shorten --name.")
        raise InputError(f"The hub does not take this {key}: {error.message}. Change --name.")


def name_of_correction(forecaster: str, hub: Hub) -> str:
    """Name a model's correction TEAM-MODEL_corrected, or as nearly so as fits. A hash tells cut names apart."""
    team, _, model = forecaster.partition("-") if "-" in forecaster else ("crosscal", "", forecaster)
    team, safe = (re.sub(r"[^A-Za-z0-9_]", "_", part) for part in (team, model))
    most = _properties(hub).get("model_abbr", {}).get("maxLength", 64)
    mark = hashlib.sha256(model.encode()).hexdigest()[:3]
    fitting = [own for own in (f"{model}_corrected", f"{model}_cal") if len(own) <= most and safe == model]
    return f"{team}-{fitting[0] if fitting else f'{safe[: max(most - 8, 0)]}_{mark}_cal'}"


def _facts(name: str, made_by: str, source: str) -> dict[str, object]:
    """Give what is known without asking the user."""
    facts: dict[str, object] = dict(zip(_PARTS, name.split("-"), strict=True)) | {"model_id": name}
    if made_by:
        inputs, method = "The hub's model output and target data.", _METHODS[made_by].format(source=source)
        facts |= {"methods": method, "methods_long": method, "data_inputs": inputs, "data_sources": inputs}
        facts |= {"model_version": f"crosscal {__version__}"}
    return facts | dict.fromkeys(["ensemble_of_models", "ensemble_of_hub_models"] if made_by == "combine" else [], True)


def _entry(key: str, rule: Mapping[str, Any], facts: Mapping[str, object], required: bool) -> Iterator[str]:
    about = f"{str(rule['description']).rstrip('. ')}." if rule.get("description") else ""
    choices = f" One of: {', '.join(map(str, rule['enum']))}." if "enum" in rule else ""
    text = f"{about}{choices}{' Write true or false.' * (rule.get('type') == 'boolean')}"
    yield from textwrap.wrap(" ".join(text.split()), 100, initial_indent="# ", subsequent_indent="# ")
    if key in facts:
        yield f"{key}: {json.dumps(facts[key])}"
        return
    items = rule["items"] if isinstance(rule.get("items"), dict) else {}
    inner = [own for own in items.get("required") or items.get("properties", []) if own != "additionalProperties"]
    lines = [f"{key}:", *(f"  {' ' if at else '-'} {own}:" for at, own in enumerate(inner))]
    yield from (line if required else f"# {line}" for line in lines)


def draft_metadata(name: str, hub: Hub, made_by: str, source: str) -> bytes:
    """Draft a metadata file. What only the user knows is left empty, so that the hub refuses it until it is filled."""
    facts, required = _facts(name, made_by, source), settings(hub.folder, SCHEMA).get("required", [])
    rules = _properties(hub) or {key: {} for key in ("team_abbr", "model_abbr", "methods") if key in facts}
    for error in _errors(facts, hub):  # such as a text that is too long for this hub
        facts.pop(str(error.path[0]), None)
    parts = ["# Drafted by crosscal. Fill in each empty key. The keys that are commented out are optional."]
    parts += ["\n".join(_entry(key, rule, facts, key in required)) for key, rule in rules.items()]
    return ("\n\n".join(parts) + "\n").encode()


def metadata_paths(root: Path, name: str) -> list[Path]:
    return [root / "model-metadata" / f"{name}.{ending}" for ending in ("yml", "yaml")]


def still_to_do(content: bytes, name: str, hub: Hub) -> str | None:
    """Say what keeps the hub from accepting a metadata file, if anything does."""
    try:
        stated = json.loads(json.dumps(yaml.safe_load(content), default=str))
    except yaml.YAMLError, ValueError, TypeError:
        stated = None
    if not isinstance(stated, dict):
        return "make it a YAML file of 'key: value' lines"
    schema, expected = settings(hub.folder, SCHEMA), _facts(name, "", "")
    keys = [key for key, own in expected.items() if stated.get(key, own) != own]
    keys += [key for key in schema.get("required", []) if key not in stated]
    keys += [str(error.path[0]) for error in _errors(stated, hub)]
    unknown = sorted(stated.keys() - _properties(hub).keys()) if schema.get("additionalProperties") is False else []
    steps = [
        f"{verb} {listed(list(dict.fromkeys(own)), 20)}"
        for verb, own in (("fill in or correct", keys), ("remove", unknown))
        if own
    ]
    return ", and ".join(steps) or None
