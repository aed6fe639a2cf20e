"""Spells out the options that a public function takes, in its signature and its docstring."""

import inspect
import textwrap
from collections.abc import Callable
from types import UnionType
from typing import Any, Union, get_args, get_origin

from crosscal.core.declaration import Option, Options, declarations

PLACEHOLDER = "**options"  # a line of the docstring


def type_text(kind: Any) -> str:
    """Write a type as it would stand in code."""
    if get_origin(kind) in (Union, UnionType):
        return " | ".join(map(type_text, get_args(kind)))
    text = kind.__name__ if isinstance(kind, type) else str(kind)
    return text.replace("typing.", "").replace("collections.abc.", "").replace("NoneType", "None")


def _described(option: Option) -> str:
    text = textwrap.fill(option.help, 112, initial_indent="    ", subsequent_indent="    ")
    return f"{option.name} : {type_text(option.type)}, default {option.default!r}\n{text}"


def takes_options[Function: Callable[..., Any]](*classes: type[Options]) -> Callable[[Function], Function]:
    """Show a function's `**options` as the keywords that these classes declare, for `help` and `inspect`."""

    def spell_out(function: Function) -> Function:
        options = [option for own in classes for option in declarations(own).values()]
        signature = inspect.signature(function)
        stated = [own for own in signature.parameters.values() if own.kind is not own.VAR_KEYWORD]
        keywords = [
            inspect.Parameter(own.name, inspect.Parameter.KEYWORD_ONLY, default=own.default, annotation=own.type)
            for own in options
        ]
        vars(function)["__signature__"] = signature.replace(parameters=[*stated, *keywords])
        function.__doc__ = inspect.cleandoc(function.__doc__ or "").replace(
            PLACEHOLDER, "\n".join(map(_described, options))
        )
        return function

    return spell_out
