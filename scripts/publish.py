"""Put the finished files in reports/."""

from pathlib import Path

from crosscal.pipeline.job import logged
from crosscal.pipeline.folders import Folder
from crosscal.pipeline.publish import publish

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    publish(Path(snakemake.output[0]).parent, Folder(Path(snakemake.input[0], "files")).paths)
