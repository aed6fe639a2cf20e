"""Build the forecasts of one inflation series."""

from crosscal.messages import condensed
from crosscal.pipeline.job import logged, restore, save
from crosscal.progress import say
from crosscal.sources.publishers.inflation import Window, inflation_archive

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    outcomes, projections = restore(snakemake.input[0])
    archive = inflation_archive(snakemake.wildcards.series, outcomes, projections, Window(**snakemake.params.settings))
    for note in condensed(archive.notes):
        say(f"Note: {note}")
    save(snakemake.output[0], archive)
