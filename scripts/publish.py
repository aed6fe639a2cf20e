"""Put the finished files in reports/."""

from pathlib import Path

from crosscal.pipeline.job import logged, restore
from crosscal.pipeline.publish import publish

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    publish(
        Path("reports"),
        {name: content for path in snakemake.input for name, content in restore(path).items()},
    )
