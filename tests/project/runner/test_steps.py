import io
import re
import sys

from crosscal._utils import progress
from crosscal.project.bundle import ROOT
from crosscal.project.runner import events
from crosscal.project.runner.steps import NAMES, Steps
from crosscal.project.runner.time_left import TimeLeft

SNAKEMAKE_SAYS = [
    events.Planned({"all": 1, "run_tests": 2, "write_report": 1}),
    "localrule tests:",
    events.JobStarted(4, "run_tests", {"dataset": "hub", "shard": "1-of-12"}),
    "crosscal progress: Tests: 40% done, about 20 s left",
    "crosscal note: Note: something was skipped",
    "crosscal warning: the address is being retired",
    events.JobFinished(4),
    events.Counted(1, 4),
    events.JobStarted(2, "write_report", {}),
]


class Terminal(io.StringIO):
    def isatty(self):
        return True


def relayed():
    steps = Steps(TimeLeft(lambda rule, wildcards: 1.0))
    for item in SNAKEMAKE_SAYS:
        if isinstance(item, str):
            steps.show_line(item)
        else:
            steps.show_event(events.from_line(events.to_line(item)))
    steps.close()


def test_a_log_names_each_step(capsys):
    relayed()
    assert capsys.readouterr().err.splitlines() == [
        "Step 1 of 3: Testing hub, shard 2 of 12",
        "Tests: 40% done, about 20 s left",
        "Note: something was skipped",
        "Warning: the address is being retired",
        "Step 2 of 3: Writing the tables and the page",
    ]


def test_a_terminal_gets_a_bar_and_keeps_only_the_messages(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    relayed()
    assert re.search(r"Step 1 of 3 \|.*\| Testing hub, shard 2 of 12", terminal.getvalue())
    left = [line.split("\r")[-1] for line in terminal.getvalue().split("\n")]
    assert left == ["Note: something was skipped", "Warning: the address is being retired", ""]


def test_quiet_goes_by_kind(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with progress.quiet():
        relayed()
    assert terminal.getvalue() == "Warning: the address is being retired\n"


def test_every_rule_has_a_name_for_people():
    rules = "".join(path.read_text() for path in (ROOT / "workflow" / "rules").iterdir())
    assert set(re.findall(r"^(?:rule|checkpoint) (\w+):", rules, re.M)) == set(NAMES)
