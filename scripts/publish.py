"""Put the finished files in reports/."""

from pathlib import Path

from crosscal.pipeline.job import logged, restore_files
from crosscal.pipeline.publish import publish

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    publish(Path("reports"), restore_files(snakemake.input))
