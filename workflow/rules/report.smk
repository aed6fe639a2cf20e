rule draw_figures:
    """Draw the figures of a shard's illustrated panels, as PNG and PDF."""
    input:
        results=rules.run_tests.output[0],
        archive="work/{dataset}/archive.zip",
        seal=check_seal("draw_figures"),
    output:
        directory("work/{dataset}/figures/{shard}"),
    params:
        alpha=OPTIONS.alpha,
        code=code("draw_figures"),
    log:
        "logs/{dataset}/figures-{shard}.log",
    threads: 1
    resources:
        mem_mb=growing(1000, (0.5, shard_rows)),
        runtime=growing(10, (2, shard_figure_sets)),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/draw_figures.py"


rule write_table:
    """Write one of the largest tables in all its forms, from the results of all shards."""
    input:
        shards=shard_results,
        seal=check_seal("write_table"),
    output:
        directory("work/_tables/{table}"),
    params:
        shards=shard_results,
        code=code("write_table"),
    log:
        "logs/table-{table}.log",
    threads: 2
    resources:
        mem_mb=growing(1000),
        runtime=growing(10, (1, shard_count)),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/write_table.py"


rule write_report:
    """Write all tables and the page as a draft, which is the whole report but not yet in reports/."""
    input:
        archives=expand("work/{dataset}/archive.zip", dataset=DATASETS),
        sources=expand("work/{dataset}/sources.json", dataset=DATASETS),
        overviews=expand("work/{dataset}/overview", dataset=DATASETS),
        fans=step_results(Stage.BY_SERIES),
        shards=shard_results,
        tables=table_folders,
        figures=shard_figures,
        corrected=[
            f"work/{name}/corrected"
            for name, own in config["archives"].items()
            if own.get("correct") or own.get("combine")
        ],
        status=expand("work/fetched/{source}.status.json", source=live_sources(config)),
        seal=check_seal("write_report"),
    output:
        directory("work/_report"),
    params:
        settings=lambda wildcards: reported_settings(config),
        shards=config["shards"],
        history=config["update"]["history"],
        paper=published_hash("paper_inflation", "paper_cep"),
        code=code("write_report"),
    log:
        "logs/report.log",
    threads: 1
    resources:
        mem_mb=growing(1500, (8, all_tracks), (14, illustrated_pairs)),
        runtime=growing(10, (0.1, all_pairs), (0.01, all_forecasts)),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/write_report.py"


rule publish_report:
    """Put the finished files in reports/, so that a failed run leaves the last report alone."""
    input:
        draft=rules.write_report.output[0],
        seal=check_seal("publish_report"),
    output:
        report("reports/index.html", caption="../report/page.rst", category="Results"),
        report(
            expand("reports/tables/{name}.csv", name=MAIN_TABLES),
            caption="../report/table.rst",
            category="Results",
        ),
    params:
        code=code("publish_report"),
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
        "../../scripts/publish_report.py"
