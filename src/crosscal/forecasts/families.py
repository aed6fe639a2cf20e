"""The families that an archive may name."""

from crosscal.forecasts.base import Forecast
from crosscal.forecasts.bernoulli import Bernoulli
from crosscal.forecasts.histogram import Histogram
from crosscal.forecasts.mixture import NormalMixture
from crosscal.forecasts.normal import Normal
from crosscal.forecasts.quantiles import Quantiles
from crosscal.forecasts.samples import Samples
from crosscal.forecasts.student_t import StudentT
from crosscal.forecasts.two_piece import TwoPieceNormal

# A row with no `family` belongs to the first of these whose columns it fills.
_REGISTERED: list[type[Forecast]] = [
    Quantiles,
    Samples,
    Histogram,
    NormalMixture,
    TwoPieceNormal,
    StudentT,
    Normal,
    Bernoulli,
]
FAMILIES = {family.family: family for family in _REGISTERED}
