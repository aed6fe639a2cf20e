"""The figures of a report, in order, with their captions."""

from functools import partial

from crosscal.analysis.results import Results
from crosscal.report.view import views

CAPTIONS = {
    "fans": (
        "Forecasts against outcomes",
        "A calibrated forecaster's central 90% range holds about nine outcomes in ten.",
    ),
    "pit_histograms": (
        "PIT histograms",
        "Flat is as it should be. A U means too confident, a hump too cautious, and a slope a bias.",
    ),
    "cep_curves": (
        "Where in the distribution the forecasts fail (CEP)",
        "At level z the test asks whether outcomes fall below the forecaster's z-quantile with probability z, whatever "
        "the reference set said. The bars mark the rejected levels, with the error rate controlled along each curve.",
    ),
    "e_values": (
        "Evidence over time",
        "Each curve may be watched period by period. If the forecaster is cross-calibrated, the chance that a curve "
        "ever reaches the alarm line is at most the significance level. Circles mark the first crossing.",
    ),
    "conditional_pits": (
        "PIT histograms, split by what a rival said",
        "Periods are split into groups of about equal size by one parameter of the column's forecaster. For a "
        "cross-calibrated forecaster, the bars of every colour are flat.",
    ),
    "calibration_curves": (
        "Calibration curves, split by what a rival said",
        "For a cross-calibrated forecaster, every curve follows the diagonal. Larger marks stand for more periods.",
    ),
    "marginal_curves": (
        "Marginal cross-calibration",
        "The column's average forecast distribution, less that of its quantiles at the row's PITs. For a "
        "cross-calibrated forecaster the curve is zero up to noise, which is large in a short record.",
    ),
}


def draw_figures(results: Results, alpha: float) -> dict[str, bytes]:
    """PNG and PDF files by name, for each illustrated panel."""
    from crosscal.report import figures, pair_figures, style  # matplotlib is slow to import

    drawers = {kind: getattr(figures, kind, None) or getattr(pair_figures, kind) for kind in CAPTIONS}
    files: dict[str, bytes] = {}
    for view in views(results):
        for kind in CAPTIONS if view.info.illustrated else ():
            files |= style.render(f"{view.slug}-{kind}", partial(drawers[kind], view, alpha))
    return files
