"""Write one large table of the report."""

from crosscal.project.runner.job import run_job
from crosscal.project.jobs.table import write_table

job = globals()["snakemake"]
run_job(job, write_table, job.wildcards.table, job.input.shards, job.output[0], job.threads)
