"""Read one inflation series."""

from crosscal.disk import read_json, write_json
from crosscal.pipeline.ingest import ingest_inflation
from crosscal.pipeline.job import logged, save

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    vintages = [vintage for path in snakemake.input.vintages for vintage in read_json(path)]
    params, store = snakemake.params, snakemake.config["update"]["store"]
    *data, sources = ingest_inflation(snakemake.wildcards.series, params.settings, params.hashes, vintages, store)
    save(snakemake.output.data, data)
    write_json(snakemake.output.sources, sources)
