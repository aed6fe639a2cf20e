import sys
from functools import cache
from pathlib import Path

from snakemake.exceptions import WorkflowError

from crosscal.analysis.plan import Share
from crosscal.core.declaration import Stage
from crosscal.core.options import AnalysisOptions
from crosscal.core.settings import OutputSettings
from crosscal.core.errors import CrosscalError
from crosscal.project.bundle import ROOT, published
from crosscal.project.datasets import datasets, file_hashes, live_sources, named_paths
from crosscal.project.cache.fingerprint import code_hash
from crosscal._utils import progress
from crosscal._utils.disk import sha256_of
from crosscal.project.runner.job import error_line, message_line
from crosscal.project.runner.logger import LogHandler
from crosscal.project.cache.parsing import HubFiles
from crosscal.project.cache.seals import is_sealed
from crosscal.project.config import checked_settings, reported_settings
from crosscal.project.jobs.planning import kept_sizes
from crosscal.project.workload import Workload
from crosscal.report.publish import prepare_unattended


def or_stop(function, *args):
    """Show a fault in the settings or the data as its message, with no traceback."""
    try:
        return function(*args)
    except CrosscalError as error:
        raise WorkflowError(error_line(error)) from None


config.update(or_stop(checked_settings, config))
DATASETS = datasets(config)
OPTIONS = AnalysisOptions.pick(config)
ENVIRONMENT = "../../environment.yml"
MAIN_TABLES = ["scorecard", "overall", "tests", "cep_curves", "verdicts", "evalues", "scores"]


wildcard_constraints:
    archive="[a-z0-9][a-z0-9_-]*",
    dataset="[a-z0-9][a-z0-9_-]*",
    source="[a-z_]+",
    study="paper|validity",
    batch=r"\d+",
    shard=r"\d+-of-\d+",
    chunk=r"\d+-of-\d+",


def check_seal(name):
    """An input function that every rule has. It adds no file, but has the job run again unless its seal matches.

    Snakemake's own records can be wrong after a crash, and --rerun-incomplete misses a job behind a checkpoint.
    """

    def check(wildcards):
        if workflow.is_main_process:
            own = getattr(rules, name)
            output = str(own.output[0]).format(**wildcards)
            params = {key: value(wildcards) if callable(value) else value for key, value in own.params.items()}
            if not is_sealed(output, params):
                workflow.dag.forcefiles.add(output)
        return []

    return check


def check_reports():
    """Look at reports/ before any job runs, since Snakemake deletes a job's outputs whoever wrote them."""
    parts = {"publish_report": "report", "report_simulations": "simulations", "report_validity": "validity"}
    for name in parts.keys() & {job.rule.name for job in workflow.dag.needrun_jobs()}:
        progress.relay_to(lambda kind, message: print(message_line(kind, message), file=sys.stderr))
        or_stop(prepare_unattended, Path("reports"), parts[name])


def code(script):
    """A parameter that changes with the script and with all library code that it imports."""
    return lambda wildcards: code_hash(ROOT / "scripts" / f"{script}.py")


def affecting(stage):
    """A parameter with only the options that can change a stage, so that a change re-runs no more than it must."""
    return lambda wildcards: OPTIONS.affecting(stage)


def published_hash(*names):
    return lambda wildcards: [sha256_of(published(name)) for name in names]


# Reading


def dataset_settings(wildcards):
    return DATASETS[wildcards.dataset].settings


def raw_files(wildcards):
    """The user's files count by their content, which `raw_hashes` passes on, and not by their time.

    So two kinds can be left out: a hub's thousands, which slow Snakemake, and names with braces, which it misreads.
    """
    paths = or_stop(named_paths, config, wildcards.dataset).values()
    return [ancient(str(path)) for path in paths if path.is_file() and "{" not in str(path)]


@cache
def hashes_of(dataset):
    return or_stop(file_hashes, config, dataset)


def raw_hashes(wildcards):
    return hashes_of(wildcards.dataset)


@cache
def hub_batches(dataset):
    return [] if DATASETS[dataset].publisher else or_stop(HubFiles.of(DATASETS[dataset].settings).batches)


def parsed_batches(wildcards):
    """A hub of one batch needs no job besides the one that reads it."""
    count = len(hub_batches(wildcards.dataset))
    return [f"work/{wildcards.dataset}/parsed/batch-{batch}.json" for batch in range(count) if count > 1]


def batch_names(wildcards):
    hub = HubFiles.of(dataset_settings(wildcards))
    return sorted(or_stop(hub.parsed_names, hub_batches(wildcards.dataset)[int(wildcards.batch)]).values())


def vintage_lists(wildcards):
    return [f"work/fetched/{source}.json" for source in live_sources(config, wildcards.dataset)]


# Testing


@cache
def workload():
    return Workload(config, str(rules.read_dataset.output.archive))


def tasks_of(dataset, stage):
    """A dataset's tasks are known only once it has been read."""
    checkpoints.read_dataset.get(dataset=dataset)
    return or_stop(workload().plan, dataset).of(stage)


def step_results(*stages):
    """An input function for the results of the overview's first steps. Only a large archive has them."""

    def folders(wildcards):
        names = [wildcards.dataset] if "dataset" in wildcards.keys() else DATASETS
        return [f"work/{name}/{own}/{task.shard}" for name in names for own in stages for task in tasks_of(name, own)]

    return folders


def test_tasks(dataset):
    return tasks_of(dataset, Stage.TESTS)


def shard_results(wildcards):
    return [f"work/{name}/tests/{task.shard}" for name in DATASETS for task in test_tasks(name)]


def shard_figures(wildcards):
    return [f"work/{name}/figures/{task.shard}" for name in DATASETS for task in test_tasks(name) if task.illustrated]


def test_task(wildcards):
    return test_tasks(wildcards.dataset)[Share.parse(wildcards.shard).number]


def cep_chunks(wildcards):
    return [f"work/{wildcards.dataset}/cep/{task.shard}/{task.chunk}" for task in test_task(wildcards).needs]


def output_settings(wildcards):
    return OutputSettings.pick(config["archives"][wildcards.archive])


def hub_hashes(wildcards):
    """A hub's rules and metadata are read from its folder, and can change while its forecasts stay the same."""
    own = output_settings(wildcards)
    return hashes_of(wildcards.archive) if own.combine or own.hub_out else None


# Reporting

OWN_JOBS = ["evalues", "cep_curves", "tests", "verdicts"]  # the largest tables
OWN_JOBS_FROM = 5  # shards. With fewer, starting the jobs takes longer than they save


def table_folders(wildcards):
    return [f"work/_tables/{name}" for name in OWN_JOBS if len(shard_results(wildcards)) >= OWN_JOBS_FROM]


# Simulations


def study_chunks(study):
    return [f"work/studies.{study}/{chunk}.parquet" for chunk in Share.every(config["simulations"]["chunks"])]


def study_settings(wildcards):
    own = config["simulations"]
    runs = own["runs" if wildcards.study == "paper" else "validity_runs"]
    return {"runs": runs, "bootstrap": own["bootstrap"], "seed": own["seed"]}
