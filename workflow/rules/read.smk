rule parse_hub_files:
    """Keep a batch of a hub's files as Parquet. Files that are there from an earlier run are not parsed again."""
    input:
        seal=check_seal("parse_hub_files"),
    output:
        "work/{dataset}/parsed/batch-{batch}.json",
    params:
        settings=dataset_settings,
        names=batch_names,
    log:
        "logs/{dataset}/parse-{batch}.log",
    threads: 4
    resources:
        mem_mb=growing(1500),
        runtime=growing(10),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/parse_hub_files.py"


checkpoint read_dataset:
    """Read and check one dataset. Its size then decides the number of shards."""
    input:
        files=raw_files,
        parsed=parsed_batches,
        vintages=vintage_lists,
        seal=check_seal("read_dataset"),
    output:
        archive="work/{dataset}/archive.zip",
        sources="work/{dataset}/sources.json",
        forecasts=directory("work/{dataset}/forecasts"),
    params:
        settings=dataset_settings,
        hashes=raw_hashes,
        code=code("read_dataset"),
    log:
        "logs/{dataset}/read.log",
    threads: threads_for(4)
    resources:
        mem_mb=growing(1000, (1, reading_mb)),
        runtime=growing(5, (0.005, raw_mb)),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/read_dataset.py"
