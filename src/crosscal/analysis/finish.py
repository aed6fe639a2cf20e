"""Turns the results of a plan's tasks into an `Evaluation`. Every route into crosscal ends here."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from crosscal._utils.versions import versions
from crosscal.analysis import headline
from crosscal.analysis.detail import without_lesser_advice
from crosscal.core.notes import Note
from crosscal.core.options import AnalysisOptions
from crosscal.results.contents import Results, joined
from crosscal.results.evaluation import Evaluation
from crosscal.results.stored import with_columns
from crosscal.results.tables import NOTES, TABLES


def finish(parts: Sequence[Results], settings: Mapping[str, Any], notes: Sequence[Note] = ()) -> Evaluation:
    """Join the results of the overviews and tests of one or more archives. `notes` are those of their plans.

    Only now can the overall verdicts be adjusted, since they allow for all rows of all datasets.
    """
    results, options = joined(parts), AnalysisOptions.pick(settings)
    notes = without_lesser_advice([*results.notes, *notes, *options.without_effect()])
    tables = {name: spec.empty() for name, spec in TABLES.items()} | results.tables
    tables["overall"] = headline.adjusted(tables["overall"], options.alpha)
    tables["by_release"] = headline.adjusted_by_release(tables["by_release"], tables["overall"], options.alpha)
    tables["pooled_information"] = headline.with_helps(tables["pooled_information"], options.alpha)
    if not len(tables.held["information"]):  # its rows are marked where they are made, but the column needs its type
        tables["information"] = headline.with_helps(tables["information"], options.alpha)
    tables["scorecard"] = headline.scorecard(tables)
    tables["notes"] = pd.DataFrame(map(vars, notes), columns=NOTES.columns)
    ordered = {name: with_columns(table, TABLES[name].columns) for name, table in tables.held.items()}
    return Evaluation(
        **vars(replace(results, tables=ordered, notes=notes)), settings=dict(settings), versions=versions()
    )
