"""From an archive to its result tables. The workflow and `crosscal evaluate` both come here."""

from collections.abc import Sequence

from crosscal.analysis.bootstrap import Counts
from crosscal.analysis.detail import detail_results
from crosscal.analysis.options import AnalysisOptions
from crosscal.analysis.overview import overview_results
from crosscal.analysis.results import Results
from crosscal.forecasts.archive import Archive


def analyse(
    archive: Archive, options: AnalysisOptions, threads: int = 1, shares: Sequence[list[Counts]] = ()
) -> Results:
    """All tables. `shares` holds every share of `bootstrap_archive`, if those ran as jobs of their own."""
    detail = [] if options.overview else [detail_results(archive, options, threads, shares)]
    return Results.concat([overview_results(archive, options, threads), *detail])
