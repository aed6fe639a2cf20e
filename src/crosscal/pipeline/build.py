"""The report, made under work/ but not yet published."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from crosscal import disk
from crosscal.pipeline.datasets import datasets
from crosscal.pipeline.job import restore_files
from crosscal.pipeline.launch import snakemake
from crosscal.pipeline.settings import Settings


@dataclass
class Built:
    files: Mapping[str, bytes]  # all that reports/ will hold, by name
    faults: list[str]


def build_report(settings: Settings, cores: int | None, extra: Sequence[str]) -> Built:
    """Needs the folder's lock."""
    # Within one invocation Snakemake re-runs all below a job that ran, even if it wrote the same bytes.
    snakemake(settings, ["forecasts"], cores, extra)
    parts = ["work/page.pickle", "work/tables.pickle", *(f"work/{name}/figures.pickle" for name in datasets(settings))]
    snakemake(settings, parts, cores, extra)
    return Built(restore_files(parts), disk.read_json("work/faults.json"))
