rule figures:
    """The figures of a shard's illustrated panels, as PNG and PDF."""
    input:
        results=rules.tests.output[0],
        archive="work/{dataset}/archive.zip",
    output:
        directory("work/{dataset}/figures/{shard}"),
    params:
        options=setting("alpha"),
        code=code("figures"),
    log:
        "logs/{dataset}/figures-{shard}.log",
    threads: 1
    resources:
        mem_mb=growing(1000, (0.5, shard_rows)),
        runtime=growing(10, (2, shard_figure_sets)),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/figures.py"


rule draft:
    """All tables, as CSV and LaTeX, and the HTML page: the whole report, but not yet in reports/."""
    input:
        archives=expand("work/{dataset}/archive.zip", dataset=DATASETS),
        sources=expand("work/{dataset}/sources.json", dataset=DATASETS),
        overviews=expand("work/{dataset}/overview", dataset=DATASETS),
        shards=shard_results,
        figures=shard_figures,
        corrected=[f"work/{name}/corrected" for name, own in config["archives"].items() if own.get("correct")],
        status=expand("work/fetched/{source}.status.json", source=live_sources(config)),
    output:
        directory("work/_report"),
    params:
        settings=lambda wildcards: reported_settings(config),
        shards=config["shards"],
        history=config["update"]["history"],
        paper=published_hash("paper_inflation", "paper_cep"),
        code=code("report"),
    log:
        "logs/report.log",
    threads: 1
    resources:
        mem_mb=growing(1000, (15, all_pairs), (2, all_forecasts)),
        runtime=growing(10, (0.1, all_pairs), (0.01, all_forecasts)),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/report.py"


rule publish:
    """Put the finished files in reports/, so that a failed run leaves the last report alone."""
    input:
        rules.draft.output,
    output:
        report("reports/index.html", caption="../report/page.rst", category="Results"),
        report(
            expand("reports/tables/{name}.csv", name=MAIN_TABLES),
            caption="../report/table.rst",
            category="Results",
        ),
    log:
        "logs/publish.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=growing(300),
        runtime=growing(30),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/publish.py"
