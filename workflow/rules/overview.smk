rule outline_series:
    """Score and outline the forecasts of a share of a large archive's series."""
    input:
        archive="work/{dataset}/archive.zip",
        seal=check_seal("outline_series"),
    output:
        directory("work/{dataset}/by_series/{shard}"),
    params:
        stage=Stage.BY_SERIES.value,
        options=affecting(Stage.OVERVIEW),
        code=code("run_task"),
    log:
        "logs/{dataset}/by-series-{shard}.log",
    threads: threads_for(4)
    resources:
        mem_mb=growing(1000, (0.6, archive_forecasts)),
        runtime=growing(10, (SLOWER, minutes("outline_series"))),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/run_task.py"


rule judge_forecasters:
    """Judge a share of a large archive's forecasters, against the outlines of their rivals."""
    input:
        archive="work/{dataset}/archive.zip",
        needed=step_results(Stage.BY_SERIES),
        seal=check_seal("judge_forecasters"),
    output:
        directory("work/{dataset}/by_forecaster/{shard}"),
    params:
        stage=Stage.BY_FORECASTER.value,
        options=affecting(Stage.OVERVIEW),
        code=code("run_task"),
    log:
        "logs/{dataset}/by-forecaster-{shard}.log",
    threads: threads_for(4)
    resources:
        mem_mb=growing(1000, (0.6, archive_forecasts)),
        runtime=growing(10, (SLOWER, minutes("judge_forecasters"))),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/run_task.py"


rule judge_overall:
    """Make the overall verdicts, the scorecard and the pooled tables of one dataset, or finish them."""
    input:
        archive="work/{dataset}/archive.zip",
        needed=step_results(Stage.BY_SERIES, Stage.BY_FORECASTER),
        seal=check_seal("judge_overall"),
    output:
        directory("work/{dataset}/overview"),
    params:
        stage=Stage.OVERVIEW.value,
        options=affecting(Stage.OVERVIEW),
        code=code("run_task"),
    log:
        "logs/{dataset}/overview.log",
    threads: threads_for(4)
    resources:
        mem_mb=growing(1000, (0.6, archive_forecasts)),
        runtime=growing(10, (SLOWER, minutes("judge_overall"))),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/run_task.py"
