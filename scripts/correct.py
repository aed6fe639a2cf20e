"""Correct some forecasters of an archive."""

from crosscal.pipeline.job import logged, say_notes
from crosscal.disk import write_folder
from crosscal.messages import Log
from crosscal.pipeline.corrected import corrected_files
from crosscal.pipeline.kept import load_archive

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    log = Log()
    write_folder(snakemake.output[0], corrected_files(load_archive(snakemake.input[0]), snakemake.params.names, log))
    say_notes(log.messages())
