from snakemake.exceptions import WorkflowError

from crosscal.errors import CrosscalError
from crosscal.pipeline.bundle import published
from crosscal.pipeline.datasets import datasets, file_hashes, live_sources, local_files, source_settings
from crosscal.pipeline.fingerprint import code_hash, sha256_of
from crosscal.pipeline.job import error_line
from crosscal.pipeline.settings import ANALYSIS, checked_settings, reported_settings


def or_stop(function, *args):
    """Show a fault in the settings or the data as its message, with no traceback."""
    try:
        return function(*args)
    except CrosscalError as error:
        raise WorkflowError(error_line(error)) from None


config.update(or_stop(checked_settings, config))
DATASETS = datasets(config)
CEP_CHUNKS = config["chunks"] or -(-config["bootstrap"] // 50_000)
ENVIRONMENT = f"{workflow.basedir}/environment.yml"


wildcard_constraints:
    series="cpi|rpix",
    archive="(?!(?:cpi|rpix)/)[a-z0-9_-]+",
    dataset="[a-z0-9_-]+",
    source="[a-z_]+",
    study="paper|validity",
    chunk=r"\d+",
    chunks=r"\d+",


def code(script):
    """A parameter that changes with the script and with all library code that it imports."""
    return lambda wildcards: code_hash(f"{workflow.basedir}/scripts/{script}.py")


def setting(*keys):
    """A parameter with some of the settings. As a function, its text is never read as a wildcard."""
    return lambda wildcards: {key: config[key] for key in keys}


def growing(base, per_input_mb=0):
    """A resource that follows the size of the input, and doubles with each retry."""
    return lambda wildcards, input, attempt: int((base + per_input_mb * input.size_mb) * 2 ** (attempt - 1))


def dataset_of(wildcards):
    return wildcards.get("series") or wildcards.archive


def raw_files(wildcards):
    """The user's files count by their content, which `raw_hashes` passes on, and not by their time."""
    files = or_stop(local_files, config, dataset_of(wildcards))
    # Snakemake would read braces as a wildcard. Such a file still counts, through its hash.
    return [ancient(str(path)) for paths in files.values() for path in paths if "{" not in str(path)]


def raw_hashes(wildcards):
    return or_stop(file_hashes, config, dataset_of(wildcards))


def dataset_settings(wildcards):
    return source_settings(config, dataset_of(wildcards))


def vintage_lists(wildcards):
    return [f"work/fetched/{source}.json" for source in live_sources(config, wildcards.series)]


def window_settings(wildcards):
    own = config["inflation"] | config["inflation"][wildcards.series]
    return {key: own[key] for key in ("first", "last", "horizons", "rate", "ar_window", "ar_estimator")}


def cep_chunks(wildcards):
    wanted = {"cep", "all"} & set(config["tests"])
    return [f"work/{wildcards.dataset}/cep/{k}-of-{CEP_CHUNKS}.pickle" for k in range(CEP_CHUNKS) if wanted]


def study_chunks(study):
    count = config["simulations"]["chunks"]
    return [f"work/studies.{study}/{k}-of-{count}.pickle" for k in range(count)]


def study_settings(wildcards):
    own = config["simulations"]
    runs = own["runs" if wildcards.study == "paper" else "validity_runs"]
    return {"runs": runs, "bootstrap": own["bootstrap"], "seed": own["seed"]}


def study_minutes(wildcards, attempt):
    """A run takes up to 0.2 s for the paper and 1.3 s for validity; this allows three times that."""
    own = study_settings(wildcards)
    seconds = own["runs"] * max(own["bootstrap"] / 500, 1) * (0.6 if wildcards.study == "paper" else 4)
    return int(5 + seconds / int(wildcards.chunks) / 60) * 2 ** (attempt - 1)


def cep_minutes(wildcards, input, attempt):
    """Generous, since the cost shows only once the archive is read."""
    per_chunk = config["bootstrap"] / 20_000 / int(wildcards.chunks)
    return int(10 + per_chunk * 10 * input.size_mb) * 2 ** (attempt - 1)


def published_hash(name):
    return lambda wildcards: sha256_of(published(name))
