rule bootstrap_cep:
    """Run one chunk of a shard's CEP bootstraps. The counts do not depend on how they are shared out."""
    input:
        archive="work/{dataset}/archive.zip",
        seal=check_seal("bootstrap_cep"),
    output:
        directory("work/{dataset}/cep/{shard}/{chunk}"),
    params:
        stage=Stage.BOOTSTRAP.value,
        options=affecting(Stage.BOOTSTRAP),
        code=code("run_task"),
    log:
        "logs/{dataset}/cep-{shard}-{chunk}.log",
    threads: 8
    resources:
        mem_mb=growing(1000, (10, shard_forecasts), (0.3, shard_rows)),
        runtime=growing(10, (SLOWER, minutes("bootstrap_cep", threaded=True)), (1, minutes("run_tests"))),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/run_task.py"


rule run_tests:
    """Run every test of a shard, for every forecaster and reference set."""
    input:
        archive="work/{dataset}/archive.zip",
        needed=cep_chunks,
        seal=check_seal("run_tests"),
    output:
        directory("work/{dataset}/tests/{shard}"),
    params:
        stage=Stage.TESTS.value,
        options=affecting(Stage.TESTS),
        code=code("run_task"),
    log:
        "logs/{dataset}/tests-{shard}.log",
    threads: 1
    resources:
        mem_mb=growing(1000, (10, shard_forecasts), (1, shard_rows)),
        runtime=growing(10, (SLOWER, minutes("run_tests"))),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/run_task.py"


rule correct_forecasts:
    """Write the corrected and combined forecasts that an archive's settings ask for, as tables and for its hub."""
    input:
        archive="work/{archive}/archive.zip",
        seal=check_seal("correct_forecasts"),
    output:
        directory("work/{archive}/corrected"),
    params:
        settings=output_settings,
        score_scale=config["score_scale"],
        hub=hub_hashes,
        code=code("correct_forecasts"),
    log:
        "logs/{archive}/correct.log",
    threads: 1
    resources:
        mem_mb=growing(1000, (1, archive_forecasts)),
        runtime=growing(10, (SLOWER, minutes("correct_forecasts"))),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/correct_forecasts.py"
