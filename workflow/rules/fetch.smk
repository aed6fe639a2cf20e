rule download:
    """Add a publisher's new files to the store, and list all that it holds. A failure is noted, not fatal."""
    output:
        vintages="work/fetched/{source}.json",
        status="work/fetched/{source}.status.json",
    log:
        "logs/download/{source}.log",
    localrule: True  # compute nodes often have no network
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    conda:
        ENVIRONMENT
    script:
        "../../scripts/download.py"
