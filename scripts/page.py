"""Render the report."""

from crosscal.disk import read_json, write_json
from crosscal.pipeline.fingerprint import versions
from crosscal.pipeline.history import changes, last_different
from crosscal.pipeline.job import logged, restore, restore_files, save
from crosscal.pipeline.reporting import all_results, beside_paper
from crosscal.report.changes import change_lines
from crosscal.report.page import Provenance, render_report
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
        comparison=beside_paper(results, inputs.paper, settings["inflation"]["series"]),
    )
    if snakemake.params.history:
        store, tables = Store(snakemake.config["update"]["store"]), restore(inputs.tables)
        found = changes(store, tables, settings["alpha"], last_different(store, tables))
        provenance.changes = {"since": found["since"], "lines": change_lines(found)}
    figures = restore_files(inputs.figures)
    save(snakemake.output.page, {"index.html": render_report(results, figures, provenance, settings["alpha"])})
    write_json(snakemake.output.faults, results.faults)
