"""Run all tests of a dataset."""

from crosscal.analysis.options import AnalysisOptions
from crosscal.analysis.run import analyse
from crosscal.pipeline.job import logged, restore, save

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    options, shares = (
        AnalysisOptions(**snakemake.params.options),
        [restore(path) for path in snakemake.input.counts],
    )
    save(snakemake.output[0], analyse(restore(snakemake.input.archive), options, shares=shares))
