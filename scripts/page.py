"""Render the report."""

from crosscal.disk import read_json, write_json
from crosscal.pipeline.bundle import published
from crosscal.pipeline.changes import changes_for_page
from crosscal.pipeline.fingerprint import versions
from crosscal.pipeline.job import logged, restore, restore_files, save
from crosscal.pipeline.reporting import all_results
from crosscal.report.page import Provenance, render_report
from crosscal.report.paper import beside_paper
from crosscal.sources.fetch.store import Store

snakemake = globals()["snakemake"]

with logged(snakemake.log[0]):
    inputs, settings = snakemake.input, snakemake.params.settings
    results = all_results(inputs.results)
    provenance = Provenance(
        settings,
        versions(),
        sources=[source for path in inputs.sources for source in read_json(path)],
        stale=[text for path in inputs.status if (text := read_json(path)["stale"])],
        comparison=beside_paper(results.tables, settings["inflation"]["series"], published),
    )
    if snakemake.params.history:
        provenance.changes = changes_for_page(Store(snakemake.config["update"]["store"]), restore(inputs.tables))
    figures = restore_files(inputs.figures)
    save(snakemake.output.page, {"index.html": render_report(results, figures, provenance, settings["alpha"])})
    write_json(snakemake.output.faults, results.faults)
