"""Is a probabilistic forecaster calibrated, given what its rivals said?

The names in `__all__` are the public interface, which docs/python.md describes. All else is internal.
"""

import importlib
from typing import Any

__version__ = "0.2.0"

# Loaded on first use, since the commands and the Snakefile need to start without numba and pandas.
_HOMES = {
    "correct": "api",
    "evaluate": "api",
    "evaluate_tables": "api",
    "cep_levels": "calibration.cep",
    "cep_test": "calibration.cep",
    "conditional_calibration_curve": "calibration.conditional",
    "conditional_pit_histogram": "calibration.conditional",
    "e_process": "calibration.evalue",
    "feinberg_stewart_test": "calibration.feinberg_stewart",
    "lra_test": "calibration.lra",
    "marginal_curve": "calibration.marginal",
    "marginal_test": "calibration.marginal",
    "sra_test": "calibration.sra",
    "CrosscalError": "errors",
    "CrosscalWarning": "errors",
    "InputError": "errors",
    "rolling_ar": "forecasts.ar",
    "Bernoulli": "forecasts.bernoulli",
    "Histogram": "forecasts.histogram",
    "NormalMixture": "forecasts.mixture",
    "Normal": "forecasts.normal",
    "Quantiles": "forecasts.quantiles",
    "Samples": "forecasts.samples",
    "StudentT": "forecasts.student_t",
    "TwoPieceNormal": "forecasts.two_piece",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'crosscal' has no attribute '{name}'")
    return getattr(importlib.import_module(f"crosscal.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
