"""Draws which rivals help to predict whose errors."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap

from crosscal._utils.text import in_words
from crosscal.plots.choice import Name, choose, held_table, in_order
from crosscal.plots.style import BLUE, Size, axes_for, finish, name_ticks, short, who
from crosscal.results.evaluation import Evaluation
from crosscal.results.stored import with_value
from crosscal.results.summary.phrases import p_clause

CAPTION = (
    "Read along a row. A dark cell means that the forecasts of the column's rival help to predict the errors of the "
    "row's forecaster, who could therefore have done better by using them. The number of pairs is allowed for. A "
    "light cell was tested without that finding, and a blank one was not tested."
)
LEFT_OUT = " Forecasters without a dark cell are left out."
NO_PAIRS = (
    "No pair of forecasters could be tested, which takes two with enough outcomes in common. Add a rival, such as "
    "with crosscal.read(source, benchmark=True)."
)
NO_DETAIL = (
    "No pair of forecasters was tested within one series and horizon. Leave out series and horizon, or assess the "
    "archive without overview=True."
)
LIGHT = "#E3E3E3"
MOST_IN_WORDS, MOST_IN_FULL = 4, 25  # forecasters whose cells hold text, and who are shown without a dark cell


def who_helps_whom(
    evaluation: Evaluation, *, series: Name | None = None, horizon: int | None = None, ax: Axes | None = None
) -> Axes:
    """Draw a row for each forecaster, and mark the rivals whose forecasts help to predict its errors.

    The marks are the column `helps` of the table `pooled_information`. With a series or a horizon, they are that of
    the table `information`, which an overview does not have. With more than 25 forecasters, only the rows and
    columns that have a mark are drawn.

    Parameters
    ----------
    evaluation : Evaluation
        From `crosscal.assess` or `crosscal.load`, or a selection of one.
    series : str, optional
        Its name or label, or a part of either. By default, all series together, or the first if a horizon is given.
    horizon : int, optional
        By default, all horizons together, or the nearest if a series is given.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, in a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        Its title states the finding, and which data are shown.

    Examples
    --------
    >>> import crosscal, numpy as np, pandas as pd
    >>> signal, noise = np.random.default_rng(1).normal(size=(2, 200))
    >>> table = pd.DataFrame({"period": range(200), "observed": signal + noise})
    >>> a, b = table.assign(forecaster="A", mean=signal, sd=1), table.assign(forecaster="B", mean=0, sd=1.4)
    >>> evaluation = crosscal.assess(crosscal.read(pd.concat([a, b])), overview=True)
    >>> print(crosscal.plots.who_helps_whom(evaluation).get_title())
    A's forecasts help to predict B's errors
    (horizon 1)
    """
    matrix = PairMatrix(evaluation, series, horizon)
    ax, helps = axes_for(ax, matrix.size), matrix.cells("helps")
    ax.pcolormesh(helps, cmap=ListedColormap([LIGHT, BLUE]), vmin=0, vmax=1, edgecolor="white", lw=0.4, gid="helps")
    if max(helps.shape) <= MOST_IN_WORDS:
        _write_cells(ax, helps, matrix.cells("p_holm"))
    name_ticks(ax.yaxis, np.arange(len(matrix.names)) + 0.5, [*map(_label, matrix.names)])
    name_ticks(
        ax.xaxis, np.arange(len(matrix.rivals)) + 0.5, [*map(_label, matrix.rivals)], rotation=90 * matrix.is_turned
    )
    ax.set(ylim=(len(helps), 0), ylabel="Whose errors are predicted", xlabel="The rival whose forecasts are used")
    finding, margin = _finding(matrix.pairs, matrix.helping), matrix.inches_for(matrix.names)
    finish(ax, finding, matrix.place, CAPTION + LEFT_OUT * matrix.is_cut, margin=margin)
    ax.tick_params(length=0, labelsize=matrix.font_size)
    ax.spines[:].set_visible(False)
    return ax


def _label(name: str) -> str:
    return short(name, 32)


class PairMatrix:
    """The tested pairs, laid out as rows of forecasters and columns of rivals."""

    def __init__(self, evaluation: Evaluation, series: Name | None = None, horizon: int | None = None) -> None:
        pooled = series is None and horizon is None
        table = with_value(held_table(evaluation, "pooled_information" if pooled else "information"), "p_holm")
        if_none = NO_PAIRS if pooled else NO_DETAIL
        choice = choose(evaluation, table, if_none, None, series, horizon, several=["forecaster"])
        self.pairs, self.place = choice.rows, choice.place
        self.helping = self.pairs[self.pairs["helps"].astype(bool)]
        self.is_cut = self.pairs["rival"].nunique() > MOST_IN_FULL and len(self.helping) > 0
        shown = self.helping if self.is_cut else self.pairs
        self.names, self.rivals = in_order(shown["forecaster"]), in_order(shown["rival"])
        self.font_size = float(np.clip(330 / max(len(self.names), len(self.rivals)), 6, 9))
        self.is_turned = self.inches_for(self.rivals) * len(self.rivals) > 3.2  # the names of the columns

    def cells(self, column: str) -> np.ndarray:
        table = self.pairs.pivot(index="forecaster", columns="rival", values=column)
        return table.reindex(index=self.names, columns=self.rivals).to_numpy(float)

    def inches_for(self, names: list[str]) -> float:
        return 0.62 * self.font_size / 72 * max(len(_label(name)) for name in names)

    @property
    def size(self) -> Size:
        """The figure's size, which gives every name a line, and a few forecasters large cells."""
        counts, line = (len(self.names), len(self.rivals)), 1.25 * self.font_size / 72
        height, width = (max(count * line, min(0.8 * count, 2.6)) for count in counts)
        below = self.inches_for(self.rivals) if self.is_turned else line
        return max(width, 3.6) + self.inches_for(self.names) + 0.6, height + below + 1.3


def _write_cells(ax: Axes, helps: np.ndarray, p_holm: np.ndarray) -> None:
    for row, column in np.argwhere(~np.isnan(helps)):
        words, colour = ("helps", "white") if helps[row, column] else ("no clear help", "black")
        text = f"{words}\n{p_clause(p_holm[row, column])}"
        ax.text(column + 0.5, row + 0.5, text, ha="center", va="center", color=colour, size="small")


def _finding(pairs: pd.DataFrame, helping: pd.DataFrame) -> str:
    if helping.empty:
        return "No rival's forecasts were shown to help in predicting another's errors"
    if len(helping) == 1:
        name, rival = helping.iloc[0][["forecaster", "rival"]]
        return f"{who(rival)}'s forecasts help to predict {who(name)}'s errors"
    if len(helping) <= 3 and helping["forecaster"].nunique() == 1:
        rivals = in_words([*map(who, in_order(helping["rival"]))])
        return f"The forecasts of {rivals} help to predict {who(helping['forecaster'].iloc[0])}'s errors"
    counts = helping["rival"].value_counts()
    words = f"The rival helps in {len(helping):,} of {len(pairs):,} pairs"
    if (counts == counts.iloc[0]).sum() > 1:
        return words
    return f"{words}; {who(counts.index[0])} helps the most forecasters ({counts.iloc[0]})"
