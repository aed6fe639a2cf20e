rule overview:
    """The overall verdicts, the scorecard and the pooled tables of one dataset."""
    input:
        "work/{dataset}/archive.zip",
    output:
        directory("work/{dataset}/overview"),
    params:
        options=setting(*OVERVIEW_SETTINGS),
        code=code("overview"),
    log:
        "logs/{dataset}/overview.log",
    threads: threads_for(4)
    resources:
        mem_mb=growing(1000, (2, archive_mb), (1.5, archive_forecasts)),
        runtime=growing(10, (0.01, archive_forecasts)),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/overview.py"


rule cep_bootstrap:
    """One chunk of a shard's CEP bootstraps. The counts do not depend on how they are shared out."""
    input:
        archive="work/{dataset}/archive.zip",
    output:
        "work/{dataset}/cep/{shard}/{chunk}.parquet",
    params:
        options=setting(*BOOTSTRAP_SETTINGS),
        code=code("cep_bootstrap"),
    log:
        "logs/{dataset}/cep-{shard}-{chunk}.log",
    threads: 8
    resources:
        mem_mb=growing(1000, (10, shard_forecasts), (0.3, shard_rows)),
        runtime=growing(10, (SLOWER, bootstrap_minutes), (SLOWER, test_minutes)),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/cep_bootstrap.py"


rule tests:
    """Every test of a shard, for every forecaster and reference set."""
    input:
        archive="work/{dataset}/archive.zip",
        counts=cep_chunks,
    output:
        directory("work/{dataset}/tests/{shard}"),
    params:
        options=setting(*ANALYSIS),
        code=code("run_tests"),
    log:
        "logs/{dataset}/tests-{shard}.log",
    threads: threads_for(4)
    resources:
        mem_mb=growing(1000, (10, shard_forecasts), (1, shard_rows)),
        runtime=growing(10, (SLOWER, test_minutes)),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/run_tests.py"


rule correct:
    """The corrected forecasts of the forecasters that an archive's settings name."""
    input:
        "work/{archive}/archive.zip",
    output:
        directory("work/{archive}/corrected"),
    params:
        names=to_correct,
        code=code("correct"),
    log:
        "logs/{archive}/correct.log",
    threads: 1
    resources:
        mem_mb=growing(1000, (2, archive_mb), (1.5, archive_forecasts)),
        runtime=growing(10, (0.01, corrections)),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/correct.py"
