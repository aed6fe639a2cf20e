"""Which column plays which role."""

import re
from collections.abc import Mapping, Sequence

from crosscal.errors import InputError, suggest
from crosscal.forecasts.archive import listed
from crosscal.forecasts.families import FAMILIES
from crosscal.sources.tabular.table import IsHeader, Table

PARAMETERS = list(dict.fromkeys(name for family in FAMILIES.values() for name in family.columns))
SHARES = {"probability", "quantile_level", "weight"}
SERIES_PARTS = [
    "location", "country", "region", "station", "site", "target", "target_type", "target_variable", "variable",
    "age_group", "scenario_id",
]  # fmt: skip
# The first spelling that a table has takes the role.
ALIASES = {
    "period": [
        "period", "target_period", "target_end_date", "target_date", "valid_date", "valid_time", "date", "datetime",
        "quarter", "month", "week", "time", "year",
    ],
    "origin": ["origin", "reference_date", "origin_date", "forecast_date", "issue_date"],
    "forecaster": ["forecaster", "model", "model_id", "team", "forecaster_id"],
    "horizon": ["horizon", "lead", "lead_time", "step", "steps", "h"],
    "observed": ["observed", "observation", "obs", "outcome", "actual", "oracle_value", "true_value", "truth"],
    "as_of": ["as_of", "vintage"],
    "family": ["family", "distribution"],
    "sample_id": ["sample_id", "sample", "member"],
    "component": ["component"],
    "output_type": ["output_type"],
    "output_type_id": ["output_type_id"],
    **{name: [name] for name in PARAMETERS},
    "quantile_level": ["quantile_level", "quantile"],
    "predicted": ["predicted", "prediction", "value"],
    "probability": ["probability", "prob"],
}  # fmt: skip
ROLES = ["series", *ALIASES]
Mapped = Mapping[str, str | Sequence[str]]


def spelling(title: str) -> str:
    """A heading without regard to case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", title.casefold())


def _named(mapped: Mapped, role: str) -> list[str]:
    names = mapped.get(role, [])
    return [names] if isinstance(names, str) else list(names)


def header_test(mapped: Mapped) -> IsHeader:
    """A header names the period or origin, and one more known column."""
    times = {spelling(name) for role in ("period", "origin") for name in ALIASES[role] + _named(mapped, role)}
    known = {spelling(name) for role in ROLES for name in ALIASES.get(role, []) + _named(mapped, role)}
    return lambda row: bool(times & set(map(spelling, row))) and len(known & set(map(spelling, row))) > 1


class Columns:
    """The headings of a table by role. `mapped` holds the user's choices, which `strict` insists on."""

    def __init__(self, table: Table, mapped: Mapped, strict: bool = True, tasks: Sequence[str] = ()) -> None:
        self.table = table
        self.absent: list[tuple[str, str]] = []
        self.roles: dict[str, str] = {}
        self.series: list[str] = []
        for role in mapped:
            if role not in ROLES:
                raise InputError(f"'{role}' is not a role that a column can have. {suggest(role, ROLES)}")
            for name in _named(mapped, role):
                title = name if name in table.columns else self._find(name)
                if title is None and strict and role != "observed":
                    raise InputError(f"{table.name} has no column '{name}'. {suggest(name, table.columns)}")
                if title is None:
                    self.absent.append((role, name))
                elif role == "series":
                    self.series.append(title)
                else:
                    self.roles[role] = title
        for role, names in ALIASES.items():
            if role not in self.roles and (title := next(filter(None, map(self._find, names)), None)):
                self.roles[role] = title
        if not {"df", "scale"} & set(self.roles) and "location" not in mapped:
            self.roles.pop("location", None)  # a place, not Student's centre
        if not self.series:
            own = self._find("series")
            self.series = [own] if own else list(filter(None, map(self._find, SERIES_PARTS)))
            self.series += filter(None, map(self._find, sorted(tasks, key=spelling)))

    def _find(self, name: str) -> str | None:
        found = [title for title in self.others if spelling(title) == spelling(name)]
        if len(found) > 1:
            raise InputError(f"{self.table.name} has both '{found[0]}' and '{found[1]}'. Rename or remove one.")
        return found[0] if found else None

    @property
    def others(self) -> list[str]:
        taken = {*self.roles.values(), *self.series}
        return [title for title in self.table.columns if title not in taken]

    def described(self) -> str:
        """Each column's role, for the user."""
        roles = {"series": " + ".join(self.series)} | self.roles
        return ", ".join(role if title == role else f"{role} = {title}" for role, title in roles.items() if title)

    def get(self, role: str) -> str | None:
        return self.roles.get(role)

    def need(self, role: str) -> str:
        if role not in self.roles:
            raise InputError(
                f"{self.table.name} has no column '{role}'; its columns are {listed(list(self.table.columns), 20)}. "
                f"Add it, or name yours with --column {role}=NAME."
            )
        return self.roles[role]
