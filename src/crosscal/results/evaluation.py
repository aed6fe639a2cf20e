"""Holds all that was found about an archive."""

import html
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from crosscal._utils.text import printable
from crosscal.archive.selection import Selection
from crosscal.core.errors import InputError, suggest
from crosscal.core.options import AnalysisOptions
from crosscal.results.contents import Results
from crosscal.results.selection import checked_selection, selected_panels, selected_tables
from crosscal.results.storage import INDEX, load_results, save_results
from crosscal.results.summary import overall_paragraphs
from crosscal.results.tables import TABLES

if TYPE_CHECKING:
    from crosscal.plots.accessor import PlotAccessor


def as_folder(value: object, name: str = "folder") -> Path:
    if not isinstance(value, str | PathLike):
        raise InputError(f"{name} is {value!r}. Make it the path of a folder.")
    return Path(value)


@dataclass(eq=False, repr=False, kw_only=True)
class Evaluation(Results, Mapping[str, pd.DataFrame]):
    """Hold the result tables of `assess`, by name.

    It is a read-only mapping of pandas DataFrames, and prints as a summary in sentences. Make one with
    `crosscal.assess` or `crosscal.load`. A large table waits in temporary files until you first look it up. So use
    `sel` first, to read only a part of it.

    Attributes
    ----------
    has_detail : bool
        Whether the tests of each series were run. If not, the table `tests` and its companions are empty.
    settings : dict
        The options that it was made with.
    versions : dict
        The versions of crosscal and of its libraries that made it.

    Examples
    --------
    >>> import crosscal, pandas as pd
    >>> table = pd.DataFrame({"period": range(60), "mean": 0, "sd": 1, "observed": [1, 3] * 30})
    >>> archive = crosscal.read(pd.concat([table.assign(forecaster="A"), table.assign(forecaster="B", sd=2)]))
    >>> evaluation = crosscal.assess(archive, overview=True)
    >>> evaluation["scorecard"]["forecaster"].tolist()
    ['B', 'A']
    >>> evaluation.has_detail
    False
    """

    settings: dict[str, Any]
    versions: dict[str, str]

    __eq__, __hash__ = object.__eq__, object.__hash__  # a Mapping would compare DataFrames, which has no one answer

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self.tables:
            raise KeyError(f"There is no table {name!r}. {suggest(name, self.tables)}")
        table = self.tables[name] = self.tables[name]  # one that lay in files is read only once
        return table

    def __contains__(self, name: object) -> bool:
        return name in self.tables

    def __iter__(self) -> Iterator[str]:
        return iter(self.tables)

    def __len__(self) -> int:
        return len(self.tables)

    def __repr__(self) -> str:
        paragraphs = [*overall_paragraphs(self), self._holdings()]
        return "\n\n".join(textwrap.fill(printable(text), 100, break_on_hyphens=False) for text in paragraphs)

    def _repr_html_(self) -> str:
        return "".join(f"<p>{html.escape(text)}</p>" for text in [*overall_paragraphs(self), self._holdings()])

    def _holdings(self) -> str:
        what = "the overview and the tests of each series" if self.has_detail else "the overview only"
        return f"This evaluation holds {what}. Start with its table 'scorecard', or write a report with to_html."

    @property
    def options(self) -> AnalysisOptions:
        return AnalysisOptions.pick(self.settings)

    @property
    def has_detail(self) -> bool:
        return bool(self.panels)

    def summary(self) -> str:
        """Tell what was found, in whole sentences. The report opens with the same text.

        A few forecasters get a paragraph each. Many are counted by their faults.

        Returns
        -------
        str
            Paragraphs, with an empty line between them.

        Examples
        --------
        >>> import crosscal, pandas as pd
        >>> table = pd.DataFrame({"period": range(60), "forecaster": "A", "mean": 0, "sd": 1, "observed": [-3, 3] * 30})
        >>> crosscal.assess(crosscal.read(table), overview=True).summary().split(".")[0]
        "A's forecasts were overconfident: its 90% range held the outcome in 0 of 60 periods"
        """
        return "\n\n".join(overall_paragraphs(self))

    @property
    def plot(self) -> PlotAccessor:
        """Draw a figure of `crosscal.plots`, as in `evaluation.plot.fan_chart(forecaster="A")`.

        `evaluation.plot("coverage", ...)` does the same by name, and `evaluation.plot()` draws the fan chart.

        Examples
        --------
        >>> import crosscal, pandas as pd
        >>> table = pd.DataFrame({"period": range(60), "forecaster": "A", "mean": 0, "sd": 1, "observed": [1, 3] * 30})
        >>> crosscal.assess(crosscal.read(table), overview=True).plot.coverage().get_xlabel()
        'Stated range'
        """
        from crosscal.plots.accessor import PlotAccessor

        return PlotAccessor(self)

    def sel(
        self,
        *,
        series: str | Sequence[str] | None = None,
        horizons: int | Sequence[int] | None = None,
        forecasters: str | Sequence[str] | None = None,
    ) -> Evaluation:
        """Keep the rows that are about some series, horizons or forecasters.

        Nothing is worked out again, and no p-value is adjusted again. So the overall verdicts remain those of the
        whole archive, with all its rivals. To judge a part by itself, select from the `Archive` and assess that.
        Choosing series leaves out the rows that are about all series together, and likewise for horizons.

        Parameters
        ----------
        series : str or list of str, optional
            The series to keep, by whole name or by part.
        horizons : int or list of int, optional
            The horizons to keep.
        forecasters : str or list of str, optional
            The forecasters to keep. The others still appear as their rivals.

        Returns
        -------
        Evaluation
            A new one. This one is not changed.

        Examples
        --------
        >>> import crosscal, pandas as pd
        >>> table = pd.DataFrame({"period": range(60), "mean": 0, "sd": 1, "observed": [1, 3] * 30})
        >>> archive = crosscal.read(pd.concat([table.assign(forecaster="A"), table.assign(forecaster="B", sd=2)]))
        >>> evaluation = crosscal.assess(archive, overview=True)
        >>> evaluation.sel(forecasters="B")["overall"]["forecaster"].tolist()
        ['B', 'B']
        """
        chosen = checked_selection(self.tables, Selection.of(series, horizons, forecasters))
        tables, panels = selected_tables(self.tables, chosen), selected_panels(self.panels, chosen)
        return replace(self, tables=tables, panels=panels, selection=self.selection | chosen)

    def save(self, folder: str | PathLike[str]) -> None:
        """Write the evaluation to a folder, so that `crosscal.load` can open it in this and every later release.

        Each table becomes a Parquet file, which any tool can read. The file `evaluation.json` holds the rest.

        Parameters
        ----------
        folder : str or path
            It is made if need be. An evaluation that was saved there is replaced, but no other file ever is.

        Returns
        -------
        None

        Examples
        --------
        >>> import crosscal, pandas as pd
        >>> table = pd.DataFrame({"period": range(60), "mean": 0, "sd": 1, "observed": [1, 3] * 30})
        >>> archive = crosscal.read(pd.concat([table.assign(forecaster="A"), table.assign(forecaster="B", sd=2)]))
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     crosscal.assess(archive, overview=True).save(folder)
        ...     len(crosscal.load(folder)["overall"])
        4
        """
        extra = {"settings": self.settings, "versions": self.versions}
        save_results(as_folder(folder), self, extra)

    def to_html(self, folder: str | PathLike[str]) -> Path:
        """Write the report: a page that opens offline, with its figures and all tables as files beside it.

        Parameters
        ----------
        folder : str or path
            It is made if need be. An earlier report in it is replaced.

        Returns
        -------
        pathlib.Path
            The page.

        Examples
        --------
        >>> import crosscal, pandas as pd
        >>> table = pd.DataFrame({"period": range(60), "mean": 0, "sd": 1, "observed": [1, 3] * 30})
        >>> archive = crosscal.read(pd.concat([table.assign(forecaster="A"), table.assign(forecaster="B", sd=2)]))
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     crosscal.assess(archive, overview=True, figures=0).to_html(folder).name
        'index.html'
        """
        from crosscal.report.files import write_report

        return write_report(self, as_folder(folder))


def load(folder: str | PathLike[str]) -> Evaluation:
    """Open an evaluation that `Evaluation.save` wrote, in this release or an earlier one.

    Large tables are copied to temporary files, and read on use. The folder may then be changed or removed.

    Parameters
    ----------
    folder : str or path
        The folder that it was saved in.

    Returns
    -------
    Evaluation
        With the same tables, notes and settings. A table that its release did not have is empty.

    Examples
    --------
    >>> import crosscal, pandas as pd
    >>> table = pd.DataFrame({"period": range(60), "mean": 0, "sd": 1, "observed": [1, 3] * 30})
    >>> archive = crosscal.read(pd.concat([table.assign(forecaster="A"), table.assign(forecaster="B", sd=2)]))
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     crosscal.assess(archive, overview=True).save(folder)
    ...     crosscal.load(folder)["scorecard"]["forecaster"].tolist()
    ['B', 'A']
    """
    path = as_folder(folder)
    results, index = load_results(path, lasting=True)
    if not {"settings", "versions"} <= index.keys():
        raise InputError(f"{path / INDEX} holds no whole evaluation. Give a folder that Evaluation.save wrote.")
    results.tables = {name: spec.empty() for name, spec in TABLES.items()} | results.tables
    return Evaluation(
        **vars(results),
        settings=AnalysisOptions.unstated() | index["settings"],
        versions=index["versions"],
    )
