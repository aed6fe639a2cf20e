"""Declares every result table: its meaning, its columns, and what a repeat compares.

The manual's page of tables is generated from this file. A released column may never be removed or renamed.
"""

from crosscal.results.spec import Compared, Level, TableSpec

SERIES = {"series": "The series' name."}
HORIZON = {"horizon": "The horizon, as the archive labels it."}
ANY_SERIES = {"series": "The series' name, or empty for all series together."}
ANY_HORIZON = {"horizon": "The horizon, or empty for all horizons together."}
FORECASTER = {"forecaster": "The forecaster who is judged."}
RIVAL = {"rival": "Another forecaster."}
PERIOD = {"period": "The target period."}
TEST = {"test": "The test's name."}
REFERENCE = {"reference": "The forecasters whose forecasts are taken as given, joined by +, or none."}
NONE_OR_ALL = {"reference": "Whose forecasts are taken as given: none, or all."}
PANEL = SERIES | HORIZON
CASE = PANEL | FORECASTER | REFERENCE
PAIR = PANEL | FORECASTER | RIVAL
N = {"n": "The number of forecasts that were used."}
OBSERVED = {"observed": "The outcome. That of ordered categories is the category's rank, from 1 for the lowest."}
STATISTIC = {"statistic": "The test's statistic."}
P_VALUE = {"p_value": "The p-value, not adjusted for the other rows. It is empty if the test could not run."}
P_HOLM = {"p_holm": "The p-value adjusted by Holm's method for the number of tests."}
NOTE = {"note": "Caveats, or the reason why there is no result."}
INTERVAL = {"lower": "The lower end of its confidence interval.", "upper": "The upper end of that interval."}
SKILL = {"relative_skill": "Its score over that of a typical rival on the same forecasts. Below 1 is better."}
SPLIT = {
    "parameter": "The rival's parameter by which the periods are split, such as its mean.",
    "lower": "The lower end of the range of that parameter.",
    "upper": "The upper end of that range.",
    "bin": "The number of the bin, from 1.",
}
COUNT = {"count": "The number of periods in the bin."}
CALIBRATION = {"forecast": "The mean stated probability in the bin.", "frequency": "How often the event happened."}
HELPS = {"helps": "Whether the rival helps: whether p_holm is at most the level of the tests."}
SPAN = {"first_period": "The first period in which it is judged.", "last_period": "The last such period."}
STAMP = {"stamp": "The period's start in seconds since 1970, or its number."}
MEASURE = {
    "measure": "One of: bias, in stated standard deviations, above 0 if the forecasts are too low; spread, true over "
    "stated; stretch, the factor that makes the widest stated central range up to 90% hold its share; coverage_NN, "
    "the share held by each central range of NN% that is stated; frequency_gap, how often an event happened less its "
    "mean probability; category_gap, the rank of the category that came less the expected rank; likeliest_gap, how "
    "often the category that was thought likeliest came, less its mean probability."
}
SIZE = N | {"estimate": "Its value, or empty if the data cannot tell. A stretch is inf if no factor is enough."}

OVERVIEW = [
    TableSpec(
        "overall",
        Level.OVERVIEW,
        "The overall verdicts: one for each forecaster on its own, and one given all its rivals. Each allows for "
        "every series, horizon and test.",
        FORECASTER | NONE_OR_ALL,
        N
        | P_VALUE
        | {
            "p_holm": "The p-value adjusted by Holm's method for all rows of all datasets. Quote this one.",
            "verdict": "One of: rejected, not rejected, not run.",
            "series": "The series with the strongest evidence, or empty if it lies in several together.",
            "horizon": "The horizon with the strongest evidence.",
            "test": "The test that gave that evidence.",
            "rival": "The rival that this evidence rests on, if it is a single one.",
            "fault": "The fault behind that evidence.",
        }
        | NOTE,
        added={
            "direction": "For a bias, outcomes above or outcomes below the forecasts. For a wrong spread, ranges too "
            "narrow or ranges too wide; for categories, too confident or too cautious. It is empty for other faults.",
            "rests_on": "The one or two outliers without which the rejection would go, if there are such.",
        },
        latex=True,
        compared=Compared(("dataset", "forecaster", "reference"), ("n", "p_value", "p_holm"), ("verdict",)),
    ),
    TableSpec(
        "scorecard",
        Level.OVERVIEW,
        "One row for each forecaster, in order of skill: its verdict, its fault, and what would help.",
        FORECASTER,
        N
        | {
            "verdict": "One of: rejected on its own, rejected given its rivals, not rejected, not run.",
            "p_holm": "The adjusted p-value of that verdict, from the table overall.",
            "fault": "The fault behind a rejection, in words.",
        }
        | SKILL
        | {
            "gain": "The share by which correcting it, given all rivals, lowered its score out of sample.",
            "rival": "Of the rivals that help to predict its errors, the one with the strongest evidence.",
        }
        | NOTE,
        added={
            "fault_kind": "One of: bias, spread, shape, dependence (its errors follow some forecasts). It is empty "
            "unless the forecaster is rejected.",
            "fault_direction": "One of: too low, too high, too narrow, too wide; for probabilities also too confident "
            "and too cautious. It is empty if the data cannot tell.",
            "fault_measure": "What fault_size is: a measure of the table faults, or probability for a frequency_gap.",
            "fault_size": "That measure where the fault is clearest. A bias has no sign here.",
            "fault_series": "The series in which the fault is clearest, or empty if none stands out.",
            "fault_horizon": "The horizon at which it is clearest, or empty if there is only one.",
            "rests_on": "The one or two outliers without which the rejection would go, if there are such.",
        }
        | SPAN,
        latex=True,
    ),
    TableSpec(
        "by_release",
        Level.OVERVIEW,
        "The overall verdicts on the first and on the latest releases, as runs with --release first and --release "
        "latest give them. It is empty unless an outcome that was forecast has been revised.",
        {"release": "One of: first, latest."} | FORECASTER | NONE_OR_ALL,
        N
        | P_VALUE
        | {
            "p_holm": "The p-value adjusted by Holm's method for all rows of that release.",
            "verdict": "One of: rejected, not rejected, not run.",
            "fault": "The fault behind the strongest evidence.",
            "direction": "Its direction, as in the table overall.",
            "judged": "Whether the other tables are about this release.",
        }
        | NOTE,
        latex=True,
    ),
    TableSpec(
        "uncertainty",
        Level.OVERVIEW,
        "The uncertainty that was stated beside the errors that were made, in the outcome's own units. An error is the "
        "outcome less the forecast's mean. Probabilities of events have no rows.",
        PANEL | FORECASTER,
        N
        | {
            "stated_sd": "The root of the mean variance that the forecasts state. A histogram is taken as uniform "
            "within each bin, and an open bin as being as wide as its neighbour.",
            "rmse": "The root of the mean squared error.",
            "ratio": "rmse over stated_sd. It is near 1 for a calibrated forecaster, and above 1 if overconfident.",
            "mean_error": "The mean error. Above 0, the forecasts were too low.",
            "from_range": "How many of the forecasts state no mean and variance, as quantiles do not. For those, the "
            "median and the variance of a normal curve with the same widest central range, up to 90%, are used.",
            "in_open_bin": "How many of the outcomes fell in a bin with no outer edge.",
        },
        latex=True,
    ),
    TableSpec(
        "panellists",
        Level.OVERVIEW,
        "Each member of a panel against the panel's mean. It is empty unless there is a forecaster called mean, whose "
        "forecasts lie among those of three or more others.",
        {"forecaster": "The panellist, or empty for one test of whether the mean adds to all of them together."},
        N
        | {
            "score_ratio": "Its mean score over that of the mean, on the forecasts that both made. Below 1 is better.",
            "adds_to_mean": "Whether its forecasts help to predict the errors of the mean.",
            "adds_to_mean_p_holm": "That test's p-value, adjusted by Holm's method for the number of panellists.",
            "mean_adds": "Whether the mean helps to predict its errors.",
            "mean_adds_p_holm": "That test's p-value, adjusted likewise. The one for all together needs no adjustment.",
        },
        latex=True,
    ),
    TableSpec(
        "no_chance",
        Level.OVERVIEW,
        "Each forecast that gave its outcome no chance: a probability of 0 for the event, bin or range that came.",
        FORECASTER | PANEL | PERIOD,
        OBSERVED,
    ),
    TableSpec(
        "pooled",
        Level.OVERVIEW,
        "The tests over all series of a horizon, on which the overall verdicts rest.",
        HORIZON | FORECASTER | NONE_OR_ALL | TEST,
        N | {"dates": "The number of distinct target dates."} | STATISTIC | P_VALUE | NOTE,
    ),
    TableSpec(
        "pooled_information",
        Level.OVERVIEW,
        "Whether a rival's forecasts help to predict a forecaster's errors, over all series and horizons.",
        FORECASTER | RIVAL,
        N | STATISTIC | P_VALUE | P_HOLM,
        added=HELPS,
    ),
    TableSpec(
        "faults",
        Level.OVERVIEW,
        "How large each forecaster's faults are.",
        ANY_SERIES | ANY_HORIZON | FORECASTER | MEASURE,
        SIZE | INTERVAL,
    ),
    TableSpec(
        "faults_by_season",
        Level.OVERVIEW,
        "The same for each season, over all series and horizons. A season is a run of dates between long gaps, or "
        "else a calendar year. Periods that are numbers or whole years have none.",
        FORECASTER | {"season": "The season's years, such as 2023-24."} | MEASURE,
        SPAN | SIZE | INTERVAL,
    ),
    TableSpec("spans", Level.OVERVIEW, "The periods over which each forecaster is judged.", FORECASTER, N | SPAN),
    TableSpec(
        "fan",
        Level.OVERVIEW,
        "Each forecast that has an outcome, as a fan chart shows it. Only ranges that were stated are given, and no "
        "forecasts of ordered categories. With over 200,000 rows, a report has this table as Parquet and not as CSV.",
        PANEL | FORECASTER | PERIOD,
        STAMP
        | OBSERVED
        | {
            "centre": "The forecast's median, or the probability of an event.",
            "inner": "The share of the stated central range that is nearest to 50% and narrower than the outer one.",
            "inner_lower": "The lower end of that range.",
            "inner_upper": "Its upper end.",
            "outer": "The share of the widest stated central range up to 90%, or else of the narrowest.",
            "outer_lower": "The lower end of that range.",
            "outer_upper": "Its upper end.",
        },
        large=True,
    ),
    TableSpec(
        "pit_histogram",
        Level.OVERVIEW,
        "Histograms of the PIT, with no random draw: a PIT that is known only within an interval is shared among the "
        "bins. Rows may be added up.",
        PANEL | FORECASTER,
        N | {f"bin_{k + 1}": f"The count of PITs from {k / 10:g} to {(k + 1) / 10:g}." for k in range(10)},
    ),
    TableSpec(
        "faults_over_time",
        Level.OVERVIEW,
        "Bias and spread for each target date, over all series and horizons.",
        FORECASTER | PERIOD,
        STAMP | N | {"bias": "The bias on that date.", "spread": "The spread on that date, about the overall bias."},
    ),
    TableSpec(
        "reliability",
        Level.OVERVIEW,
        "For probability forecasts, how often the event happened at each stated probability.",
        ANY_HORIZON | FORECASTER,
        CALIBRATION | N | INTERVAL,
    ),
    TableSpec(
        "brier",
        Level.OVERVIEW,
        "For probability forecasts, the Brier score and its parts: score = reliability - resolution + uncertainty.",
        ANY_SERIES | ANY_HORIZON | FORECASTER,
        N
        | {
            "score": "The mean Brier score. Lower is better.",
            "reliability": "The part that recalibrating the probabilities would remove.",
            "resolution": "The gain from telling events from non-events.",
            "uncertainty": "The score of always stating the event's overall frequency.",
        },
    ),
    TableSpec(
        "category_reliability",
        Level.OVERVIEW,
        "For forecasts of ordered categories, how often a category came at each probability that was stated for it.",
        ANY_HORIZON | FORECASTER | {"category": "The category's label, or empty for all categories together."},
        {"category_rank": "Its place in the order, from 1 for the lowest."} | CALIBRATION | N | INTERVAL,
    ),
    TableSpec(
        "rps",
        Level.OVERVIEW,
        "For forecasts of ordered categories, the ranked probability score. It is the sum, over the boundaries between "
        "categories, of the Brier score for an outcome below the boundary.",
        ANY_SERIES | ANY_HORIZON | FORECASTER,
        N | {"score": "The mean score, over all of the forecaster's forecasts. Lower is better."},
    ),
    TableSpec(
        "comparisons",
        Level.OVERVIEW,
        "The scores of each pair of forecasters, on the forecasts that both made.",
        ANY_HORIZON | FORECASTER | RIVAL,
        N | {"ratio": "The forecaster's mean score over the rival's. Below 1 is better."} | P_VALUE | P_HOLM,
    ),
    TableSpec("skill", Level.OVERVIEW, "Each forecaster's relative skill.", ANY_HORIZON | FORECASTER, N | SKILL),
    TableSpec(
        "gains",
        Level.OVERVIEW,
        "What correcting each forecaster would have gained, out of sample.",
        ANY_HORIZON | FORECASTER | NONE_OR_ALL,
        N | {"ratio": "The corrected forecasts' score over that of the original ones. Below 1 is a gain."},
    ),
    TableSpec(
        "outcomes",
        Level.OVERVIEW,
        "Each outcome that a forecast was judged against.",
        SERIES | PERIOD,
        OBSERVED,
        compared=Compared(("series", "period"), ("observed",)),
    ),
    TableSpec(
        "series",
        Level.OVERVIEW,
        "What each series is.",
        SERIES,
        {
            "label": "Its name for a reader, such as California (06). It is empty if the archive gives it no name.",
            "unit": "The unit of its outcomes, where that is known.",
            "about": "What the series and its forecasters are, where that is known.",
            "periods": "What a count of its forecasts counts, such as quarters.",
        },
    ),
]

DETAIL = [
    TableSpec(
        "tests",
        Level.DETAIL,
        "Every test of every forecaster, given each reference set.",
        CASE | TEST,
        N | STATISTIC | P_VALUE | NOTE,
        latex=True,
        compared=Compared((*CASE, "test"), ("n", "statistic", "p_value"), (), (*PANEL, "test")),
    ),
    TableSpec(
        "cep_curves",
        Level.DETAIL,
        "The CEP test at each quantile level.",
        CASE | {"level": "The quantile level."},
        {
            "statistic": "The likelihood ratio statistic at that level.",
            "p_pointwise": "The p-value of that level alone.",
            "p_adjusted": "The p-value adjusted for all levels, by the method of Westfall and Young.",
        },
    ),
    TableSpec(
        "evalues",
        Level.DETAIL,
        "The e-values after each period.",
        CASE | PERIOD,
        {
            "log10_e": "The logarithm to base 10 of the e-value on the whole record.",
            "log10_e_recent": "The same for the e-value that looks for a recent fault.",
        },
    ),
    TableSpec(
        "alarms",
        Level.DETAIL,
        "The alarms that the e-values have raised.",
        CASE | TEST | {"watch_from": "The period from which the e-value watched, or empty for the whole record."},
        {"period": "The period in which the alarm was first raised."},
        compared=Compared((*CASE, "test", "watch_from"), (), ("period",)),
    ),
    TableSpec(
        "verdicts",
        Level.DETAIL,
        "Each test's verdicts, with the error rate controlled over all forecasters and reference sets of one series "
        "and horizon.",
        CASE | TEST,
        P_VALUE
        | P_HOLM
        | {
            "verdict": "One of: rejected; implied, by a rejection given fewer forecasters; unadjusted only; not "
            "rejected; not run.",
            "follows_from": "The smallest rejected reference set within this one.",
        },
        latex=True,
        compared=Compared((*CASE, "test"), ("p_value", "p_holm"), ("verdict", "follows_from"), (*PANEL, "test")),
    ),
    TableSpec(
        "scores",
        Level.DETAIL,
        "Mean scores on the periods that all forecasters share. Lower is better.",
        PANEL | FORECASTER,
        {"family": "The form of its forecasts, such as normal or quantile."}
        | N
        | {
            "crps": "The continuous ranked probability score, or empty if the forecasts do not determine it.",
            "log_score": "Minus the logarithm of the outcome's density or probability, or empty likewise.",
        }
        | NOTE,
        latex=True,
    ),
    TableSpec(
        "information",
        Level.DETAIL,
        "Whether a rival's forecasts help to predict a forecaster's errors, in one series at one horizon. The test is "
        "that of pooled_information.",
        PAIR,
        N | P_VALUE | P_HOLM,
        added=HELPS
        | {
            "p_beyond_own": "The unadjusted p-value for a narrower question: whether any of the rival's parameters "
            "would still help after every smooth bias in the forecaster's own parameters had been removed."
        },
        latex=True,
    ),
    TableSpec(
        "feinberg_stewart",
        Level.DETAIL,
        "The test of Feinberg and Stewart, for probability forecasts. It has no p-value.",
        CASE,
        N
        | {
            "profiles": "The number of combinations of stated probabilities that occurred, each in five intervals.",
            "failed": "The number of those in which the event's frequency lay outside the forecaster's interval.",
            "passed": "Whether none failed.",
        },
    ),
    TableSpec(
        "pit",
        Level.DETAIL,
        "Each forecast that has an outcome.",
        PANEL | FORECASTER | PERIOD,
        OBSERVED
        | {
            "pit": "The probability that the forecast gave to values below the outcome, randomised where the "
            "forecast does not determine it.",
            "centre": "The forecast's mean, mode, location, median or probability.",
        }
        | {
            f"q{level:02}": f"Its {level}% quantile. Beyond the levels that it states, this is the nearest stated one."
            for level in (5, 25, 50, 75, 95)
        },
        compared=Compared(
            (*PANEL, "forecaster", "period"),
            ("observed", "pit", "centre", "q05", "q25", "q50", "q75", "q95"),
            (),
            tuple(PANEL),
        ),
    ),
    TableSpec(
        "omitted",
        Level.DETAIL,
        "The periods in which a forecaster could not be judged.",
        PANEL | FORECASTER | PERIOD,
        {"reason": "One of: no forecast, no outcome, waiting for the outcome."},
    ),
    TableSpec(
        "conditional_pit",
        Level.DETAIL,
        "Histograms of the PIT within ranges of a rival's parameter, for the series that have figures.",
        PAIR | SPLIT,
        COUNT,
    ),
    TableSpec(
        "calibration_curves",
        Level.DETAIL,
        "For probability forecasts, calibration curves within ranges of a rival's parameter, for the series that "
        "have figures.",
        PAIR | SPLIT,
        CALIBRATION | COUNT,
    ),
    TableSpec(
        "marginal_curves",
        Level.DETAIL,
        "Marginal cross-calibration, for the series that have figures.",
        PAIR | {"y": "A value of the outcome."},
        {
            "difference": "The rival's mean distribution function at y, less that of its quantiles at the "
            "forecaster's PITs. For a cross-calibrated forecaster it is 0, up to noise."
        },
    ),
]

NOTES = TableSpec(
    "notes",
    Level.RUN,
    "Everything that was skipped or assumed. Elsewhere, many notes of one kind are shown as one line.",
    {"kind": "The same words for all notes about one thing.", "place": "The file and row, series or forecaster."},
    {"text": "The note."},
)

TABLES = {spec.name: spec for spec in [*DETAIL, *OVERVIEW, NOTES]}
LARGE = [name for name, spec in TABLES.items() if spec.large or spec.level is Level.DETAIL]  # these may lie in files
