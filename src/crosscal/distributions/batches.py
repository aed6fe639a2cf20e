"""Join many forecasters' forecasts, so that one call serves all that are alike."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from crosscal.distributions.base import Forecast


def is_of_one_family(forecast: Forecast) -> bool:
    """Tell whether the forecasts are plain arrays, which those of one who changed family are not."""
    return forecast.parts_by_family()[0][1] is forecast


def _joined(parts: Sequence[Forecast]) -> Forecast:
    if len(parts) == 1:
        return parts[0]
    joined = object.__new__(type(parts[0]))
    vars(joined).update({name: np.concatenate([vars(part)[name] for part in parts]) for name in vars(parts[0])})
    return joined


def batches(forecasts: Iterable[Forecast], unmix: bool = True) -> Iterator[tuple[np.ndarray, Forecast]]:
    """Yield forecasts of one family and shape, with their rows among all `forecasts` laid end to end.

    Without `unmix`, the forecasts of one who changed family stay together, in a batch of their own.
    """
    alike: dict[tuple, list[tuple[np.ndarray, Forecast]]] = defaultdict(list)
    start = 0
    for forecast in forecasts:
        rows = np.arange(start, start := start + len(forecast))
        if not (unmix or is_of_one_family(forecast)):
            yield rows, forecast
            continue
        for own, part in forecast.parts_by_family():
            alike[part.family, *(array.shape[1:] for array in vars(part).values())].append((rows[own], part))
    for members in alike.values():
        yield np.concatenate([rows for rows, _ in members]), _joined([part for _, part in members])


def end_to_end(forecasts: Sequence[Forecast], function: Callable[[Forecast, np.ndarray], np.ndarray]) -> np.ndarray:
    """Work something out for each of the forecasts laid end to end. `function` gets a batch and its rows."""
    rows, found = zip(*((rows, function(own, rows)) for rows, own in batches(forecasts, unmix=False)), strict=True)
    if len(found) == 1:
        return found[0]
    whole = np.concatenate(found)
    whole[np.concatenate(rows)] = whole.copy()
    return whole
