"""Lays figures out in grids, and turns them into files that are the same on every run."""

import io
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from crosscal.plots.style import Size, figure_options

DPI = 160
LEAST_HEIGHT = 1.5  # of axes, in inches. A figure grows if its text would leave less
COLOURS = 64  # a palette makes a PNG a third of the size
_SETTINGS = {
    "font.family": ["DejaVu Sans"],
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": "medium",
    "figure.labelsize": "medium",
    "axes.linewidth": 0.6,
    "lines.linewidth": 1.2,
    "legend.frameon": False,
    "pdf.fonttype": 42,
}


class _Canvas(FigureCanvasAgg):
    """Figures of one size share a renderer, since matplotlib remembers the sizes of texts for each renderer."""

    def get_renderer(self) -> RendererAgg:
        return _renderer(*self.get_width_height(physical=True), self.figure.dpi, threading.get_ident())


@lru_cache(maxsize=4)
def _renderer(width: int, height: int, dpi: float, thread: int) -> RendererAgg:
    return RendererAgg(width, height, dpi)


@contextmanager
def fixed_style(font_size: float = 10) -> Iterator[None]:
    """Set the user's own matplotlib settings aside."""
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_SETTINGS | {"font.size": font_size})  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "constrained_layout")
        yield


def grid(count: int, columns: int, size: Size, shared: bool = False) -> tuple[Figure, np.ndarray]:
    """Make a figure and a flat array of `count` axes, each of about that size."""
    columns = min(columns, count)
    rows = -(-count // columns)
    figure = Figure(**figure_options((columns * size[0], rows * size[1])))
    axes = figure.subplots(rows, columns, squeeze=False, sharex=shared, sharey=shared).ravel()
    for unused in axes[count:]:
        unused.remove()
    return figure, axes[:count]


def _lines(text: str) -> int:
    return len(text.splitlines())


def _margins(ax: Axes) -> tuple[float, float, float]:
    """Count the lines of text that stand left of the axes, below them and above them."""
    letters = max(len(label.get_text()) for label in ax.get_yticklabels())
    below = max(_lines(label.get_text()) for label in ax.get_xticklabels()) + 1.2 * _lines(ax.get_xlabel()) + 1.2
    if legend := ax.get_legend():
        legend_lines = legend.get_window_extent().height / ax.figure.dpi / _line_height()
        below = 2.8 + 0.7 * _lines(ax.get_xlabel()) + legend_lines
    return 0.42 * letters + _lines(ax.get_ylabel()) + 1.2, below, _lines(ax.get_title()) + 1.2


def _line_height() -> float:
    return 1.35 * matplotlib.rcParams["font.size"] / 72


def estimate_margins(figure: Figure) -> None:
    """Lay out a grid by counting lines and letters, which takes half the time of measuring them."""
    figure.set_layout_engine(None)
    _Canvas(figure)
    left, below, above = _line_height() * np.max([_margins(ax) for ax in figure.axes], axis=0)
    right, heading = 1.3 * _line_height(), 1.3 * _line_height() * _lines(figure.get_suptitle())
    (width, height), (rows, columns) = figure.get_size_inches(), figure.axes[0].get_gridspec().get_geometry()  # type: ignore[union-attr]
    across = width / columns - left - right
    down = max((height - heading) / rows - below - above, LEAST_HEIGHT)
    figure.set_figheight(height := rows * (down + below + above) + heading)
    edges = left / width, below / height, 1 - right / width, 1 - (above + heading) / height
    figure.subplots_adjust(*edges, wspace=(left + right) / across, hspace=(below + above) / down)


def png(figure: Figure, texts: Mapping[str, str], dpi: int = DPI) -> bytes:
    """Draw the figure as a PNG that carries `texts`. The layout is then fixed, so a PDF need not repeat it."""
    figure.set_dpi(dpi)
    (canvas := _Canvas(figure)).draw()
    figure.set_layout_engine(None)
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    reduced = image.quantize(COLOURS, Image.Quantize.FASTOCTREE)
    palette = np.reshape(reduced.getpalette() or [], (-1, 3))
    palette[palette.min(axis=1) > 248] = 255  # the background is a mean of its shades, and must stay white
    reduced.putpalette(palette.ravel().tolist())
    info, buffer = PngInfo(), io.BytesIO()
    for key, text in texts.items():
        info.add_itxt(key, text)
    reduced.save(buffer, "png", pnginfo=info, dpi=(dpi, dpi))
    return buffer.getvalue()


def pdf(figure: Figure) -> bytes:
    figure.savefig(buffer := io.BytesIO(), format="pdf", metadata={"CreationDate": None})
    return buffer.getvalue()


def render(name: str, draw: Callable[[], Figure]) -> dict[str, bytes]:
    """Draw a figure in small type as PNG and PDF, by file name."""
    with fixed_style(8.5):
        figure = draw()
        return {f"figures/{name}.png": png(figure, {}), f"figures/{name}.pdf": pdf(figure)}
