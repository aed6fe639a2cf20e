"""The overview: what is said of a whole archive, over all its series and horizons."""

from crosscal.analysis.options import AnalysisOptions
from crosscal.analysis.results import Results
from crosscal.forecasts.archive import Archive


def overview_results(archive: Archive, options: AnalysisOptions, threads: int = 1) -> Results:
    readings = [archive.reading] if archive.reading else []
    return Results({}, [], archive.notes, archive.faults, archive.credits, readings)
