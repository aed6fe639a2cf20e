"""Offers the public figures as methods of `Evaluation.plot`."""

from collections.abc import Callable
from functools import partial, update_wrapper
from typing import TYPE_CHECKING, Any

from crosscal import plots
from crosscal.core.errors import InputError, suggest
from crosscal.results.evaluation import Evaluation

if TYPE_CHECKING:
    from matplotlib.axes import Axes

KINDS = [kind for kind in plots.__all__ if kind != "weights"]  # which draws a Replay


class PlotAccessor:
    """Draw a figure of `crosscal.plots`, as in `plot.coverage()` or `plot("coverage")`. `plot()` draws a fan chart."""

    def __init__(self, evaluation: Evaluation) -> None:
        self._evaluation = evaluation

    def __call__(self, kind: str = "fan_chart", **choices: Any) -> Axes:
        if kind not in KINDS:
            raise InputError(_unknown(kind))
        return getattr(self, kind)(**choices)

    def __getattr__(self, kind: str) -> Callable[..., Axes]:
        if kind not in KINDS:
            raise AttributeError(_unknown(kind))
        figure = getattr(plots, kind)
        return update_wrapper(partial(figure, self._evaluation), figure)

    def __dir__(self) -> list[str]:
        return list(KINDS)

    def __repr__(self) -> str:
        return f"Call one of these to draw a figure: {', '.join(f'plot.{kind}()' for kind in KINDS)}."


def _unknown(kind: object) -> str:
    return f"There is no figure {kind!r}. {suggest(kind, KINDS)}"
