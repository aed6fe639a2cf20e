"""Write all tables as CSV and LaTeX."""

from crosscal.pipeline.bundle import published
from crosscal.pipeline.job import logged, save
from crosscal.pipeline.reporting import all_results
from crosscal.report.paper import beside_paper
from crosscal.report.tables import result_files

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    results = all_results(snakemake.input.results)
    comparison = beside_paper(results.tables, snakemake.params.inflation, published)
    save(snakemake.output[0], result_files(results, comparison))
