"""crosscal: is a probabilistic forecaster calibrated, given what its rivals said?"""

from snakemake.utils import min_version

min_version("9.27")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/resources.smk"
include: "workflow/rules/fetch.smk"
include: "workflow/rules/read.smk"
include: "workflow/rules/overview.smk"
include: "workflow/rules/tests.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/simulations.smk"


onstart:
    check_reports()
    LogHandler.dag = workflow.dag


rule all:
    """The report, with its tables and figures."""
    input:
        rules.publish_report.output,
        rules.write_report.output,
    default_target: True


rule fetch:
    """The downloads that the settings ask for."""
    input:
        expand(rules.download.output, source=live_sources(config)),


rule forecasts:
    """Every archive, read and checked but not yet tested."""
    input:
        expand("work/{dataset}/archive.zip", dataset=DATASETS),


rule simulations:
    """Every Monte-Carlo table and simulated figure of the paper."""
    input:
        rules.report_simulations.output,


rule validity:
    """Size and power for each type of forecast, and under repeated looks."""
    input:
        rules.report_validity.output,
