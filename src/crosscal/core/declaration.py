"""Declares an option once, as a field of a dataclass, and derives all else from that.

The settings schema, the flags, the Python keywords, the manual's page of settings, the parameters by which the
workflow decides to re-run a job, and the meaning of old records all come from the declarations.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import MISSING, dataclass, field, fields, is_dataclass
from enum import StrEnum
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, Self, Union, get_args, get_origin

from crosscal.core.notes import Note

Schema = dict[str, Any]

_JSON_TYPES = {bool: "boolean", int: "integer", float: "number", str: "string", NoneType: "null"}


class Stage(StrEnum):
    """A step of the work. Changing an option repeats the stages that it names, and all that follows from them."""

    READ = "read"
    BY_SERIES = "by_series"  # these two are the first steps of a large overview, and go by its options
    BY_FORECASTER = "by_forecaster"
    OVERVIEW = "overview"
    BOOTSTRAP = "bootstrap"
    TESTS = "tests"
    CORRECT = "correct"


class Needs(NamedTuple):
    """What an option needs in order to have any effect."""

    holds: Callable[[Any], bool]  # takes the whole object of options
    words: str  # completes "It acts only ..."


class SourceNeeds(NamedTuple):
    """What a reading option needs of the source. The reader that acts on the option says so, by `Log.use`."""

    words: str  # completes "It acts only ..."
    misleads: Callable[[Any], bool] = lambda value: False  # whether to refuse this value where it cannot act


class Flag(NamedTuple):
    """How an option is written on the command line, where its type does not tell."""

    metavar: str
    parse: Callable[[str], Any] | None = None
    name: str | None = None


@dataclass(frozen=True)
class Option:
    """One option's declaration. `option` explains the fields."""

    name: str
    type: Any
    default: Any
    help: str
    group: str
    common: bool
    stages: tuple[Stage, ...]
    limits: Mapping[str, Any]
    needs: Needs | None
    source_needs: SourceNeeds | None
    flag: Flag | None
    unstated: Any

    @property
    def schema(self) -> Schema:
        return {"description": self.help} | _overlaid(schema_of(self.type), self.limits)


def option(
    default: Any,
    help: str,
    *,
    group: str = "",
    common: bool = False,
    stages: Sequence[Stage] = (),
    needs: Needs | None = None,
    source_needs: SourceNeeds | None = None,
    flag: Flag | None = None,
    unstated: Any = MISSING,
    **limits: Any,
) -> Any:
    """Declare a field of an `Options` class. Its annotation gives its type, and a `Literal` its choices.

    `help` is in whole sentences. `group` is its heading in `--help` and in the manual, and `common` puts it among
    the flags that are shown first. `stages` are those whose results it can change. `unstated` is its value in a
    stored run that does not record it: give it to every new option that changes results, so that the runs of
    earlier releases repeat. `limits` are keywords of JSON Schema, such as `minimum=1`.
    """
    declared = {"help": help, "group": group, "common": common, "stages": tuple(stages), "limits": limits}
    effect = {"needs": needs, "source_needs": source_needs}
    metadata = declared | effect | {"default": default, "flag": flag, "unstated": unstated}
    return (
        field(default_factory=default.copy, metadata=metadata)
        if isinstance(default, dict)
        else field(default=default, metadata=metadata)
    )


def _overlaid(schema: Schema, limits: Mapping[str, Any]) -> Schema:
    inner = {key: _overlaid(schema[key], own) for key, own in limits.items() if isinstance(schema.get(key), dict)}
    return schema | dict(limits) | inner


def schema_of(kind: Any) -> Schema:
    """Translate a type, or a class of options, into JSON Schema."""
    origin, parts = get_origin(kind), get_args(kind)
    if is_dataclass(kind):
        own = declarations(kind)
        required = [name for name, declared in own.items() if declared.default is MISSING]
        properties = {name: declared.schema for name, declared in own.items()}
        block = {"type": "object", "additionalProperties": False, "properties": properties}
        return block | ({"required": required} if required else {})
    if origin is Literal:
        return {"enum": list(parts)}
    if origin is Sequence:
        return {"type": "array", "items": schema_of(parts[0])}
    if origin is Mapping:
        return {"type": "object"} | ({} if parts[1] is Any else {"additionalProperties": schema_of(parts[1])})
    if origin in (Union, UnionType):
        return _any_of([schema_of(part) for part in parts])
    return {"type": _JSON_TYPES[kind]}


def _any_of(schemas: list[Schema]) -> Schema:
    """Join alternatives without `anyOf`, whose errors cannot say what is wrong."""
    choices = [choice for schema in schemas for choice in schema.get("enum", [])]
    typed = [schema for schema in schemas if "enum" not in schema]
    if choices and typed in ([], [{"type": "null"}]):
        return {"enum": choices + [None] * len(typed)}
    joined = {key: value for schema in typed for key, value in schema.items()}
    joined["type"] = ["string"] * bool(choices) + [schema["type"] for schema in typed]
    return joined | ({"if": {"type": "string"}, "then": {"enum": choices}} if choices else {})


def declarations(options: Any) -> dict[str, Option]:
    """Return the declarations of a class of options, by name."""
    return {own.name: Option(own.name, own.type, **own.metadata) for own in fields(options)}


def plain(value: Any) -> Any:
    """Turn options, or one option's value, into the dicts and lists that JSON and YAML can hold."""
    if isinstance(value, Options | Mapping):
        return {key: plain(own) for key, own in (value if isinstance(value, Mapping) else vars(value)).items()}
    return [plain(item) for item in value] if isinstance(value, list | tuple) else value


@dataclass(frozen=True)
class Options:
    """The base of every class of options."""

    @classmethod
    def pick(cls, settings: Mapping[str, Any]) -> Self:
        """Take this class's options from checked settings, which may hold others too."""
        return cls(**{name: settings[name] for name in declarations(cls) if name in settings})

    @classmethod
    def unstated(cls) -> dict[str, Any]:
        """Return what a stored run means by the options that it does not record."""
        return {name: own.unstated for name, own in declarations(cls).items() if own.unstated is not MISSING}

    def off_default(self) -> dict[str, Any]:
        """Return the options that differ from their defaults."""
        declared = declarations(type(self))
        return {name: value for name, value in plain(self).items() if value != plain(declared[name].default)}

    def affecting(self, stage: Stage) -> dict[str, Any]:
        """Return the options that can change the results of a stage."""
        declared = declarations(type(self))
        return {name: value for name, value in plain(self).items() if stage in declared[name].stages}

    def without_effect(self) -> list[Note]:
        """Name each option that was set, but that the other options leave with nothing to act on."""
        needs = {name: declarations(type(self))[name].needs for name in self.off_default()}
        return [
            Note(f"no effect: {name}", f"The option {name} had no effect. It acts only {own.words}.")
            for name, own in needs.items()
            if own and not own.holds(self)
        ]
