"""Draw a dataset's figures."""

from crosscal.pipeline.job import logged, restore, save
from crosscal.report.gallery import draw_figures

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    save(snakemake.output[0], draw_figures(restore(snakemake.input[0]), snakemake.params.options["alpha"]))
