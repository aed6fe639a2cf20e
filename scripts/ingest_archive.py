"""Read a user's archive."""

from dataclasses import replace
from pathlib import Path

from crosscal.pipeline.job import logged, say_notes
from crosscal.disk import write_json
from crosscal.pipeline.ingest import ingest_archive
from crosscal.pipeline.kept import save_archive
from crosscal.progress import say

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    parsed = Path(snakemake.output.archive).with_name("parsed")
    archive, sources = ingest_archive(snakemake.params.settings, snakemake.params.hashes, parsed, snakemake.threads)
    say_notes(archive.notes)
    for fault in archive.faults:
        say(f"Warning: a series is left untested. {fault}")
    save_archive(snakemake.output.archive, replace(archive, name=snakemake.wildcards.archive))
    write_json(snakemake.output.sources, sources)
