"""Defines the archive: forecasts and outcomes that have been read and checked."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from crosscal.archive import frame, selection
from crosscal.archive.description import Reading, describe_selection, reading_text
from crosscal.archive.panel import Panel, Releases, Series, Track
from crosscal.core.notes import Note, beyond_reading, condensed
from crosscal.core.options import CombinationOptions, ReadOptions

__all__ = ["Archive", "Hub", "Panel", "Reading", "Releases", "Series", "SourceColumns", "Track"]


@dataclass(frozen=True)
class Hub:
    """Where an archive's hub is, and how its model files are headed. Each series has its other task ids as `keys`."""

    folder: Path
    legacy: bool  # older than the hubverse: its files write the horizon into the target, as in "2 wk ahead inc case"
    columns: dict[str, str]  # the heading for each of origin, period, horizon, round_id, output_type, output_type_id
    # and predicted, where the files have one
    other_columns: list[str]  # headings that were not read, such as task ids that follow from others


@dataclass(frozen=True, eq=False)
class SourceColumns:
    """How a source heads its periods and origins, and what its cells held, so that a result can be joined to it."""

    period: str | None = None  # None where no single column gives it, like the next
    origin: str | None = None
    # For these and the series' columns in a DataFrame: each number or date, by its text
    values: Mapping[str, pd.Series] = field(default_factory=dict)


@dataclass(repr=False)
class Archive:
    """Forecasts and their outcomes, read and checked once. `crosscal.read` makes one.

    An archive prints as `crosscal check` does: how its source was read, and what it holds.

    Attributes
    ----------
    panels : list of Panel
        The forecasts of each series at each horizon.
    notes : list of Note
        What was skipped or assumed.
    faults : list of str
        Bad input that kept a series from being tested.
    credits : list of str
        The acknowledgements that the publishers of the data ask for.
    reading : Reading or None
        How the source was read.
    name : str
        The dataset's name in a project.
    hub : Hub or None
        The hub that the forecasts came from, if any.
    absent : dict
        Forecasters who are in no panel, though they were asked for or have a folder in the hub, each with the reason.
    options : ReadOptions
        The options that it was read with.
    sources : list of dict
        The `name` and `sha256` of each file or folder that it was read from.
    source_columns : SourceColumns
        The source's own headings for the period and the origin.
    made_by : str
        "correct" or "combine" for the results of those methods, and empty for an archive that was read.

    Examples
    --------
    >>> import crosscal
    >>> archive = crosscal.read(pd.DataFrame(
    ...     {"period": [1, 2, 1, 2], "forecaster": list("AABB"), "mean": 0.0, "sd": 1.0, "observed": [0.3, -1.1] * 2}
    ... ))
    >>> archive.forecasters, archive.horizons
    (['A', 'B'], [1])
    """

    panels: list[Panel]
    notes: list[Note] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    credits: list[str] = field(default_factory=list)
    reading: Reading | None = None
    name: str = ""
    hub: Hub | None = None
    absent: dict[str, str] = field(default_factory=dict)
    options: ReadOptions = field(default_factory=ReadOptions)
    sources: list[dict[str, Any]] = field(default_factory=list)
    source_columns: SourceColumns = SourceColumns()
    made_by: Literal["", "correct", "combine"] = ""

    @property
    def series(self) -> list[str]:
        """The names of the series, as `sel` and the tables of results write them."""
        return list(dict.fromkeys(panel.series.name for panel in self.panels))

    @property
    def horizons(self) -> list[int]:
        """The horizons, in ascending order."""
        return sorted({panel.horizon for panel in self.panels})

    @property
    def forecasters(self) -> list[str]:
        """The names of the forecasters, in alphabetical order."""
        return sorted({name for panel in self.panels for name in panel.forecasters})

    def sel(
        self,
        *,
        series: str | Iterable[str] | None = None,
        horizons: int | Iterable[int] | None = None,
        forecasters: str | Iterable[str] | None = None,
    ) -> Archive:
        """Select some series, horizons or forecasters. This archive stays as it is.

        Parameters
        ----------
        series : str or list of str, optional
            Whole names, or parts of names: `["US", "02", "cases"]` selects the cases of two locations.
        horizons : int or list of int, optional
            Horizons, as the source labels them.
        forecasters : str or list of str, optional
            Names of forecasters. The others are no longer rivals either.

        Returns
        -------
        Archive
            The forecasts that match all three. An argument that is left out or empty matches everything.

        Raises
        ------
        InputError
            If a name is not in the archive, or no forecast matches.

        Examples
        --------
        >>> import crosscal
        >>> table = pd.DataFrame({"location": ["US", "02"], "period": 1, "mean": 0.0, "sd": 1.0, "observed": 0.3})
        >>> archive = crosscal.read(table)
        >>> archive.sel(series="US").series, archive.series
        (['US'], ['02', 'US'])
        """
        chosen = selection.Selection.of(series, horizons, forecasters)
        panels = chosen.apply(self.panels, self.absent)
        reading = self.reading
        return replace(
            self,
            panels=panels,
            notes=selection.notes_kept(self.notes, self.panels, panels),
            faults=selection.faults_kept(self.faults, self.panels, panels),
            absent=chosen.absent(self.absent, panels),
            credits=list(self.credits),
            reading=describe_selection(reading, str(chosen), panels) if reading else None,
        )

    def to_frame(self) -> pd.DataFrame:
        """Give the forecasts and outcomes as one tidy table, which `crosscal.read` reads back.

        Returns
        -------
        pandas.DataFrame
            A row for each forecast, or for each of its quantiles, draws, bins or components. The columns are:

            - `series` and the source's own columns that identify it, unless the series has no name;
            - `period`, `horizon` and `forecaster`, with `event_name`, `origin` and `round_id` where they are known;
            - `family`, that family's columns, and `observed`;
            - how time was read: `steps_ahead`, `overlap_steps` and `period_unit`;
            - `from_past`, if any forecaster is marked as fitted to past outcomes.

            Rows with no forecaster hold the outcomes that nobody forecast and, where the source dates them, every
            release of an outcome, with its date in `as_of`. Forecasts that were skipped in reading are not included.

        Examples
        --------
        >>> import crosscal
        >>> table = pd.DataFrame({"period": [1, 2], "q10": [-1.3, -1.2], "q90": [1.3, 1.4], "observed": [0.3, -1.1]})
        >>> crosscal.read(table).to_frame()[["period", "quantile_level", "predicted", "observed"]]
          period  quantile_level  predicted  observed
        0      1             0.1       -1.3       0.3
        1      1             0.9        1.3       0.3
        2      2             0.1       -1.2      -1.1
        3      2             0.9        1.4      -1.1
        """
        return frame.to_frame(self.panels)

    def correct(
        self,
        forecaster: str,
        *,
        given: Sequence[str] | str | None = None,
        score_scale: Literal["natural", "log"] = "natural",
        floor: float | Literal["auto", "none"] | None = "auto",
        quantile_levels: Sequence[float] = (),
    ) -> Archive:
        """Recalibrate one forecaster's forecasts, each on what was known when it was made.

        Parameters
        ----------
        forecaster : str
            Whose forecasts to correct.
        given : list of str, optional
            The rivals whose forecasts are used too. By default all are, and with `[]` or "none" no one is.
        score_scale, floor, quantile_levels
            As for `crosscal.correct`.

        Returns
        -------
        Archive
            The corrected forecasts alone, with their outcomes. `crosscal.correct` gives them as a table.

        Examples
        --------
        >>> import crosscal, pandas as pd
        >>> table = pd.DataFrame({"period": range(60), "forecaster": "A", "mean": 0, "sd": 1, "observed": [1, 3] * 30})
        >>> crosscal.read(table).correct("A").forecasters
        ['A-corrected']
        """
        from crosscal.api import correct_archive

        options = {"score_scale": score_scale, "floor": floor, "quantile_levels": quantile_levels}
        return correct_archive(self, forecaster, given, options)

    def combine(
        self,
        *,
        name: str = CombinationOptions.name,
        members: Sequence[str] = (),
        exclude: Sequence[str] = (),
        floor: float | Literal["auto", "none"] | None = "auto",
        quantile_levels: Sequence[float] = (),
    ) -> Archive:
        """Make one forecaster from many, weighting each by the scores that were known when the forecast was made.

        Parameters
        ----------
        name : str, default "crosscal-ensemble"
            The name of the combined forecaster.
        members : list of str, optional
            The forecasters to combine. By default all are, except a hub's own ensembles and baselines.
        exclude : list of str, optional
            Forecasters to leave out of the members.
        floor, quantile_levels
            As for `crosscal.combine`.

        Returns
        -------
        Archive
            The combined forecasts alone, with their outcomes. `crosscal.combine` gives them as a table.

        Examples
        --------
        >>> import crosscal, pandas as pd
        >>> table = pd.DataFrame({"period": range(60), "sd": 1, "observed": [1, 3] * 30})
        >>> both = pd.concat([table.assign(forecaster="A", mean=2), table.assign(forecaster="B", mean=0)])
        >>> crosscal.read(both).combine(name="ours").forecasters
        ['ours']
        """
        from crosscal.api import combined_archive

        chosen = {"name": name, "members": members, "exclude": exclude}
        return combined_archive(self, chosen | {"floor": floor, "quantile_levels": quantile_levels})

    def to_hub(
        self, folder: str | PathLike[str], *, round: str | int = "newest", name: str | None = None
    ) -> list[Path]:
        """Write the forecasts as submission files for the hub that they were read from.

        The files follow the hub's tasks.json and admin.json, and are checked before any is written. A model that has
        no metadata gets a draft to fill in. No file is ever replaced that crosscal did not write.

        Parameters
        ----------
        folder : path
            The folder in which each model gets its own, TEAM-MODEL. It may be the model-output of the hub's clone.
        round : str, default "newest"
            A round's id, or "newest" for the last one that has a forecast, or "all".
        name : str, optional
            The model's name, TEAM-MODEL, if the archive has one forecaster. By default it is the forecaster's own,
            and for a correction it ends in _corrected or _cal.

        Returns
        -------
        list of pathlib.Path
            A file for each model and round. What had to be left out, rounded or bounded comes as a `CrosscalWarning`.

        Raises
        ------
        InputError
            If the hub would accept no file, as when it requires a forecast that nobody made, or a file would be lost.

        Examples
        --------
        >>> import crosscal, json, pathlib, tempfile, pandas as pd
        >>> hub = pathlib.Path((scratch := tempfile.TemporaryDirectory()).name)
        >>> for part in ("hub-config", "model-output/lab-model", "target-data"):
        ...     (hub / part).mkdir(parents=True)
        >>> ids = {"origin_date": {"optional": ["2026-01-03"]}, "target_end_date": {"optional": ["2026-01-10"]}}
        >>> task = {"task_ids": ids, "output_type": {"quantile": {"output_type_id": {"required": [0.25, 0.75]}}}}
        >>> rounds = [{"round_id_from_variable": True, "round_id": "origin_date", "model_tasks": [task]}]
        >>> _ = (hub / "hub-config/tasks.json").write_text(json.dumps({"rounds": rounds}))
        >>> _ = (hub / "target-data/time-series.csv").write_text("date,observation\\n2025-12-27,4\\n2026-01-03,5")
        >>> rows = {"origin_date": "2026-01-03", "target_end_date": "2026-01-10", "output_type": "quantile"}
        >>> table = pd.DataFrame(rows | {"output_type_id": [0.25, 0.75], "value": [4, 7]})
        >>> table.to_csv(hub / "model-output/lab-model/2026-01-03-lab-model.csv", index=False)
        >>> [path.name for path in crosscal.read(hub).combine().to_hub(hub / "model-output")]
        ['2026-01-03-crosscal-ensemble.csv']
        >>> scratch.cleanup()
        """
        from crosscal.api import write_to_hub

        return write_to_hub(self, folder, round, name)

    def __repr__(self) -> str:
        notes = condensed(beyond_reading(self.notes), "in `notes`")
        notes += [f"A series cannot be tested. {fault}" for fault in self.faults]
        return reading_text(self.reading or Reading(self.name or f"{len(self.panels)} panels"), notes).rstrip("\n")
