"""Tests whether a probabilistic forecaster is calibrated, given what its rivals said.

Start with `read` and `assess`. The names in `__all__` are the public interface, and keep working in later releases.
All else is internal.
"""

import lazy_loader

__version__ = "0.4.0"

# Each name is imported on first use, since the commands and the Snakefile must start without numba and pandas.
# Editors see the names in __init__.pyi, which `make generated` writes from this list.
__getattr__, __dir__, __all__ = lazy_loader.attach(
    __name__,
    submodules=["plots"],
    submod_attrs={
        "api": ["assess", "combine", "correct", "evaluate", "evaluate_tables", "read", "replay"],
        "archive.benchmark": ["rolling_ar"],
        "archive.model": ["Archive"],
        "core.errors": ["CrosscalError", "CrosscalWarning", "InputError"],
        "distributions.bernoulli": ["Bernoulli"],
        "distributions.categories": ["Categories"],
        "distributions.histogram": ["Histogram"],
        "distributions.mixture": ["NormalMixture"],
        "distributions.normal": ["Normal"],
        "distributions.quantiles": ["Quantiles"],
        "distributions.samples": ["Samples"],
        "distributions.student_t": ["StudentT"],
        "distributions.two_piece": ["TwoPieceNormal"],
        "results.evaluation": ["Evaluation", "load"],
        "results.replay": ["Replay"],
        "stats.cep": ["cep_levels", "cep_test"],
        "stats.conditional": ["conditional_calibration_curve", "conditional_pit_histogram"],
        "stats.evalue": ["e_process"],
        "stats.feinberg_stewart": ["feinberg_stewart_test"],
        "stats.lra": ["lra_test"],
        "stats.marginal": ["marginal_curve", "marginal_test"],
        "stats.moments": ["moments_test"],
        "stats.sra": ["sra_test"],
    },
)
