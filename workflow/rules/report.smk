rule figures:
    """One dataset's figures, as PNG and PDF."""
    input:
        rules.tests.output,
    output:
        "work/{dataset}/figures.pickle",
    params:
        options=setting("alpha"),
        code=code("figures"),
    log:
        "logs/{dataset}/figures.log",
    group:
        "render"
    threads: 1
    resources:
        mem_mb=growing(600, 3),
        runtime=growing(10),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/figures.py"


rule tables:
    """All tables, as CSV and LaTeX."""
    input:
        results=expand(rules.tests.output, dataset=DATASETS),
        paper=ancient(published("paper_inflation")),
    output:
        "work/tables.pickle",
    params:
        inflation=config["inflation"]["series"],
        paper=published_hash("paper_inflation"),
        code=code("tables"),
    log:
        "logs/tables.log",
    group:
        "render"
    threads: 1
    resources:
        mem_mb=growing(600, 6),
        runtime=growing(5, 0.02),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/tables.py"


rule page:
    """The HTML report."""
    input:
        results=expand(rules.tests.output, dataset=DATASETS),
        tables=rules.tables.output[0],
        figures=expand(rules.figures.output, dataset=DATASETS),
        sources=expand("work/{dataset}/sources.json", dataset=DATASETS),
        status=expand(rules.download.output.status, source=live_sources(config)),
        paper=ancient(published("paper_inflation")),
    output:
        page="work/page.pickle",
        faults="work/faults.json",
    params:
        settings=lambda wildcards: reported_settings(config),
        history=config["update"]["history"],
        paper=published_hash("paper_inflation"),
        code=code("page"),
    log:
        "logs/page.log",
    group:
        "render"
    threads: 1
    resources:
        mem_mb=growing(600, 4),
        runtime=growing(5, 0.02),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/page.py"


rule publish:
    """Put the finished files in reports/, so that a failed run leaves the last report alone."""
    input:
        rules.page.output.page,
        rules.tables.output,
        expand(rules.figures.output, dataset=DATASETS),
    output:
        report("reports/index.html", caption="../report/page.rst", category="Results"),
        report(
            expand("reports/tables/{name}.csv", name=["tests", "cep_curves", "verdicts", "evalues", "scores"]),
            caption="../report/table.rst",
            category="Results",
        ),
    log:
        "logs/publish.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=growing(300, 2),
        runtime=growing(5),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/publish.py"
