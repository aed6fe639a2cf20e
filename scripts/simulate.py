"""Run one share of a Monte-Carlo study."""

from crosscal.pipeline.job import logged
from crosscal.pipeline.kept import save_table
from crosscal.pipeline.shards import share_of
from crosscal.simulation import paper, validity
from crosscal.simulation.runner import run_chunk

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    studies = {"paper": paper.STUDIES, "validity": validity.STUDIES}[snakemake.wildcards.study]
    share = share_of(snakemake.wildcards.chunk)
    save_table(snakemake.output[0], run_chunk(studies, share=share, **snakemake.params.settings))
