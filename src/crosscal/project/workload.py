"""Estimates how long each job of the workflow takes. The requests to a cluster and the time left both go by this.

The seconds are rough, and are those of one core. docs/how-to/cluster.md has measurements to compare.
"""

from collections.abc import Mapping
from pathlib import Path

from crosscal.analysis.cost import Cost, total_cost
from crosscal.analysis.plan import Plan, Share
from crosscal.core.declaration import Stage
from crosscal.core.options import AnalysisOptions
from crosscal.core.settings import OutputSettings
from crosscal.project.config import Settings
from crosscal.project.datasets import datasets
from crosscal.project.jobs.planning import kept_sizes, plan_of

START = 5.0  # seconds that any job takes
# Seconds for each forecast, in each step of the overview and for a correction or a combination
PER_FORECAST = {"outline_series": 2e-5, "judge_forecasters": 8e-5, "judge_overall": 1e-5, "correct_forecasts": 3e-5}
SETTING_UP = 0.7  # the time for setting up the regressions of a bootstrap, as a share of that for the tests
PER_PAIR = 1e-3  # for writing the tables of the detail
LARGE_TABLES = 4  # among which most of that is shared
PER_PANEL_DRAWN = 10.0
PER_RUN = {"paper": 0.2, "validity": 2.0}  # of a study, with up to 500 replicates


class Workload:
    """Knows the plans of a project's datasets, once they have been read. `archive` is the pattern of their paths."""

    def __init__(self, settings: Settings, archive: str = "work/{dataset}/archive.zip") -> None:
        self._settings, self._options, self._pattern = settings, AnalysisOptions.pick(settings), archive
        self._plans: dict[tuple[str, int], Plan] = {}

    def _archive(self, dataset: str) -> Path:
        return Path(self._pattern.replace("{dataset}", dataset))

    def plan(self, dataset: str) -> Plan:
        path = self._archive(dataset)
        if (key := (dataset, path.stat().st_mtime_ns)) not in self._plans:
            self._plans[key] = plan_of(path, self._settings)
        return self._plans[key]

    def _shard(self, wildcards: Mapping[str, str]) -> tuple[Cost, int]:
        """Give the cost of a shard's tests, and the number of its panels with figures."""
        task = self.plan(wildcards["dataset"]).of(Stage.TESTS)[Share.parse(wildcards["shard"]).number]
        sizes = kept_sizes(self._archive(wildcards["dataset"]))
        return total_cost([sizes[at] for at in task.panels], self._options), len(task.illustrated)

    def _forecasts(self, dataset: str) -> int:
        return sum(size.forecasts for size in kept_sizes(self._archive(dataset)))

    def _work(self, rule: str, wildcards: Mapping[str, str]) -> float:
        dataset, among = wildcards.get("dataset", ""), Share.parse(wildcards.get("chunk", str(Share()))).among
        match rule:
            case "outline_series" | "judge_forecasters":
                return PER_FORECAST[rule] * self._forecasts(dataset) / Share.parse(wildcards["shard"]).among
            case "judge_overall":
                steps = [
                    rule,
                    *(() if self.plan(dataset).of(Stage.BY_SERIES) else ("outline_series", "judge_forecasters")),
                ]
                return sum(map(PER_FORECAST.__getitem__, steps)) * self._forecasts(dataset)
            case "bootstrap_cep":
                cost = self._shard(wildcards)[0]
                return (cost.bootstrap_seconds + SETTING_UP * cost.test_seconds) / among
            case "run_tests":
                return self._shard(wildcards)[0].test_seconds
            case "draw_figures":
                return PER_PANEL_DRAWN * self._shard(wildcards)[1]
            case "correct_forecasts":
                own = OutputSettings.pick(self._settings["archives"][wildcards["archive"]])
                return PER_FORECAST[rule] * (len(own.correct) + own.combine) * self._forecasts(wildcards["archive"])
            case "write_table" | "write_report":
                read = (name for name in datasets(self._settings) if self._archive(name).exists())
                return PER_PAIR / LARGE_TABLES * sum(self.plan(name).cost.pairs for name in read)
            case "simulate":
                study, own_settings = wildcards["study"], self._settings["simulations"]
                runs = own_settings["runs" if study == "paper" else "validity_runs"]
                return runs * max(own_settings["bootstrap"] / 500, 1) * PER_RUN[study] / among
        return 0.0

    def seconds(self, rule: str, wildcards: Mapping[str, str]) -> float:
        return START + self._work(rule, wildcards)
