"""Report size and power for each type of forecast."""

from pathlib import Path

from crosscal.pipeline.job import logged, restore
from crosscal.pipeline.publish import publish
from crosscal.report.studies import validity_files
from crosscal.simulation.validity import validity_table

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    table = validity_table(map(restore, snakemake.input))
    publish(Path("reports"), validity_files(table, snakemake.params.settings), "validity")
