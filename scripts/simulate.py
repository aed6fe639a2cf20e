"""Run one share of a Monte-Carlo study."""

from crosscal.pipeline.job import logged, save
from crosscal.simulation import paper, validity
from crosscal.simulation.runner import run_chunk

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    studies = {"paper": paper.STUDIES, "validity": validity.STUDIES}[snakemake.wildcards.study]
    share = int(snakemake.wildcards.chunk), int(snakemake.wildcards.chunks)
    save(snakemake.output[0], run_chunk(studies, share=share, **snakemake.params.settings))
