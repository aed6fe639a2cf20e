"""Follows the two standard checks that a hub can add in its validations.yml."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from math import inf
from typing import Any, Self

import pandas as pd
import yaml

from crosscal.archive.model import Hub
from crosscal.core.notes import Log
from crosscal.io.hubverse.writing.rules import NA, config_path

_R_STRING = re.compile(r"""["']([^"']*)["']""")
_R_DURATION = re.compile(r"(days|weeks)\((\d*)\)")


@dataclass
class AddedChecks:
    """Holds the hub's checks of dates and of counts. R expressions in the file are matched as text, and never run."""

    dates: tuple[str, str, str, int] | None = None  # the columns of origin, target and horizon, and a step's days
    counted: set[str] = field(default_factory=set)  # the targets that must stay below their location's population
    location: str = "location"
    populations: dict[str, float] = field(default_factory=dict)

    @classmethod
    def of(cls, hub: Hub, log: Log) -> Self:
        found, path = cls(), config_path(hub, "validations.yml")
        try:
            content = yaml.load(path.read_bytes(), yaml.BaseLoader) if path.is_file() else None
            for stage in ((content or {}).get("default") or {}).values():
                for name, check in (stage or {}).items():
                    if not found._add(hub, check["fn"], check.get("args") or {}):
                        log.note("unchecked", f"the hub's own check '{name}' is not applied here.", path)
        except OSError, yaml.YAMLError, ValueError, KeyError, TypeError, AttributeError:
            log.note("unchecked", "it, or a file that it names, cannot be read, so some checks are not applied.", path)
        return found

    def _add(self, hub: Hub, function: str, stated: Mapping[str, Any]) -> bool:
        if function == "opt_check_tbl_horizon_timediff" and (
            step := _R_DURATION.search(stated.get("timediff", "weeks()"))
        ):
            days = int(step[2] or 1) * (7 if step[1] == "weeks" else 1)
            self.dates = stated["t0_colname"], stated["t1_colname"], stated.get("horizon_colname", "horizon"), days
        elif function == "opt_check_tbl_counts_lt_popn" and "targets" in stated:
            self.location = stated.get("location_col", "location")
            table = pd.read_csv(hub.folder / stated.get("popn_file_path", "auxiliary-data/locations.csv"), dtype=str)
            sizes = table.set_index(self.location)[stated.get("popn_col", "population")].astype(float)
            self.counted, self.populations = set(_R_STRING.findall(str(stated["targets"]))), sizes.dropna().to_dict()
        else:
            return False
        return True

    def ceiling(self, ids: Mapping[str, str]) -> float:
        """Give the greatest value that a forecast with these task ids may take."""
        return self.populations.get(ids.get(self.location, ""), inf) - 1 if self.counted & set(ids.values()) else inf

    def fault_in(self, ids: Mapping[str, str]) -> str | None:
        if self.dates is None:
            return None
        *columns, days = self.dates
        start, end, horizon = (ids.get(name, NA) for name in map(str, columns))
        if NA in (start, end, horizon) or (date.fromisoformat(end) - date.fromisoformat(start)).days == days * float(
            horizon
        ):
            return None
        return f"their {columns[1]} does not fit their {columns[2]}, as validations.yml asks"
