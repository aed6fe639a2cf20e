"""Compare the simulations with the paper."""

from pathlib import Path

import pandas as pd

from crosscal.pipeline.job import logged
from crosscal.pipeline.kept import load_table
from crosscal.pipeline.publish import publish
from crosscal.report.studies import simulation_files
from crosscal.simulation.comparison import compare
from crosscal.simulation.illustrations import illustrations

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    table = compare(map(load_table, snakemake.input.chunks), pd.read_csv(snakemake.input.paper))
    settings = snakemake.params.settings
    publish(
        Path(snakemake.output[0]).parent,
        simulation_files(table, illustrations(settings["seed"]), settings),
        "simulations",
    )
