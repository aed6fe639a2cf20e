"""Set every outcome against its forecast without a random draw, as the sizes of faults and the fan charts need."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from crosscal.analysis.scored_tracks import ScoredTrack
from crosscal.distributions.base import Forecast
from crosscal.distributions.batches import batches
from crosscal.distributions.intervals import PitInterval
from crosscal.stats.normal_fit import ScoreRanges, ideal_moments

WIDEST = 0.9  # the share of the widest range that `stretch` and the fan chart use, if the forecast states one so narrow
PIT_BINS = 10
FAN = ["centre", "inner", "inner_lower", "inner_upper", "outer", "outer_lower", "outer_upper"]
GAPS = FREQUENCY_GAP, CATEGORY_GAP, LIKELIEST_GAP = "frequency_gap", "category_gap", "likeliest_gap"
PlacedColumns = dict[str | float, np.ndarray]  # each has the forecast as its last axis


def fan_columns(forecast: Forecast, ranges: dict[float, np.ndarray]) -> np.ndarray:
    """Give the columns FAN."""
    fan = np.full((len(FAN), len(forecast)), np.nan)
    inner, outer = fan[1], fan[4]
    for share in sorted(ranges, key=lambda share: share if share <= WIDEST else -share):  # the best comes last
        outer[ranges[share]] = share
    for share in sorted(ranges, key=lambda share: -abs(share - 0.5)):
        inner[ranges[share] & (share < outer)] = share
    shares = np.array(sorted(share for share in ranges if (inner == share).any() or (outer == share).any()))
    quantiles = forecast.filled_quantiles(np.r_[0.5, (1 - shares) / 2, (1 + shares) / 2].round(9), "ranks").T
    fan[0] = forecast.event_probability() if forecast.of_events else quantiles[0]
    for k, share in enumerate(shares):
        for row in (1, 4):
            np.copyto(fan[row + 1 : row + 3], quantiles[[1 + k, 1 + len(shares) + k]], where=fan[row] == share)
    return fan


def _held(interval: PitInterval, shares: np.ndarray) -> np.ndarray:
    """Give the chance (share, period) that each central range holds the PIT."""
    return (interval.shares_below((1 + shares) / 2) - interval.shares_below((1 - shares) / 2)).round(9)


def _doubt(forecast: Forecast, observed: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """Give how far ties leave the two moments of each normal score open, and then each of `_held`."""
    doubt, (rows, readings) = np.zeros((2 + len(shares), len(forecast))), forecast.tie_readings(observed)
    if len(rows):
        found = [np.vstack([ideal_moments(own.low, own.high), _held(own, shares)]) for own in readings]
        doubt[:, rows] = np.ptp(found, axis=0) / 2
    return doubt


def _gaps(forecast: Forecast, observed: np.ndarray) -> PlacedColumns:
    """Give what happened less what was expected, for events and for categories."""
    if forecast.of_events:
        return {FREQUENCY_GAP: observed - forecast.event_probability()}
    if not forecast.of_categories:
        return {}
    stated = forecast.category_probabilities()
    likeliest = stated >= stated.max(axis=1, keepdims=True) - 1e-12  # several may share the place
    came = likeliest[np.arange(len(stated)), observed.astype(int) - 1] / likeliest.sum(axis=1)
    return {CATEGORY_GAP: observed - forecast.centre(), LIKELIEST_GAP: came - stated.max(axis=1)}


def _columns(forecast: Forecast, observed: np.ndarray, resolution: float | None) -> PlacedColumns:
    """Place the outcomes of one family. The key of a range's column is its share."""
    interval = forecast.pit_interval(observed, resolution).with_pieces(3 if resolution else 1)
    ranges, tails = forecast.central_ranges(), forecast.tails()
    shares = np.array(list(ranges))
    doubt = _doubt(forecast, observed, shares)
    held = zip(ranges, np.stack([_held(interval, shares), doubt[2:]], axis=1), strict=True)
    return {
        "doubt": doubt[:2],
        "edges": (tails.extend(interval, observed, resolution) if tails else interval).edges.T,
        "weights": interval.weights.T,
        "stated_to": tails.stated_to if tails else np.full(len(forecast), np.inf),
        "interpolated": np.full(len(forecast), np.nan) if resolution else forecast.interpolated_score(observed),
        "below": interval.shares_below(np.arange(1, PIT_BINS) / PIT_BINS),
        "fan": fan_columns(forecast, ranges),
        "observed": observed,
        "moments": forecast.mean_and_sd(),
        "open": forecast.in_open_bin(observed),
        **_gaps(forecast, observed),
    } | {share: np.where(ranges[share], own, np.nan) for share, own in held}


class Placements:
    """The arrays have an entry for each forecast of the tracks, laid end to end as in their `Stack`."""

    def __init__(self, tracks: Sequence[ScoredTrack]) -> None:
        observed, columns = np.concatenate([track.observed for track in tracks]), PlacedColumns()
        for rows, forecast in batches(track.forecast for track in tracks):
            for name, values in _columns(forecast, observed[rows], tracks[0].resolution).items():
                if name not in columns:
                    columns[name] = np.full((*values.shape[:-1], len(observed)), np.nan)
                columns[name][..., rows] = values
        self.observed, self.interpolated, self.doubt = columns["observed"], columns["interpolated"], columns["doubt"]
        self.ranges = ScoreRanges(columns["edges"].T, columns["weights"].T, columns["stated_to"])
        self.fan = dict(zip(FAN, columns["fan"], strict=True))
        self.gaps = {name: columns[name] for name in GAPS if name in columns}  # NaN for the other families
        (self.mean, self.sd), self.in_open_bin = columns["moments"], columns["open"] == 1
        self._below = columns["below"]
        # For each central range, the chance that it holds the PIT and the doubt in that, or NaN where it is not stated
        self.held = {share: columns[share] for share in sorted(key for key in columns if isinstance(key, float))}

    @cached_property
    def needed_stretch(self) -> np.ndarray:
        """The factor by which the outer range must be widened about the median to reach the outcome, or NaN."""
        centre, error = self.fan["centre"], self.observed - self.fan["centre"]
        reach = np.where(error > 0, self.fan["outer_upper"] - centre, centre - self.fan["outer_lower"])
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            return np.where((error == 0) & ~np.isnan(reach), 0.0, abs(error) / np.maximum(reach, 0))

    def pit_counts(self, group: np.ndarray) -> Iterator[np.ndarray]:
        """Yield each group's expected count of PITs in one bin after another."""
        through = [np.bincount(group, below) for below in self._below]
        return iter(np.diff([0 * through[0], *through, np.bincount(group)], axis=0).round(9))
