"""The results of all datasets, brought together for the tables and the page."""

from collections import Counter
from collections.abc import Iterable

from crosscal.analysis.results import Results
from crosscal.errors import InputError
from crosscal.pipeline.job import restore


def all_results(paths: Iterable[str]) -> Results:
    parts: list[Results] = [restore(path) for path in paths]
    names = Counter(name for part in parts for name in {panel.series for panel in part.panels})
    if shared := [name for name, count in names.items() if count > 1]:
        raise InputError(f"Settings: two archives have a series '{shared[0]}'. Give one of them a prefix.")
    return Results.concat(parts)
