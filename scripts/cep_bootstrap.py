"""Run one share of a dataset's CEP bootstraps."""

from crosscal.analysis.bootstrap import bootstrap_archive
from crosscal.analysis.options import AnalysisOptions
from crosscal.pipeline.job import logged, restore, save

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    share = int(snakemake.wildcards.chunk), int(snakemake.wildcards.chunks)
    options = AnalysisOptions(**snakemake.params.options)
    save(snakemake.output[0], bootstrap_archive(restore(snakemake.input[0]), options, snakemake.threads, share))
