"""A small archive's results in several parts, and the same as if they were too large for the memory."""

from functools import cache

import numpy as np
import pandas as pd

import crosscal
from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.detail import detail_results
from crosscal.analysis.finish import finish
from crosscal.core.options import AnalysisOptions
from crosscal.results import stored
from crosscal.results.contents import Results
from crosscal.results.storage import set_aside
from crosscal.results.tables import LARGE, OVERVIEW


@cache
def hub_in_parts():
    rng, keys = np.random.default_rng(3), ["series", "period", "horizon", "forecaster"]
    rows = pd.MultiIndex.from_product([["north", "south"], range(30), [1, 2], list("ABC")], names=keys).to_frame(False)
    observed = (3 * rng.standard_normal(60)).repeat(6)
    archive = crosscal.read(rows.assign(mean=rng.standard_normal(len(rows)), sd=1.0, observed=observed))
    options = AnalysisOptions(bootstrap=20, levels=5)
    overview = crosscal.assess(archive, overview=True)
    fan = overview["fan"]
    panels = [ScoredPanel(panel, options) for panel in archive.panels]
    return [
        Results({spec.name: overview[spec.name] for spec in OVERVIEW if spec.name not in LARGE}),
        *(Results({"fan": fan[fan["series"] == name]}) for name in ("north", "south")),
        detail_results(panels[:1], options),
        detail_results(panels[1:], options, illustrated=[1]),
    ]


def in_files(parts, settings, monkeypatch):
    monkeypatch.setattr(stored, "MOST_IN_MEMORY", 10)
    monkeypatch.setattr(stored, "GROUP", 100)
    return finish([set_aside(part) for part in parts], settings)
