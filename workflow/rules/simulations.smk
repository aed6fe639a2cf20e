rule simulate:
    """One share of a study's runs. Finished shares are kept, so an interrupted study resumes."""
    output:
        "work/studies.{study}/{chunk}.parquet",
    params:
        settings=study_settings,
        code=code("simulate"),
    log:
        "logs/simulate/{study}-{chunk}.log",
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5, (SLOWER, study_minutes)),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/simulate.py"


rule simulation_report:
    """Our Monte-Carlo rates beside the paper's, and its simulated figures."""
    input:
        chunks=study_chunks("paper"),
        paper=ancient(published("paper_simulations")),
    output:
        report("reports/simulations.html", caption="../report/page.rst", category="Simulations"),
        report("reports/tables/simulations.csv", caption="../report/table.rst", category="Simulations"),
    params:
        settings=config["simulations"],
        paper=published_hash("paper_simulations"),
        code=code("simulation_report"),
    log:
        "logs/simulation_report.log",
    threads: 1
    resources:
        mem_mb=growing(800),
        runtime=growing(10),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/simulation_report.py"


rule validity_report:
    """Size and power for each type of forecast."""
    input:
        study_chunks("validity"),
    output:
        report("reports/validity.html", caption="../report/page.rst", category="Simulations"),
        report("reports/tables/validity.csv", caption="../report/table.rst", category="Simulations"),
    params:
        settings=config["simulations"],
        code=code("validity_report"),
    log:
        "logs/validity_report.log",
    threads: 1
    resources:
        mem_mb=growing(800),
        runtime=growing(5),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/validity_report.py"
