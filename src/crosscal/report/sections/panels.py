"""Lays out the tests of each series at each horizon."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np

from crosscal._utils.text import listed, natural_key
from crosscal.core.notes import Note, condensed
from crosscal.report.gallery import Gallery, Picture
from crosscal.report.matrices import DASH, MARK, About, Cell, Matrix, cells, number, p_cell
from crosscal.report.sections.overview import who_helps
from crosscal.results.contents import PanelInfo, Results
from crosscal.results.summary.phrases import sentence
from crosscal.results.view import TEST_NAMES, View, rejected_levels_text, views_of

MOST_TESTS = 60_000  # rows of tests.csv whose matrices are on the page, so that it opens at once
MARKS = {"rejected": ("r", MARK), "implied": ("i", "\u25b2"), "unadjusted only": ("u", "\u25cb")}
TEST_TERMS = {"sra_crps": "sra", "sra_dss": "sra", "evalue_recent": "evalue"}  # the other tests are terms themselves
ABOUT_REPLICATES = ("few replicates", "coarse bootstrap")  # kinds of remark, which stand by the tables of CEP
CORNER = "Given \u2193 Forecaster \u2192"
Found = dict[tuple[str, str, str], Cell]  # by test, forecaster and reference
TestCounts = Mapping[tuple[str, int, str], int]  # the rows of the table `tests`, by series, horizon and test


@dataclass
class PanelSection:
    slug: str
    title: str
    info: PanelInfo
    span: str
    tables: list[Matrix]
    remarks: list[str]
    pictures: list[Picture]
    each_test: Matrix | None


@dataclass
class SeriesSection:
    name: str
    label: str
    across_horizons: list[tuple[str, Matrix]]  # each with its forecaster
    panels: Iterator[PanelSection]


def _rows(view: View, table: str) -> Iterator[Any]:
    """Go through a table's rows. As Python's objects they come several times as fast as from Arrow's text."""
    return view.table(table).astype(object).itertuples(index=False)


def _cells(view: View) -> Found:
    """Write each result as a marked p-value, by test, forecaster and reference."""
    judged = {(r.test, r.forecaster, r.reference): r for r in _rows(view, "verdicts")}
    found = {}
    for row in _rows(view, "tests"):
        key = row.test, row.forecaster, row.reference
        kind, mark = MARKS.get(judged[key].verdict, ("", "")) if key in judged else ("", "")
        hint = row.note if math.isnan(row.p_value) else f"n = {row.n}"
        if key in judged and judged[key].follows_from:
            hint += f"; follows from the rejection given {view.members(judged[key].follows_from)}"
        missing = "too short" if row.note.startswith("too short") else "not run"
        cell = Cell(missing, "n") if math.isnan(row.p_value) else p_cell(row.p_value)
        found[key] = cell._replace(text=f"{mark} {cell.text}".strip(), kind=kind or cell.kind, hint=hint)
    return found


def _given(view: View, reference: str) -> str:
    members = view.info.references[reference]
    return " + ".join(members) if 0 < len(members) < max(len(view.info.forecasters), 3) else view.members(reference)


def _set_rows(view: View) -> list[tuple[str, dict[str, str]]]:
    """Give the row titles, and the reference set that each means for each forecaster."""
    info = view.info
    if not info.selection:
        return [(_given(view, label), dict.fromkeys(info.forecasters, label)) for label in info.references]
    labels, names = {members: label for label, members in info.references.items()}, _names(view)
    rows: list[tuple[str, dict[str, tuple[str, ...]]]]
    rows = [("no forecaster", dict.fromkeys(names, ())), ("itself", {name: (name,) for name in names})]
    for rival in names:
        others = [name for name in names if name != rival]
        rows.append((rival, dict.fromkeys(others, (rival,))))
        rows.append((f"{rival} + itself", {name: tuple(sorted((name, rival))) for name in others}))
    rows.append((f"all {len(names)}", dict.fromkeys(names, tuple(sorted(names)))))
    return [(title, {name: labels[members] for name, members in own.items()}) for title, own in rows]


def _tests_run(views: Sequence[View]) -> list[str]:
    run = {test for view in views for test in view.table("tests")["test"].unique()}
    return [test for test in TEST_NAMES if test in run]


def _names(view: View) -> list[str]:
    return sorted(view.info.forecasters, key=natural_key)


def _test_matrix(test: str, caption: str, head: list[str], rows: list[list[Cell]], views: Sequence[View]) -> Matrix:
    """Make a table of one test's p-values. That of CEP says whether its replicates were too few to reject."""
    remarks = [note for view in views for note in view.info.remarks if test == "cep" and note.kind in ABOUT_REPLICATES]
    warnings = {note.kind: sentence(note.text) for note in remarks}  # the longest horizon's serve for all
    terms = [TEST_TERMS.get(test, test), "given", "marks"]
    return Matrix(caption, head, rows, source="tests", terms=terms, warnings=list(warnings.values()))


def _verdict_matrices(view: View, found: Found) -> Iterator[Matrix]:
    names, tests, sets = _names(view), view.table("tests"), _set_rows(view)
    for test in _tests_run([view]):
        rows = [[Cell(title), *(found.get((test, n, own.get(n, "")), Cell()) for n in names)] for title, own in sets]
        if test in ("sra_crps", "sra_dss", "marginal"):  # these apply to few reference sets
            rows = [row for row in rows if any(cell.kind != "n" and cell.text for cell in row[1:])]
        if rows and (tests["p_value"][tests["test"] == test].notna().any() or test in ("cep", "lra")):
            caption = f"{TEST_NAMES[test]} p-values{' (unreliable; no verdict)' * (test == 'marginal')}"
            matrix = _test_matrix(test, caption, [CORNER, *names], rows, [view])
            matrix.by_forecaster = True
            yield matrix


def _profiles(view: View) -> Iterator[Matrix]:
    """Lay out the Feinberg-Stewart test of probability forecasts."""
    table, names = view.table("feinberg_stewart"), _names(view)
    if found := {(r.forecaster, r.reference): f"{r.failed} of {r.profiles}" for r in table.itertuples()}:
        rows = [cells([title, *(found.get((n, own.get(n)), "") for n in names)]) for title, own in _set_rows(view)]
        caption, terms = "Feinberg-Stewart test: profiles that fail", ["profile", "given"]
        yield Matrix(caption, [CORNER, *names], rows, by_forecaster=True, source="feinberg_stewart", terms=terms)


def _horizon_matrices(views: Sequence[View], found: Sequence[Found]) -> Iterator[tuple[str, Matrix]]:
    """Set each forecaster's horizons in one series against the reference sets."""
    sets, tests = [dict(_set_rows(view)) for view in views], _tests_run(views)
    horizons = [Cell(str(view.info.horizon), link=view.slug) for view in views]
    for name in sorted({name for view in views for name in view.info.forecasters}, key=natural_key):
        titles = list(dict.fromkeys(title for own in sets for title, labels in own.items() if name in labels))
        for test in (test for test in tests if test in ("cep", "lra", "moments", "evalue")):
            body = [
                [results.get((test, name, own.get(title, {}).get(name, "")), Cell()) for title in titles]
                for results, own in zip(found, sets, strict=True)
            ]
            if len(titles) <= len(views):
                head = ["Horizon \u2193 Given \u2192", *titles]
                rows = [[horizon, *row] for horizon, row in zip(horizons, body, strict=True)]
            else:
                head = ["Given \u2193 Horizon \u2192", *(horizon.text for horizon in horizons)]
                rows = [[Cell(title), *column] for title, column in zip(titles, zip(*body, strict=True), strict=True)]
            yield name, _test_matrix(test, f"{name}: {TEST_NAMES[test]} p-values", head, rows, views)


def _scores(view: View) -> Iterator[Matrix]:
    scores = view.table("scores")
    if rows := sorted(scores.itertuples(), key=lambda row: natural_key(row.forecaster)):
        yield Matrix(
            "Mean scores",
            ["Forecaster", "Forecasts", "CRPS", "Log score"],
            [cells([row.forecaster, f"{row.n:,}", number(row.crps), number(row.log_score)]) for row in rows],
            about=[About(row.forecaster) for row in rows],
            source="scores",
            terms=["crps", "log"],
            note="; ".join(["Lower is better", *filter(None, scores["note"].unique())]) + ".",
        )


def _each_test(view: View, alpha: float) -> Matrix:
    """List the parts of LRA, the levels that CEP rejects, and which rejection follows from which."""
    found = {(r.forecaster, r.reference, r.test): r for r in _rows(view, "tests")}
    curves = view.table("cep_curves")
    groups, rejects = curves.groupby(["forecaster", "reference"]).indices, curves["p_adjusted"].to_numpy() <= alpha
    follows: dict[tuple[str, str], dict[str, list[str]]] = {}
    for r in _rows(view, "verdicts"):
        if r.follows_from:
            follows.setdefault((r.forecaster, r.reference), {}).setdefault(r.follows_from, []).append(
                TEST_NAMES[r.test]
            )
    keys, rows = sorted(dict.fromkeys(key[:2] for key in found), key=lambda key: natural_key(key[0])), []
    for key in keys:
        lra: list[Any] = [found.get((*key, test)) for test in ("lra_f", "lra_ad", "lra")]
        levels = "none" if key in groups else DASH
        if key in groups and rejects[groups[key]].any():
            levels = rejected_levels_text(curves.iloc[groups[key]], alpha, 10)
        sources = [f"{view.members(label)} ({', '.join(tests)})" for label, tests in follows.get(key, {}).items()]
        n = max(found[(*key, test)].n for test in TEST_NAMES if (*key, test) in found)
        p_values = [p_cell(row.p_value if row else np.nan) for row in lra]
        words = [Cell(levels, "t"), Cell("; ".join(sources), "t")]
        rows.append(cells([key[0], _given(view, key[1]), f"{n:,}", *p_values, *words]))
    head = ["Forecaster", "Given", "Forecasts", "LRA F", "LRA AD", "LRA"]
    head += ["Levels rejected by CEP", "Follows from the rejection given"]
    about = [About(name) for name, _ in keys]
    return Matrix("", head, rows, 2, about, source="tests", terms=["lra", "cep", "given"])


def _remarks(view: View) -> list[str]:
    """Say why tests did not run, what their caveats are, and which periods were left out, and of which forecasters."""
    tests, everyone = view.table("tests"), set(view.info.forecasters)
    noted, remarks = defaultdict(set), []
    for note, name in zip(tests["note"].tolist(), tests["forecaster"].tolist(), strict=True):
        noted[note].add(name)
    for message, count in sorted(view.info.remarks.items(), key=lambda item: -item[1]):
        names = {name for note, own in noted.items() if message.text in note for name in own}
        if names and message.kind not in ABOUT_REPLICATES:
            who = "Every forecaster" if names == everyone and len(names) > 2 else listed(sorted(names, key=natural_key))
            text = f"{'not run: ' * (message.kind == 'not run')}{message.text.rstrip('.')}"
            remarks.append(Note(message.kind, f"{who}: {text} ({count:,} test{'s' * (count > 1)})."))
    for (name, reason), rows in view.table("omitted").groupby(["forecaster", "reason"]):
        remarks.append(Note(reason, f"{name}: {reason} for {listed(list(rows['period']), 4)}."))
    return condensed(remarks, "in the CSV tables")


def _panel(view: View, found: Found, gallery: Gallery, alpha: float) -> PanelSection:
    periods = sorted(view.table("pit")["period"].unique(), key=view.info.times.__getitem__)
    helps = who_helps(view.table("information"), "information")
    return PanelSection(
        view.slug,
        view.title,
        view.info,
        f"{len(periods):,} periods, {periods[0]} to {periods[-1]}" if periods else "no periods to test",
        [*_verdict_matrices(view, found), *_scores(view), *helps, *_profiles(view)],
        _remarks(view),
        gallery.of_panel(view),
        _each_test(view, alpha) if view.info.illustrated else None,
    )


def panels_that_fit(panels: Iterable[PanelInfo], tests: TestCounts) -> Iterator[PanelInfo]:
    """Choose as many of the panels as a page can hold."""
    room, sizes = MOST_TESTS, Counter[tuple[str, int]]()
    for (series, horizon, _), size in tests.items():
        sizes[series, horizon] += size
    for info in panels:
        room -= sizes[info.series, info.horizon]
        if room >= 0 or info.illustrated:
            yield info


def _series_section(views: list[View], gallery: Gallery, alpha: float) -> SeriesSection:
    found = [_cells(view) for view in views]
    across = len(views) > 1 and any(view.info.illustrated for view in views)
    panels = (_panel(view, cells, gallery, alpha) for view, cells in zip(views, found, strict=True))
    matrices = list(_horizon_matrices(views, found)) if across else []
    return SeriesSection(views[0].info.series, views[0].label, matrices, panels)


def series_sections(
    results: Results, panels: Iterable[PanelInfo], gallery: Gallery, alpha: float
) -> Iterator[SeriesSection]:
    """Give a section for each series. A hub's is large, so each is made only when the page comes to it."""
    for _, views in groupby(views_of(results, panels), lambda view: view.info.series):
        yield _series_section(list(views), gallery, alpha)
