"""Read one inflation series, and build its forecasts."""

from dataclasses import replace

from crosscal.pipeline.job import logged, say_notes
from crosscal.disk import read_json, write_json
from crosscal.pipeline.ingest import ingest_inflation
from crosscal.pipeline.kept import save_archive
from crosscal.sources.publishers.inflation import Window, inflation_archive

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    vintages = [vintage for path in snakemake.input.vintages for vintage in read_json(path)]
    series, params, store = snakemake.wildcards.series, snakemake.params, snakemake.config["update"]["store"]
    outcomes, projections, sources = ingest_inflation(series, params.settings, params.hashes, vintages, store)
    archive = inflation_archive(series, outcomes, projections, Window(**params.window))
    say_notes(archive.notes)
    save_archive(snakemake.output.archive, replace(archive, name=series))
    write_json(snakemake.output.sources, sources)
