"""Fetch one source into the store."""

from crosscal.pipeline.job import logged
from crosscal.disk import write_json
from crosscal.pipeline.fetch import fetch
from crosscal.progress import say

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    # The addresses are no parameters of the rule, so that a plain run never fetches again because of them.
    vintages, status = fetch(snakemake.wildcards.source, snakemake.config["update"])
    write_json(snakemake.output.vintages, vintages)
    write_json(snakemake.output.status, status)
    say(f"{snakemake.wildcards.source}: {len(vintages)} held" + "; the download failed" * bool(status["stale"]))
