"""What a reader of an overall verdict should know."""

from collections.abc import Iterator, Sequence

from crosscal.analysis.pooled.evidence import Evidence
from crosscal.analysis.pooled.records import Record

FEW_DATES = 10  # that do not overlap
MANY_TIES = 0.25


def why_not_rejected(records: Sequence[Record]) -> Iterator[str]:
    """What may hide a fault."""
    if (dates := max(record.layout.date_shares.sum() for record in records)) < FEW_DATES:
        yield f"the record is worth only {max(dates, 1):.0f} separate dates, so only a gross fault could show"
    tied = sum(int((record.score_bounds[0] < record.score_bounds[1]).sum()) for record in records)
    if (share := tied / sum(len(record.scores) for record in records)) > MANY_TIES:
        yield f"{share:.0%} of outcomes equal a quantile, and were read in its favour"


def why_rejected(records: Sequence[Record], evidence: Evidence) -> Iterator[str]:
    """What may explain a rejection, in the place where the evidence lies."""
    tracks = [
        track
        for record in records
        for panel, track in zip(record.panels, record.tracks, strict=True)
        if record.horizon == evidence.horizon and evidence.series in ("", panel.series.name)
    ]
    if never := sum(int(track.impossible.sum()) for track in tracks):
        yield f"it gave probability 0 to {never:,} of the outcomes"
