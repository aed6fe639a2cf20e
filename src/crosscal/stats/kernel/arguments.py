"""Gives arrays the one form that the compiled functions take, so that each is compiled only once."""

import numpy as np
from numpy.typing import ArrayLike


def floats(values: ArrayLike) -> np.ndarray:
    return np.require(values, np.float64, ["C", "W"])


def integers(values: ArrayLike) -> np.ndarray:
    return np.require(values, np.int64, ["C", "W"])
