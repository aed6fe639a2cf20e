"""What each job asks of a cluster. docs/how-to/cluster.md has the measurements behind these figures.

There are no groups of jobs: Snakemake adds up a group's resources before its inputs exist, and drops what needs them.
"""

from collections import Counter

from crosscal.io.hubverse.folders import text_size
from crosscal.project.datasets import local_files
from crosscal.analysis.cost import total_cost

SLOWER = 4  # a node may take this many times the estimate


def growing(base, *terms):
    """A resource that doubles with each retry. Each term is a factor, and the function that measures the job."""

    def resource(wildcards, input, threads, attempt):
        amount = base + sum(factor * measure(wildcards, input, threads) for factor, measure in terms)
        return int(amount * 2 ** (attempt - 1))

    return resource


def threads_for(most):
    """A publisher's dataset is too small to use threads, and runs sooner beside another job."""
    return lambda wildcards: 1 if DATASETS[wildcards.dataset].publisher else most


def raw_mb(wildcards, input, threads):
    files = [path for own in or_stop(local_files, config, wildcards.dataset).values() for path in own]
    return sum(map(text_size, files)) / 1e6


def reading_mb(wildcards, input, threads):
    """A hub's rows wait on disk. Those of any other archive are held in memory."""
    return (0.5 if hub_batches(wildcards.dataset) else 4) * raw_mb(wildcards, input, threads)


def minutes(rule, threaded=False):
    """Measure a job by its expected time. Most work gains little from more threads."""

    def measure(wildcards, input, threads):
        return workload().seconds(rule, dict(wildcards.items())) / (threads if threaded else 1) / 60

    return measure


def forecasts_in(sizes):
    """In thousands."""
    return sum(size.forecasts for size in sizes) / 1000


def archive_forecasts(wildcards, input, threads):
    return forecasts_in(kept_sizes(input[0]))


def shard_sizes(wildcards, input):
    sizes = kept_sizes(input.archive)
    return [sizes[at] for at in test_task(wildcards).panels]


def shard_forecasts(wildcards, input, threads):
    return forecasts_in(shard_sizes(wildcards, input))


def shard_rows(wildcards, input, threads):
    """Thousands of rows in its tables, most of which belong to a pair's curves."""
    sizes = shard_sizes(wildcards, input)
    return sum(s.cost(OPTIONS).pairs * (10 + s.periods + (s.levels or OPTIONS.levels)) for s in sizes) / 1000


def shard_figure_sets(wildcards, input, threads):
    return len(test_task(wildcards).illustrated)


def all_pairs(wildcards, input, threads):
    """Count in thousands the pairs of the archives that are tested in detail. A dry run may not know the shards yet."""
    folders = {Path(path).parent for path in input}
    sizes = [size for path in input.archives if Path(path).with_name("tests") in folders for size in kept_sizes(path)]
    return total_cost(sizes, OPTIONS).pairs / 1000


def all_forecasts(wildcards, input, threads):
    return sum(forecasts_in(kept_sizes(path)) for path in input.archives)


def shard_count(wildcards, input, threads):
    return len(input.shards)


def all_tracks(wildcards, input, threads):
    """Count in thousands the forecasters of all panels, each of whom has rows in the overview's tables."""
    return sum(len(size.forecasters) for path in input.archives for size in kept_sizes(path)) / 1000


def illustrated_pairs(wildcards, input, threads):
    """Count in thousands the pairs of the series that fills most of the page, which is laid out series by series."""
    pairs = Counter()
    for path in input.archives:
        for size in kept_sizes(path):
            if size.rank < OPTIONS.figures and not OPTIONS.overview:
                pairs[size.series] += size.cost(OPTIONS).pairs
    return max(pairs.values(), default=0) / 1000
