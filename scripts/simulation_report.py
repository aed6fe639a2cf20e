"""Compare the simulations with the paper."""

from pathlib import Path

import pandas as pd

from crosscal.pipeline.job import logged, restore
from crosscal.pipeline.publish import publish
from crosscal.report.studies import simulation_files
from crosscal.simulation.comparison import compare
from crosscal.simulation.illustrations import illustrations

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    table = compare(map(restore, snakemake.input.chunks), pd.read_csv(snakemake.input.paper))
    settings = snakemake.params.settings
    publish(Path("reports"), simulation_files(table, illustrations(settings["seed"]), settings), "simulations")
