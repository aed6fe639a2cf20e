"""Says which figures a report has, draws them as files, and finds them again for the page.

Each PNG carries its title and caption, so that figures which separate jobs drew need no index.
"""

import base64
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from PIL import Image

from crosscal.results.contents import Results
from crosscal.results.evaluation import Evaluation
from crosscal.results.tables import DETAIL
from crosscal.results.view import Dataset, View

OPENING = ("fan_chart", "coverage", "reliability")
OVERVIEW = ("helpers", "faults_by_horizon", "faults_over_time")
OF_FORECASTER = ("fan_chart", "coverage", "reliability", "pit_histogram")
OF_PANEL = (
    "fans",
    "pit_histograms",
    "cep_curves",
    "e_values",
    "conditional_pits",
    "calibration_curves",
    "marginal_curves",
)
PIXELS_PER_INCH = 96


class Picture(NamedTuple):
    """One figure, as a page needs it."""

    kind: str
    title: str  # its finding, which is also drawn in it
    caption: str
    uri: str
    width: int  # in CSS pixels
    height: int
    files: dict[str, str]  # its paths in the report's folder, by format
    code: str  # the call that draws it, or empty if no one call does


@dataclass
class Gallery:
    """Finds the figures of each part of the page among a report's files."""

    files: Mapping[str, bytes]

    def opening(self, dataset: Dataset) -> list[Picture]:
        return self._found(dataset.slug, OPENING)

    def overview(self, dataset: Dataset) -> list[Picture]:
        return self._found(dataset.slug, OVERVIEW)

    def of_forecaster(self, dataset: Dataset, name: str) -> list[Picture]:
        return self._found(dataset.slug_of(name), OF_FORECASTER)

    def of_panel(self, view: View) -> list[Picture]:
        return self._found(view.slug, OF_PANEL)

    def _found(self, stem: str, kinds: Sequence[str]) -> list[Picture]:
        pictures = []
        for kind in kinds:
            paths = {form: f"figures/{stem}-{kind}.{form.lower()}" for form in ("PNG", "PDF")}
            if data := self.files.get(paths["PNG"]):
                image = Image.open(io.BytesIO(data))
                title, caption, code = (str(image.info.get(key, "")) for key in ("Title", "Description", "Source"))
                width, height = (round(PIXELS_PER_INCH * side / image.info["dpi"][0]) for side in image.size)
                uri = "data:image/png;base64," + base64.b64encode(data).decode()
                files = {form: path for form, path in paths.items() if path in self.files}
                pictures.append(Picture(kind, title, caption, uri, width, height, files, code))
        return pictures


def overview_figures(evaluation: Evaluation, cores: int = 1) -> dict[str, bytes]:
    """Draw all that rests on the overview's tables, as files by name."""
    from crosscal.report import sheets  # matplotlib is slow to import

    return sheets.files_of(sheets.from_overview(evaluation), cores)


def draw_figures(results: Results, alpha: float) -> dict[str, bytes]:
    """Draw the tests of each illustrated panel. `results` may be those of one task."""
    from crosscal.report import sheets

    tables = {spec.name: spec.empty() for spec in DETAIL} | results.tables
    evaluation = Evaluation(tables=tables, panels=results.panels, settings={"alpha": alpha}, versions={})
    return sheets.files_of(sheets.from_tests(evaluation))
