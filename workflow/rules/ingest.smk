rule ingest_inflation:
    """Read one series' outcomes and the Bank's parameters."""
    input:
        files=raw_files,
        vintages=vintage_lists,
    output:
        data="work/{series}/data.pickle",
        sources="work/{series}/sources.json",
    params:
        settings=dataset_settings,
        hashes=raw_hashes,
        code=code("ingest_inflation"),
    log:
        "logs/{series}/ingest.log",
    group:
        "prepare"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/ingest_inflation.py"


rule inflation_forecasts:
    """Build the Bank's two-piece normal forecasts and the rolling AR(1)."""
    input:
        rules.ingest_inflation.output.data,
    output:
        "work/{series}/archive.pickle",
    params:
        settings=window_settings,
        code=code("inflation_forecasts"),
    log:
        "logs/{series}/forecasts.log",
    group:
        "prepare"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/inflation_forecasts.py"


rule ingest_archive:
    """Read and check a user's archive."""
    input:
        raw_files,
    output:
        archive="work/{archive}/archive.pickle",
        sources="work/{archive}/sources.json",
    params:
        settings=dataset_settings,
        hashes=raw_hashes,
        code=code("ingest_archive"),
    log:
        "logs/{archive}/ingest.log",
    threads: 1
    resources:
        mem_mb=growing(600, 8),
        runtime=growing(5, 0.02),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/ingest_archive.py"
