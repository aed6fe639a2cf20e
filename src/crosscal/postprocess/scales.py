"""Puts forecasts on the scale on which they are corrected, and on those on which they are scored."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from crosscal.stats.skill import on_scale

_LARGEST_ROOT = 1e75  # whose fourth power is still finite


def _rooted(values: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    return np.copysign(np.sqrt(np.sqrt(abs(values) + offsets)) - np.sqrt(np.sqrt(offsets)), values)


def _unrooted(values: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    start = np.sqrt(np.sqrt(offsets))
    roots = np.minimum(abs(values) + start, _LARGEST_ROOT)
    return np.copysign(np.square(np.square(roots)) - np.square(np.square(start)), values)


class Scales(NamedTuple):
    """Has an entry for each forecast. The methods take values (forecast) or (forecast, level).

    The errors of amounts, such as counts, grow with their size, so amounts are corrected as the fourth root of
    x + offset. The offset keeps an outcome of 0 from lying far below all others. Unlike log(1 + x), this does not
    depend on the unit of measurement. Other forecasts keep their natural scale.
    """

    amounts: np.ndarray
    offsets: np.ndarray

    def at(self, rows: np.ndarray) -> Scales:
        return Scales(self.amounts[rows], self.offsets[rows])

    def _for_amounts(self, change: Callable[[np.ndarray, np.ndarray], np.ndarray], values: np.ndarray) -> np.ndarray:
        offsets = self.offsets if values.ndim == 1 else self.offsets[:, None]
        if self.amounts.all():
            return change(values, offsets)
        found = values.copy()
        found[self.amounts] = change(values[self.amounts], offsets[self.amounts])
        return found

    def working(self, values: np.ndarray) -> np.ndarray:
        """Go to the scale of the correction. Zero stays exactly zero, and signs are kept."""
        return self._for_amounts(_rooted, values)

    def natural(self, values: np.ndarray) -> np.ndarray:
        """Go back from the scale of the correction."""
        return self._for_amounts(_unrooted, values)

    def scored(self, values: np.ndarray, score_scale: str) -> np.ndarray:
        """Go from the natural scale to that of a score. Only amounts have a log scale."""
        return self._for_amounts(lambda own, _: on_scale(own, score_scale), values)
