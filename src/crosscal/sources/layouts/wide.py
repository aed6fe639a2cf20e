"""Wide tables: a column for each forecaster's probability, ensemble member, quantile or histogram bin."""

import math
import re
from collections import Counter
from collections.abc import Callable

import numpy as np
import pandas as pd

from crosscal.errors import InputError
from crosscal.forecasts.archive import listed
from crosscal.messages import Log
from crosscal.sources.layouts import records
from crosscal.sources.layouts.columns import Columns, spelling
from crosscal.sources.options import ReadOptions
from crosscal.sources.tabular.table import categorical

Spread = dict[str, dict[str, float | str]]  # for each heading used, the record fields that it stands for
_N = r"([+-]?\d*\.?\d+)"
_BINS = [
    (
        rf"(?:<=?|\u2264|below|under|less than|up to|t|[(\[]-inf[,;]) ?{_N}[)\]]?|{_N} or (?:less|lower|below)",
        "upper",
    ),
    (
        rf"(?:>=?|\u2265|above|over|more than|f) ?{_N}|{_N} ?(?:\+|or more|or higher|and over)"
        rf"|[(\[]{_N}[,;] ?\+?inf[)\]]",
        "lower",
    ),
    (rf"f?{_N} ?(?:to|-|\.\.|t) ?<?{_N}|\[{_N}[,;] ?{_N}[)\]]", "both"),
]
_ROW_NUMBERS = {"index", "row", "x", "id", "no", "rownames"}


def _bin(title: str) -> tuple[float, float] | None:
    text = title.lower().translate(str.maketrans("\u2212\u2013", "--", "%")).strip()
    if re.fullmatch(r"(fn?\d+_\d+)?(tn?\d+_\d+)?", text):  # the ECB's survey writes -0.5 to 0.4 as FN0_5T0_4
        text = text.replace("n", "-").replace("_", ".")
    elif not text.startswith(("[", "(")):
        text = text.replace(",", ".")
    for pattern, given in _BINS:
        if found := re.fullmatch(pattern, text):
            edges = [float(edge) for edge in found.groups() if edge]
            return {"upper": (-math.inf, edges[0]), "lower": (edges[0], math.inf)}.get(given, (edges[0], edges[-1]))
    return None


def _histogram(titles: list[str], forced: bool) -> Spread:
    bins = {title: edges for title in titles if (edges := _bin(title))}
    if not forced and not any(math.isfinite(high - low) for low, high in bins.values()):
        return {}
    return {title: {"bin_lower": low, "bin_upper": high} for title, (low, high) in bins.items()}


def _quantiles(titles: list[str], forced: bool) -> Spread:
    pattern = r"(q|p|quantile|percentile)?[_ ]?(\d*[.,]?\d+) ?(%)?"
    found = {title: m for title in titles if (m := re.fullmatch(pattern, title.lower()))}
    levels = [float(m[2].replace(",", ".")) for m in found.values()]
    counted = len(levels) != 99 and all(level.is_integer() for level in levels) and {1, 2, 3} <= set(levels)
    if not found or (not forced and (counted or len(found) < 2)):
        return {}
    scale = 100 if max(levels) > 1 else 1
    for title, m in found.items():
        if m[2].startswith("0") and m[2].isdigit() and len(m[2]) > 2:
            raise InputError(f"The heading '{title}' is ambiguous. Write levels as q0.025 or as q2.5.")
    named = {title: {"quantile_level": level / scale} for title, level in zip(found, levels, strict=True)}
    return {**named, **{title: {"quantile_level": 0.5} for title in titles if spelling(title) == "median"}}  # type: ignore[dict-item]


def _members(titles: list[str], forced: bool) -> Spread:
    stems = {title: m[1] for title in titles if (m := re.fullmatch(r"(.*?)[\W_]*\d+", title))}
    sizes = Counter(stems.values())
    stems = {title: stem for title, stem in stems.items() if sizes[stem] > 1}
    if len(set(stems.values())) > 1:
        return {title: {"key": title, "forecaster": stem} for title, stem in stems.items()}
    return {title: {"key": title} for title in (titles if forced else stems)}


def _probabilities(titles: list[str], forced: bool) -> Spread:
    return {title: {"forecaster": title} for title in titles}


# layout: the family, the parameter that the cells hold, and the reader of the headings
LAYOUTS: dict[str, tuple[str, str, Callable[[list[str], bool], Spread]]] = {
    "histogram": ("histogram", "probability", _histogram),
    "quantiles": ("quantile", "predicted", _quantiles),
    "members": ("sample", "predicted", _members),
    "probabilities": ("bernoulli", "probability", _probabilities),
}


def _candidates(columns: Columns, options: ReadOptions) -> tuple[list[str], bool]:
    """The columns that mostly hold numbers, and whether they look like probabilities of an event."""
    table = columns.table
    kept = ("period", "origin", "forecaster", "horizon", "observed", "as_of")
    taken = {*columns.series, *(columns.get(role) for role in kept)}
    titles = [title for title in table.columns if title not in taken]
    outcome = [title] if (title := columns.get("observed")) else []
    values, _ = table.numbers(titles + outcome, titles + outcome, options.decimal, Log())
    numeric = {
        t: v[~np.isnan(v)] for t, v in values.items() if 2 * np.isfinite(v).sum() > (table.text(t) != "").sum() / 2
    }
    inside = {title: np.mean((v >= 0) & (v <= 1)) for title, v in numeric.items()}
    counters = [t for t, v in numeric.items() if spelling(t) in _ROW_NUMBERS and len(np.unique(v.round())) == len(v)]
    titles = [title for title in titles if title in numeric and title not in counters]
    if outcome and outcome[0] in numeric:
        binary = np.isin(numeric[outcome[0]], (0, 1)).mean() > 0.9
    else:
        binary = all(inside[title] > 0.9 for title in titles) and not _members(titles, False)
    if binary and options.layout is None:  # a column such as the day's number is no probability
        titles = [title for title in titles if inside[title] > 0.5] or titles
    return titles, bool(binary)


def read_wide(columns: Columns, options: ReadOptions, log: Log) -> pd.DataFrame:
    table = columns.table
    titles, binary = _candidates(columns, options)
    tried = (
        [options.layout] if options.layout else ["probabilities"] if binary else ["histogram", "quantiles", "members"]
    )
    spreads = {name: LAYOUTS[name][2](titles, bool(options.layout)) for name in tried}
    layout = next((name for name in tried if spreads[name]), None)
    if layout is None:
        raise InputError(
            f"{table.name}: no forecasts found among the columns {listed(list(table.columns), 12)}. A long table "
            "needs a family's columns, such as mean and sd (name yours with --column mean=NAME). For a wide one, "
            f"give --layout {', '.join(LAYOUTS)}. Point forecasts cannot be tested."
        )
    (family, parameter, _), spread = LAYOUTS[layout], spreads[layout]
    log.note("layout", f"{table.name} is read as a wide table of {layout}: {listed(list(spread))}. See --layout.")
    roles = {role: title for role in ("horizon", "observed") if (title := columns.get(role))}
    if unused := [title for title in columns.others if title not in spread]:
        log.note("unused columns", f"columns not used: {listed(unused)}.", table.name)
        if layout in ("histogram", "members") and (lost := [t for t in unused if t in titles and re.search(r"\d", t)]):
            raise InputError(
                f"{table.name}: the heading '{lost[0]}' does not fit the other {layout}. Rename or remove it."
            )
    shares = [*spread] * (parameter == "probability") + [roles.get("horizon", "")]
    values, faults = table.numbers([*spread, *roles.values()], shares, options.decimal, log)
    rows = records.start(columns, faults)
    for role, title in roles.items():
        rows[role] = values[title]
    rows["origin"] = table.text(columns.get("origin"))
    owner = columns.get("forecaster")
    rows["forecaster"] = table.text(owner) if owner else records.constant("forecaster", len(table))
    cells = np.column_stack([values[title] for title in spread])
    if layout == "histogram":
        edges = sorted((fields["bin_lower"], fields["bin_upper"]) for fields in spread.values())
        if all(a[1] <= b[0] for a, b in zip(edges, edges[1:], strict=False)):  # type: ignore[operator]
            cells = np.where(np.isnan(cells) & ~np.isnan(cells).all(axis=1, keepdims=True), 0.0, cells)
    # Every row keeps its first cell even if empty, since it may still carry an outcome or a fault.
    row, column = np.nonzero(~np.isnan(cells) | (np.arange(len(spread)) == 0))
    frame = rows.iloc[row].reset_index(drop=True)
    frame[parameter] = cells[row, column]
    frame["family"] = categorical(frame[parameter].notna().to_numpy(int), ["", family])
    frame["key"] = records.constant("", len(frame))
    for name, field in pd.DataFrame(list(spread.values())).items():
        spread_out = categorical(column, list(field)) if name in ("key", "forecaster") else field.to_numpy()[column]
        both = name == "forecaster" and owner
        frame[name] = records.joined([frame[name].array, spread_out], len(frame)) if both else spread_out
    return frame
