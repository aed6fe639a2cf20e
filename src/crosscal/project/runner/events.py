"""Defines the events that the logger plugin sends from Snakemake to the command, each as one line of JSON."""

import json
from dataclasses import asdict, dataclass
from typing import get_args


@dataclass
class Planned:
    jobs: dict[str, int]  # how many each rule has


@dataclass
class Remaining:
    jobs: list[tuple[str, dict[str, str]]]  # the rule and the wildcards of each that has not ended


@dataclass
class JobStarted:
    number: int
    rule: str
    wildcards: dict[str, str]


@dataclass
class JobFinished:
    number: int


@dataclass
class JobFailed:
    number: int
    logs: list[str]


@dataclass
class Counted:
    done: int
    total: int  # which grows when an archive has been read and its shards are known


@dataclass
class Stopped:
    exception: str  # the name of its class
    message: str


@dataclass
class SlurmRunNamed:
    name: str


@dataclass
class Tick:
    """Nothing has happened for a while. The command makes this one itself."""


Event = Planned | Remaining | JobStarted | JobFinished | JobFailed | Counted | Stopped | SlurmRunNamed | Tick
_CLASSES = {kind.__name__: kind for kind in get_args(Event)}


def to_line(event: Event) -> str:
    return json.dumps([type(event).__name__, asdict(event)])


def from_line(line: str) -> Event:
    name, fields = json.loads(line)
    return _CLASSES[name](**fields)
