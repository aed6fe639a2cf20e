"""Checks that an archive is plausible by its values, whichever layout it was read from.

These checks look for a misreading, and not for bad forecasts. So their limits lie far beyond any forecaster's error.
"""

import shlex
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from crosscal._utils.text import listed
from crosscal.archive.benchmark import BENCHMARK
from crosscal.archive.description import by_series
from crosscal.archive.model import Panel, Track
from crosscal.core.notes import Log
from crosscal.core.options import ReadOptions
from crosscal.io.doubts import doubt

FEWEST = 10  # forecasts, series or forecasters, before a pattern among them is more than chance
OTHER_SCALE = 10  # the factor between the sizes of forecasts and outcomes from which their units differ
FEW_VALUES = 10  # among so few possible outcomes, a good forecaster's median may always be right
MOST = 0.9


def _with_outcomes(panel: Panel, track: Track, levels: Sequence[float]) -> tuple[np.ndarray, np.ndarray]:
    """Give a track's known outcomes, and its quantiles (level, period) for them."""
    observed = panel.series.observed[track.index]
    known = np.flatnonzero(~np.isnan(observed))
    if not known.size:
        return np.zeros(0), np.zeros((len(levels), 0))
    with np.errstate(all="ignore"):
        return observed[known], track.forecast[known].quantile(levels).T


def _other_scale(panel: Panel, track: Track) -> str | None:
    """Say how the sizes of a track's forecasts and outcomes differ. None where too little is known to tell."""
    observed, quantiles = _with_outcomes(panel, track, [0.1, 0.5, 0.9])
    if len(observed) < FEWEST:
        return None
    if not np.isfinite(quantiles).all() or (quantiles[1] == quantiles[1, 0]).all():  # such as a stand-in of 0
        return ""
    outcome, centre, reach = np.sort(abs(observed)), np.sort(abs(quantiles[1])), np.sort(abs(quantiles).max(axis=0))
    middle, high = len(observed) // 2, int(MOST * (len(observed) - 1))
    larger = 0 < OTHER_SCALE * outcome[high] < centre[middle]
    # Logs may be less than ten times smaller than their outcomes, but then lie wholly below them and vary far less.
    logs = 0 < 2 * quantiles.max() < observed.min() and 0 < 4 * np.ptp(quantiles) < np.ptp(observed)
    if larger or logs or 0 < OTHER_SCALE * reach[middle] < outcome[middle]:
        return f"are about {centre[middle]:.3g} in size, and the outcomes about {outcome[middle]:.3g}"
    return ""


def check_scale(panels: Sequence[Panel], headings: Mapping[str, str], options: ReadOptions, log: Log) -> None:
    """Doubt a series whose forecasts are all on another scale than its outcomes, and note it of single forecasters."""
    found: dict[str, str] = {}
    for panel in panels if options.by_values else ():
        for name in panel.tracks.keys() - found.keys():  # each is judged at its nearest horizon
            if (told := _other_scale(panel, panel.tracks[name])) is not None:
                found[name] = told
    if not (odd := sorted(name for name, told in found.items() if told)):
        return
    series, source = panels[0].series, f" in {headings['observed']}" if "observed" in headings else ""
    text = f"the forecasts of {odd[0]} {found[odd[0]]}{source}, as if their units differed."
    text += f" So do those of {listed(odd[1:])}." * (len(odd) > 1)
    if len(odd) == len(found):
        advice = "Give both in one unit, or name the right outcomes with --column observed=NAME or --outcomes FILE."
        doubt("other scale", f"{text} {advice}", series.name, options, log)
    else:
        advice = "They are tested as they stand. If they are of another variable, keep the others with --forecasters."
        log.note("other scale", f"{text} {advice}", series.name)


def _tracks(panels: Sequence[Panel]) -> dict[str, list[tuple[Panel, Track]]]:
    """Gather the tracks of each forecaster in the source."""
    found: dict[str, list[tuple[Panel, Track]]] = {}
    for panel in panels:
        for name, track in panel.tracks.items():
            found.setdefault(name, []).append((panel, track))
    return found


def _is_the_outcome(own: Sequence[tuple[Panel, Track]]) -> bool:
    """Tell whether every median is the outcome itself. Where outcomes take few values, it must be certain too."""
    surprises = 0
    for panel, track in own:
        observed, quantiles = _with_outcomes(panel, track, [0.5, 1e-6, 1 - 1e-6])
        counts = np.unique(observed, return_counts=True)[1]
        equal = np.isclose(quantiles, observed, rtol=1e-7, atol=0)
        if not equal[0].all():
            return False
        if len(counts) > FEW_VALUES or equal.all():
            surprises += len(observed) - int(counts.max(initial=0))  # a constant outcome is easy to foresee
    return 2 * surprises >= FEWEST


def _set_aside_outcomes(
    panels: Sequence[Panel], tracks: dict[str, list[tuple[Panel, Track]]], place: str, options: ReadOptions, log: Log
) -> None:
    """Remove a "forecaster" who only repeats the outcome: given that rival, anyone would be rejected."""
    copies = sorted(name for name, own in tracks.items() if _is_the_outcome(own))
    if not copies:
        return
    text = f"every forecast of {listed(copies)} is centred on its outcome exactly, as no forecast could be."
    if options.doubts == "note" or len(copies) == len(tracks):
        log.note("outcome as forecaster", f"{text} Check which column holds the outcomes.", place)
        return
    log.note("outcome as forecaster", f"{text} So it is left out, and is no rival. --doubts note keeps it.", place)
    for name in copies:
        for panel, _ in tracks.pop(name):
            del panel.tracks[name]
            if not panel.tracks:
                panel.absent[name] = f"the forecasts of {name} equal the outcomes"


def _periods(own: Sequence[tuple[Panel, Track]]) -> set[int]:
    return {stamp for panel, track in own for stamp in panel.series.stamps[track.index].tolist()}


def _are_fragments(groups: Sequence[Sequence[tuple[Panel, Track]]]) -> bool:
    """Tell whether nearly all of many groups have one or two forecasts, each of periods of its own.

    A single round for many places is different: its series all have the same periods.
    """
    short = [own for own in groups if sum(len(track.index) for _, track in own) <= 2 * len(own)]
    periods = [found for found in map(_periods, short) if len(found) <= 2]
    return len(periods) >= max(MOST * len(groups), FEWEST) and len(set().union(*periods)) >= FEWEST


def _fragments(
    panels: Sequence[Panel], tracks: Mapping[str, Sequence[tuple[Panel, Track]]], headings: Mapping[str, str]
) -> Iterator[str]:
    series = [[(panel, track) for panel in own for track in panel.tracks.values()] for own in by_series(panels)]
    keys = list(dict.fromkeys(key for panel in panels for key in panel.series.keys))
    owners = [headings["forecaster"]] if "forecaster" in headings else []
    for what, groups, titles in (("series", series, keys), ("forecasters", list(tracks.values()), owners)):
        if titles and _are_fragments(groups):
            title = "NAME" if titles[1:] else shlex.quote(titles[0])
            yield (
                f"{' and '.join(titles)} would name {len(groups):,} {what}, nearly all with only one or two forecasts. "
                f"If it tells apart events, give --column event={title}. If it is only a label, give --column "
                f"unused={title}."
            )


def _loners(panels: Sequence[Panel], names: set[str]) -> list[str]:
    """List the forecasters who forecast nothing that another did."""
    alone = set(names)
    for panel in panels:
        own = {name: track.index for name, track in panel.tracks.items() if name in names}
        if alone & own.keys():
            count = np.bincount(np.concatenate(list(own.values())))
            alone -= {name for name in alone & own.keys() if (count[own[name]] > 1).any()}
    return sorted(alone) if len(names) > 1 else []


def check_archive(
    panels: Sequence[Panel], source: str, headings: Mapping[str, str], options: ReadOptions, log: Log
) -> None:
    """Look for the signs of a column that was given the wrong role."""
    if not options.by_values:
        return
    tracks = _tracks(panels)
    if options.benchmark:
        tracks.pop(BENCHMARK, None)
    for text in _fragments(panels, tracks, headings):
        doubt("fragments", text, source, options, log)
    _set_aside_outcomes(panels, tracks, source, options, log)
    if alone := _loners(panels, set(tracks)):
        title = headings.get("forecaster")
        cure = f" If {title} names no forecasters, give --column series={shlex.quote(title)}." if title else ""
        log.note(
            "no shared forecasts",
            f"no one else forecast any series, period and horizon that {listed(alone)} did, so no rival can be set "
            f"against them. Check that all date their periods and count their horizons alike.{cure}",
            source,
        )
