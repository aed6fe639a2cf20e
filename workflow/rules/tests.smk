rule cep_bootstrap:
    """One share of the CEP bootstraps. The counts do not depend on how they are shared out."""
    input:
        "work/{dataset}/archive.pickle",
    output:
        "work/{dataset}/cep/{chunk}-of-{chunks}.pickle",
    params:
        options=setting("references", "bootstrap", "levels", "seed"),
        code=code("cep_bootstrap"),
    log:
        "logs/{dataset}/cep-{chunk}-of-{chunks}.log",
    threads: 8
    resources:
        mem_mb=growing(1000, 5),
        runtime=cep_minutes,
    conda:
        ENVIRONMENT
    script:
        "../../scripts/cep_bootstrap.py"


rule tests:
    """Every test, for every forecaster and reference set."""
    input:
        archive="work/{dataset}/archive.pickle",
        counts=cep_chunks,
    output:
        "work/{dataset}/results.pickle",
    params:
        options=setting(*ANALYSIS),
        code=code("run_tests"),
    log:
        "logs/{dataset}/tests.log",
    group:
        "render"
    threads: 1
    resources:
        mem_mb=growing(1000, 30),
        runtime=growing(5, 0.2),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/run_tests.py"
