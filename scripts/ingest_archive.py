"""Read a user's archive."""

from crosscal.disk import write_json
from crosscal.messages import condensed
from crosscal.pipeline.ingest import ingest_archive
from crosscal.pipeline.job import logged, save
from crosscal.progress import say

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    archive, sources = ingest_archive(snakemake.params.settings, snakemake.params.hashes)
    for note in condensed(archive.notes):
        say(f"Note: {note}")
    for fault in archive.faults:
        say(f"Warning: a series is left untested. {fault}")
    save(snakemake.output.archive, archive)
    write_json(snakemake.output.sources, sources)
