rule simulate:
    """Simulate one chunk of a study's runs. Finished chunks are kept, so an interrupted study resumes."""
    input:
        seal=check_seal("simulate"),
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
        runtime=growing(5, (SLOWER, minutes("simulate"))),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/simulate.py"


rule report_simulations:
    """Set our Monte-Carlo rates beside the paper's, and draw its simulated figures."""
    input:
        chunks=study_chunks("paper"),
        seal=check_seal("report_simulations"),
    output:
        report("reports/simulations.html", caption="../report/page.rst", category="Simulations"),
        report("reports/tables/simulations.csv", caption="../report/table.rst", category="Simulations"),
    params:
        settings=config["simulations"],
        paper=published_hash("paper_simulations"),
        code=code("report_simulations"),
    log:
        "logs/simulation_report.log",
    threads: 1
    resources:
        mem_mb=growing(800),
        runtime=growing(10),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/report_simulations.py"


rule report_validity:
    """Report size and power for each type of forecast."""
    input:
        chunks=study_chunks("validity"),
        seal=check_seal("report_validity"),
    output:
        report("reports/validity.html", caption="../report/page.rst", category="Simulations"),
        report("reports/tables/validity.csv", caption="../report/table.rst", category="Simulations"),
    params:
        settings=config["simulations"],
        code=code("report_validity"),
    log:
        "logs/validity_report.log",
    threads: 1
    resources:
        mem_mb=growing(800),
        runtime=growing(5),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/report_validity.py"
